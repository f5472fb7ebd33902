#include "analysis/claim/conditions.hpp"

#include "analysis/claim/content.hpp"
#include "analysis/claim/notation.hpp"
#include "analysis/claim/paste.hpp"
#include "analysis/claim/symbol.hpp"
#include "io/read/strings.hpp"
#include "model/enum_names.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

constexpr std::size_t longest_condition = 200;

std::string replaced(std::string text, Spellings olds, std::string_view with) {
  for (const std::string_view old : olds)
    for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size()))
      text.replace(at, old.size(), with);
  return text;
}

/// In plain ASCII, with # for the variable.
std::string range_form(std::string_view text) {
  if (text.size() > longest_condition) return {};
  std::string form;
  for (const auto& [sign, relation] : relation_signs(text)) {
    form += plain_label(before(sign, text)) +
            (relation == Relation::at_most || relation == Relation::below ? '<' : '=');
    text = after(sign, text);
  }
  form += plain_label(text);
  form = replaced(replaced(form, {"\\in", "∈"}, "in"), {"\\to", "\\rightarrow", "→"}, "->");
  form = replaced(replaced(form, {"\\forall", "∀", "every", "any"}, "all"), {"(0,1)"}, "[0,1]");
  if (form.ends_with('.')) form.pop_back();
  return replaced(form, {"p", "q"}, "#");
}

bool is_whole_range(std::string_view form) {
  return is_among(form, {"0<#<1", "all0<#<1", "all#", "#in[0,1]", "all#in[0,1]"});
}
bool is_limit(std::string_view form) { return is_among(form, {"#->0", "#->0+", "small#", "#->1"}); }

struct Definition {
  Basis basis;
  std::optional<std::size_t> scale;
};

std::optional<Definition> definition_in(std::string_view text) {
  if (text.size() > longest_condition) return std::nullopt;
  std::string form =
      replaced(replaced(plain_label(text), {"Rel"}, "R"), {"(G,p)", "(G,q)", "(p)", "(q)"}, "");
  form = replaced(replaced(form, {"(1-p)"}, "q"), {"(1-q)"}, "p");
  if (form.ends_with('.')) form.pop_back();
  // Each # is the same number, or the letter m.
  const std::initializer_list<std::pair<Basis, std::string_view>> forms{
      {Basis::N, "R=sumofNipiq(#-i),i=0..#"},
      {Basis::N, "R=\\sumi=0#Nipiq#-i"},
      {Basis::F, "R=sumofFiqip(#-i),i=0..#"},
      {Basis::F, "R=\\sumi=0#Fiqip#-i"},
      {Basis::F, "R=\\sumi=0#Fip#-iqi"},
      {Basis::C, "1-R=sumofCiqip(#-i),i=0..#"},
      {Basis::C, "1-R=\\sumi=0#Ciqip#-i"},
      {Basis::C, "R=1-\\sumi=0#Ciqip#-i"},
      {Basis::H, "R=p#timesthesumofHiqi,ifrom0"},
      {Basis::H, "R=p#\\sumi\\ge0Hiqi"},
      {Basis::signature, "entryi,from1,isthechancethatthei-thfailureisfatal"},
      {Basis::signature, "siisthechancethatfailureiisfatal"}};
  for (const auto& [basis, pattern] : forms) {
    const std::size_t start = std::min(pattern.find('#'), form.size());
    const std::string number = form.substr(start, form.find_first_not_of("0123456789m", start) - start);
    if (form == replaced(std::string(pattern), {"#"}, number))
      return Definition{basis, reading::whole_number(number)};
  }
  return std::nullopt;
}

/// What "the probability that an edge fails" is. None unless every word is understood.
std::optional<Variable> described_variable(std::string_view text) {
  std::set<Variable> found;
  for (const std::string& word : words_in(text))
    if (is_among(word,
                 {"reliability", "works", "working", "operates", "operating", "operation", "operational",
                  "up", "survives", "survival", "success", "availability", "functions", "functioning"}))
      found.insert(Variable::p);
    else if (is_among(word, {"unreliability", "fails", "fail", "failure", "failing", "down"}))
      found.insert(Variable::q);
    else if (!is_among(word, {"the", "a", "an", "each", "every", "of", "that", "is", "edge", "edges", "link",
                              "links", "component", "components", "probability", "common", "single",
                              "independently"}))
      return std::nullopt;
  return found.size() == 1 ? std::optional(*found.begin()) : std::nullopt;
}

class ConditionReader {
public:
  ConditionReader(std::string_view text, const Passage& passage, Context& context, Collector& collector)
      : text_(text), passage_(passage), context_(context), collector_(collector) {}

  void read() {
    if (const auto definition = definition_in(text_)) {
      context_.topic = with_said({.basis = definition->basis}, passage_, text_, context_, collector_);
      context_.scale = definition->scale;
    } else if (is_range(text_)) {
      read_range();
    } else if (const std::vector<Sign> signs = relation_signs(text_);
               !signs.empty() && signs[0].relation == Relation::equal) {
      read_equation(signs);
    } else {
      fail();
    }
  }

private:
  [[noreturn]] void fail() const {
    passage_.fail(text_, "this condition is not understood; those that are look like q = 0.1, or q = 1 - p");
  }

  void read_range() {
    const std::string form = range_form(text_);
    if (is_whole_range(form)) { // no one point can prove it
      context_.topic.q.reset();
      context_.topic.each_q.clear();
      return;
    }
    const std::string letter = plain_label(text_).find('p') != std::string::npos ? "p" : "q";
    const auto meaning = collector_.meanings.find(letter);
    const bool is_p = meaning != collector_.meanings.end() ? meaning->second == Variable::p : letter == "p";
    context_.small = is_p != form.ends_with('1') ? Variable::p : Variable::q;
  }

  /// "q = 1 - p = 0.1" says two things of q.
  void read_equation(const std::vector<Sign>& signs) {
    const std::string_view left = stripped(before(signs[0].text, text_));
    if (is_among(plain_label(text_), {"p+q=1", "q+p=1", "1-p=q", "1-q=p"})) return;
    if (left == "G") return read_network(stripped(after(signs[0].text, text_)));
    const Tokens written = tokenize(passage_, left, {}, collector_.budget.options());
    if (written.size() != 2 || written[0].index > 0 || (written[0].mark != Mark::letter && left.size() > 1))
      fail();
    letter_ = written[0].mark == Mark::letter ? written[0].text : std::string(left);
    if (!reading::is_letter(letter_[0]) && written[0].mark != Mark::letter) fail();
    for (std::size_t i = 0; i < signs.size(); ++i) {
      if (signs[i].relation != Relation::equal) fail();
      const std::string_view rest = after(signs[i].text, text_);
      if (const auto described = described_variable(rest)) return define(*described);
      read_value(stripped(i + 1 < signs.size() ? before(signs[i + 1].text, rest) : rest));
    }
  }

  /// The options give the network, so words about it can only describe it.
  void read_network(std::string_view text) {
    if (is_network_name(text))
      context_.terminals.emplace_back(text);
    else if (!is_caption(text) || !mentions_in(text).names.empty())
      fail();
  }

  void read_value(std::string_view text) {
    if (letter_ == "s" || (letter_ == "t" && !context_.terminals.empty())) {
      context_.terminals.emplace_back(text);
      return;
    }
    const Tokens tokens = tokens_in(passage_, text, context_, collector_);
    if (!free_letters(tokens).empty()) return read_meaning(tokens);
    const Rational value = read_number(tokens, passage_, collector_.budget).value;
    const bool invariant = context_.topic.quantity && is_invariant(*context_.topic.quantity);
    const bool counts = is_among(letter_, {"i", "j", "k", "m", "n", "v", "λ"});
    if (const std::optional<Variable> variable = meaning(); variable && !invariant && !counts) {
      if (value < 0 || value > 1) passage_.fail(text, "a probability is expected");
      const Topic said{.q = variable == Variable::p ? 1 - value : value, .given = *variable};
      context_.topic = with_said(said, passage_, text_, context_, collector_);
      return;
    }
    if (value.get_den() != 1 || context_.constants.emplace(letter_, value.get_num()).first->second != value)
      fail();
    const Topic& topic = context_.topic;
    if (letter_ == "n" && (topic.quantity == Quantity::bound || topic.quantity == Quantity::sets ||
                           topic.method || topic.order))
      context_.topic =
          with_said({.order = reading::whole_number(value.get_str())}, passage_, text_, context_, collector_);
    if (letter_ == "n" || (letter_ == "m" && collector_.structure != nullptr &&
                           value == component_count(*collector_.structure)))
      collector_.constants_used.insert(letter_); // it only describes the network
  }

  /// "x = 1 - p" defines x, and "q = 1 - p" is so already.
  void read_meaning(const Tokens& tokens) {
    const Formula formula = read_formula(tokens, false, passage_, context_, collector_.budget);
    using Terms = std::map<Powers, Rational>;
    const auto is = [&](Powers own, Powers other) {
      return !formula.gap &&
             (formula.terms == Terms{{own, 1}} || formula.terms == Terms{{{}, 1}, {other, -1}});
    };
    if (!is({1, 0}, {0, 1}) && !is({0, 1}, {1, 0})) fail();
    const Variable variable = is({1, 0}, {0, 1}) ? Variable::q : Variable::p;
    if (is_probability_letter(letter_) && meaning() != variable) passage_.fail(text_, "p and q add up to 1");
    define(variable);
  }

  std::optional<Variable> meaning() const {
    if (const auto found = collector_.meanings.find(letter_); found != collector_.meanings.end())
      return found->second;
    if (is_probability_letter(letter_)) return letter_ == "p" ? Variable::p : Variable::q;
    return context_.topic.variable;
  }

  /// Some papers let p be the probability of failure. Then q is the other one.
  void define(Variable variable) {
    if (const auto old = meaning(); old && old != variable) {
      if (!is_probability_letter(letter_) && !collector_.meanings.contains(letter_))
        passage_.fail(text_, fmt::format("the claim has {} for {}, but {} is given", letter_,
                                         name_of(variable), setting("var", name_of(*old))));
      if (collector_.meanings.contains(letter_) || !collector_.claims.empty() ||
          context_.topic.q != collector_.given.q)
        passage_.fail(text_,
                      fmt::format("{} has been read as {} so far; put this first", letter_, name_of(*old)));
      if (letter_ != "ε") collector_.meanings[letter_ == "p" ? "q" : "p"] = *old;
    }
    collector_.meanings[letter_] = variable;
  }

  std::string_view text_;
  const Passage& passage_;
  Context& context_;
  Collector& collector_;
  std::string letter_;
};

} // namespace

bool is_range(std::string_view text) {
  const std::string form = range_form(text);
  return is_whole_range(form) || is_limit(form);
}

bool defines_basis(std::string_view text) { return definition_in(text).has_value(); }

bool is_condition(const Clause& clause) {
  if (is_range(clause.text) || (clause.conditional && defines_basis(clause.text))) return true;
  const std::vector<Sign> signs = relation_signs(clause.text);
  if (signs.empty()) return clause.conditional;
  const std::string_view left = before(signs[0].text, clause.text);
  if (is_among(plain_label(left), {"p", "q", "n", "p+q", "q+p"}) && signs[0].relation == Relation::equal)
    return true;
  // An s after "with" is the source, and a list of several numbers the signature.
  return clause.conditional && (mentions_in(left).names.empty() ||
                                (plain_label(left) == "s" && parts_of(clause.text, {","}).size() == 1));
}

void add_condition(const Clause& clause, const Passage& passage, Context& context, Collector& collector) {
  ConditionReader(clause.text, passage, context, collector).read();
}

} // namespace relpoly::claims
