#include "analysis/claim/symbol.hpp"

#include "analysis/claim/notation.hpp"
#include "io/read/strings.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

// The longest spelling that fits is taken. One of three letters or more may be in either case.
const std::initializer_list<Word> vocabulary{
    {"R", {}},
    {"𝑅", {}},
    {"value", {}},
    {"Rel", Quantity::reliability},
    {"rel poly", Quantity::reliability},
    {"exact Rel", Quantity::reliability},
    {"reliability", Quantity::reliability},
    {"reliability polynomial", Quantity::reliability},
    {"network reliability", Quantity::reliability},
    {"system reliability", Quantity::reliability},
    {"all terminal reliability", Quantity::reliability, {}, "all"},
    {"all terminal reliability polynomial", Quantity::reliability, {}, "all"},
    {"two terminal reliability", Quantity::reliability, {}, "st"},
    {"two terminal reliability polynomial", Quantity::reliability, {}, "st"},
    {"U", Quantity::unreliability},
    {"Q", Quantity::unreliability},
    {"Unrel", Quantity::unreliability},
    {"unreliability", Quantity::unreliability},
    {"unreliability polynomial", Quantity::unreliability},
    {"failure probability", Quantity::unreliability},
    {"a", Quantity::bound},
    {"b", Quantity::bound},
    {"sets", Quantity::sets},
    {"P", Quantity::chromatic},
    {"χ", Quantity::chromatic},
    {"\\chi", Quantity::chromatic},
    {"π", Quantity::chromatic},
    {"\\pi", Quantity::chromatic},
    {"chromatic", Quantity::chromatic},
    {"chromatic polynomial", Quantity::chromatic},
    {"Whitney", Quantity::whitney},
    {"Whitney's coefficients", Quantity::whitney},
    {"T", Quantity::tutte},
    {"Tutte", Quantity::tutte},
    {"Tutte polynomial", Quantity::tutte},
    {"B", Quantity::cut_weights},
    {"cut weights", Quantity::cut_weights},
    {"exact", Quantity::ensemble},
    {"upper", Quantity::ensemble_upper},
    {"lower", Quantity::ensemble_lower},
    {"disconnected", Quantity::disconnected},
    {"probability of a disconnected graph", Quantity::disconnected},
    {"disconnected bound", Quantity::disconnected_upper},
    {"its bound by Lemma 4", Quantity::disconnected_upper},
    {"N", {}, Basis::N},
    {"Rel N", {}, Basis::N},
    {"F", {}, Basis::F},
    {"F vector", {}, Basis::F},
    {"Rel F", {}, Basis::F},
    {"C", {}, Basis::C},
    {"Rel C", {}, Basis::C},
    {"H", {}, Basis::H},
    {"h", {}, Basis::H},
    {"H vector", {}, Basis::H},
    {"Rel H", {}, Basis::H},
    {"s", {}, Basis::signature},
    {"signature", {}, Basis::signature},
    {"Rel signature", {}, Basis::signature}};

const Word failure_probability{"P_f", Quantity::unreliability};

/// The bytes of `text` that spell the word, or 0. "Rel N" is one identifier, and so has no gap.
std::size_t spelled_length(std::string_view text, std::string_view spelling) {
  const auto folded = [&](char c) { return spelling.size() > 2 && reading::is_letter(c) ? c | 0x20 : c; };
  std::size_t at = 0;
  for (const char c : spelling) {
    if (c != ' ') {
      if (at == text.size() || folded(text[at]) != folded(c)) return 0;
      ++at;
    } else if (!spelling.starts_with("Rel ")) {
      at = std::min(text.find_first_not_of(" -_", at), text.size());
    }
  }
  return at < text.size() && reading::is_letter(text[at]) ? 0 : at;
}

/// The items of "1,4", "{s,t}", "\{1,4\}" or "G; {1,4}".
void add_items(std::vector<std::string_view>& items, std::string_view text, int depth = 0) {
  for (const std::string_view part : parts_of(text, {",", ";", "\\to", "\\rightarrow", "→", "->"})) {
    const std::size_t brace = spelling_length(part, {"{", "\\{"});
    if (brace > 0 && depth < 2 && part.size() >= 2 * brace && bracketed_length(part) == part.size())
      add_items(items, part.substr(brace, part.size() - 2 * brace), depth + 1);
    else
      items.push_back(part);
  }
}

class SymbolReader {
public:
  explicit SymbolReader(std::string_view text) : text_(text), rest_(text) {}

  /// False where no word starts the text.
  bool read_head(bool only_known) {
    const bool in_font = take({"\\mathrm{", "\\mathsf{", "\\mathcal{", "\\mathit{", "\\operatorname{",
                               "\\text{", "\\textrm{", "{\\rm "});
    std::size_t length = 0;
    for (const Word& word : vocabulary)
      if (const std::size_t own = spelled_length(rest_, word.spelling); own > length) {
        length = own;
        symbol_.word = &word;
      }
    if (length == 0 && !only_known)
      length =
          rest_.starts_with('\\') ? 1 + leading_word(rest_.substr(1)).size() : leading_word(rest_).size();
    symbol_.head = take(length);
    return length > 0 && (!in_font || take({"}"}));
  }

  Symbol read_rest() {
    while (take_subscript() || take_mark()) {
    }
    take_network();
    take_arguments();
    symbol_.text = before(rest_, text_);
    if (symbol_.head == "P" && symbol_.subscripts.size() == 1 &&
        is_among(plain_label(symbol_.subscripts[0]), {"f", "F", "fail"})) {
      symbol_.word = &failure_probability;
      symbol_.subscripts.clear();
    }
    if (symbol_.word != nullptr && !means_its_word()) symbol_.word = nullptr;
    return std::move(symbol_);
  }

private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return taken;
  }
  bool take(Spellings spellings) { return !take(spelling_length(rest_, spellings)).empty(); }

  bool is_bound() const { return symbol_.word != nullptr && symbol_.word->quantity == Quantity::bound; }
  bool is_list() const { return symbol_.word != nullptr && symbol_.word->basis; }

  bool take_subscript() {
    if (!symbol_.subscripts.empty()) return false;
    const std::string_view start = rest_;
    const bool announced = take({"_"});
    if (announced && spelling_length(rest_, {"{", "\\mathrm{", "\\text{"}) > 0) {
      add_items(symbol_.subscripts, take(bracketed_length(rest_)));
    } else if (announced && !leading_word(rest_).empty()) {
      symbol_.subscripts = {take(leading_word(rest_).size())};
      if (is_network_name(symbol_.subscripts[0])) // as in R_K4
        symbol_.subscripts = {start.substr(1, symbol_.subscripts[0].size() + take_digits().size())};
    } else if (const std::string_view digits = take_digits(); !digits.empty()) {
      symbol_.subscripts = {digits};
    }
    if (symbol_.subscripts.empty() || symbol_.subscripts[0].empty()) {
      rest_ = start;
      symbol_.subscripts.clear();
    }
    return !symbol_.subscripts.empty();
  }

  std::string_view take_digits() {
    const std::string_view start = rest_;
    while (take({"0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "₀",
                 "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉", "ₙ", "ᵢ"})) {
    }
    return before(rest_, start);
  }

  bool take_mark() {
    if (take({"'", "′", "’", "^\\prime", "^{\\prime}", "^{'}"})) return ++symbol_.primes > 0;
    if (take({"″", "^{\\prime\\prime}"})) return (symbol_.primes += 2) > 0;
    if (take({"^\\dagger", "^{\\dagger}", "†"})) return true; // a footnote
    // In b_2*q the star multiplies.
    const bool multiplies = rest_.size() > 1 && rest_[0] == '*' && !symbol_.subscripts.empty() &&
                            (reading::is_letter(rest_[1]) || reading::is_digit(rest_[1]) || rest_[1] == '*');
    return is_bound() && !multiplies &&
           take({"*", "∗", "^*", "^{*}", "^∗", "^\\ast", "^{\\ast}", "^\\star", "^{\\star}"}) &&
           ++symbol_.stars > 0;
  }

  /// As in "the reliability of K_4".
  void take_network() {
    if (symbol_.head.size() < 3 || !rest_.starts_with(" of ")) return;
    const std::string_view name = rest_.substr(4, rest_.find_first_of(" :", 4) - 4);
    if (!is_network_name(stripped(name))) return;
    symbol_.arguments.push_back(stripped(name));
    take(4 + name.size());
  }

  void take_arguments() {
    const std::string_view from = past_layout(rest_);
    if (!from.starts_with('(') && !from.starts_with('[')) return;
    const std::size_t length = bracketed_length(from);
    if (length == 0) return;
    std::vector<std::string_view> items;
    add_items(items, from.substr(1, length - 2));
    // After an entry such as N_4, a bracket is a factor.
    if (is_list() && !symbol_.subscripts.empty() && !std::ranges::all_of(items, is_network_name)) return;
    symbol_.arguments.insert(symbol_.arguments.end(), items.begin(), items.end());
    rest_ = from.substr(length);
  }

  /// A single letter has many uses, and is a name only in the form that is usual for that.
  bool means_its_word() const {
    const std::vector<std::string_view>& arguments = symbol_.arguments;
    const auto networks = static_cast<std::size_t>(std::ranges::count_if(arguments, is_network_name));
    if (is_bound()) return !symbol_.subscripts.empty();
    if (is_list()) return networks == arguments.size() && !(symbol_.head == "C" && rest_.starts_with('{'));
    if (symbol_.head.size() > 4) return true;
    if (symbol_.word->quantity == Quantity::tutte) return arguments.size() == networks + 2;
    if (symbol_.word->quantity == Quantity::cut_weights) return networks == arguments.size();
    if (symbol_.word->quantity != Quantity::chromatic) return true;
    if (arguments.size() != networks + 1) return false;
    const std::string last = plain_label(arguments.back());
    const bool probability = last.find_first_of("p./") != std::string::npos;
    const bool with_network = networks > 0 || std::ranges::any_of(symbol_.subscripts, is_network_name);
    return symbol_.head != "P" || (!probability && (with_network || !is_among(last, {"q", "1-q", "0", "1"})));
  }

  std::string_view text_;
  std::string_view rest_;
  Symbol symbol_;
};

} // namespace

std::optional<Symbol> known_symbol_at(std::string_view text) {
  SymbolReader reader(text);
  if (!reader.read_head(true)) return std::nullopt;
  Symbol symbol = reader.read_rest();
  return symbol.word != nullptr ? std::optional(std::move(symbol)) : std::nullopt;
}

std::optional<Symbol> whole_symbol(std::string_view text) {
  SymbolReader reader(text);
  if (!reader.read_head(false)) return std::nullopt;
  Symbol symbol = reader.read_rest();
  return symbol.text.size() == text.size() ? std::optional(std::move(symbol)) : std::nullopt;
}

bool is_network_name(std::string_view text) {
  constexpr std::size_t longest = 40;
  const std::string plain = plain_label(text.substr(0, longest));
  return text.size() < longest && !plain.empty() && plain[0] >= 'A' && plain[0] <= 'Z' &&
         (plain.find_first_not_of("0123456789,", 1) == std::string::npos || plain.substr(1) == "n") &&
         text.find('^') == std::string_view::npos;
}

Mentions mentions_in(std::string_view text) {
  Mentions found;
  while (!text.empty()) {
    const auto symbol = known_symbol_at(text);
    const bool command = text[0] == '\\';
    const std::string_view word = leading_word(text.substr(command ? 1 : 0));
    if (symbol)
      found.names.push_back(symbol->word);
    else if (!command && word.size() > 1 && word.find_first_not_of("pqxy") != std::string_view::npos &&
             (word[0] != 'd' || word.size() > 2) && !is_among(word, {"diff", "dRel"}))
      found.other_words = true;
    const bool differential =
        !symbol && !command && (word == "dR" || word == "dU" || word == "dQ" || word == "dRel");
    text.remove_prefix(symbol         ? symbol->text.size()
                       : differential ? 1
                                      : std::max<std::size_t>(1, word.size() + (command ? 1 : 0)));
  }
  return found;
}

std::string unknown_name(std::string_view name) {
  return fmt::format("the name {} is not known; write one such as R(q), or let {} say what it is",
                     reading::shown(name), setting("about"));
}

} // namespace relpoly::claims
