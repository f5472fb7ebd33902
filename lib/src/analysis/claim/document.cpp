// From a text to its statements and tables. A statement runs on until a line has a left side of its own.
#include <relpoly/error.hpp>

#include "analysis/claim/clauses.hpp"
#include "analysis/claim/notation.hpp"
#include "analysis/claim/paste.hpp"
#include "analysis/claim/script.hpp"
#include "analysis/claim/statement.hpp"
#include "analysis/claim/symbol.hpp"
#include "analysis/claim/table.hpp"
#include "io/read/strings.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

namespace relpoly::claims {
namespace {

bool holds_text(std::string_view line, std::string_view part) {
  return line.find(part) != std::string_view::npos;
}

bool runs_on(std::string_view line) { return spelling_length(line, {"+", "-", "−", "–"}) > 0; }

bool has_named_left_side(std::string_view line) {
  const std::vector<Sign> signs = relation_signs(line);
  return !signs.empty() && !mentions_in(before(signs[0].text, line)).names.empty();
}

/// Whether the line ends where no formula can.
bool awaits_more(std::string_view line) {
  line = stripped(line);
  const std::vector<Sign> signs = relation_signs(line);
  return line.ends_with('+') || line.ends_with('-') || line.ends_with("−") ||
         (!signs.empty() && after(signs.back().text, line).empty());
}

/// FLINT prints a polynomial as its length, two spaces, and its coefficients. They, if the line is that.
std::optional<std::string_view> flint_coefficients(std::string_view line) {
  const std::size_t gap = line.find("  ");
  if (gap == std::string_view::npos || line.find_first_not_of("0123456789-/ ") != std::string_view::npos)
    return std::nullopt;
  const std::string_view entries = line.substr(gap + 2);
  const auto length = reading::whole_number(line.substr(0, gap));
  const auto count = static_cast<std::uint64_t>(std::ranges::count(entries, ' ')) + 1;
  return length == count && count > 1 && !holds_text(entries, "  ") && entries[0] != ' '
             ? std::optional(entries)
             : std::nullopt;
}

class Document {
public:
  Document(const ClaimText& source, Collector& collector)
      : source_(source), collector_(collector), standing_{collector.given} {}

  void read() {
    std::string_view rest = source_.text;
    for (std::size_t number = source_.first_line; !rest.empty(); ++number) {
      std::string_view line = reading::take_line(rest);
      std::string_view further = rest;
      if (auto joined = with_raised_exponents(line, reading::take_line(further))) {
        line = joined_lines_.emplace_back(std::move(*joined));
        rest = further;
        ++number;
      }
      take({line, number});
      poll(collector_.budget.options());
    }
    close();
  }

private:
  enum class Mode : std::uint8_t { statements, preamble, text_table, latex_table };

  void close() {
    if (statement_) add_statement(*statement_, caption_, standing_, collector_);
    if (!table_.empty()) add_table(table_, mode_ == Mode::latex_table, source_.name, standing_, collector_);
    statement_.reset();
    table_.clear();
    mode_ = Mode::statements;
    awaiting_ = false;
  }

  void enter(Mode mode) {
    close();
    mode_ = mode;
  }

  void pass_over(const Line& line, std::string_view what) {
    close();
    note(collector_.budget.options(),
         fmt::format("{}, line {}: {}, and was not checked", source_.name, line.number, what));
  }

  void take(const Line& line) {
    const std::string_view text = reading::trimmed(line.text);
    if (is_comment(text)) return;
    if (text.starts_with("\\documentclass")) return enter(Mode::preamble);
    if (holds_text(text, "\\begin{longtable}") || holds_text(text, "\\begin{tabular}")) {
      enter(Mode::latex_table);
      if (holds_text(text, "&")) refuse(line, "the first row of a table is expected on a line of its own");
      return;
    }
    if (constexpr std::string_view heading = "\\subsection*{";
        text.starts_with(heading) && text.ends_with('}')) {
      close();
      collector_.input = text.substr(heading.size(), text.size() - heading.size() - 1);
      caption_ = {{text.substr(heading.size(), collector_.input.size()), line.number}, Caption::Kind::title};
      return;
    }
    const bool empty = past_layout(text).empty();
    switch (mode_) {
    case Mode::preamble:
      if (holds_text(text, "\\begin{document}")) close();
      return;
    case Mode::latex_table:
      if (!empty) table_.push_back(line);
      if (holds_text(text, "\\end{")) close();
      return;
    case Mode::text_table:
      if (!empty && !has_named_left_side(text)) return table_.push_back(line);
      close();
      return take(line);
    case Mode::statements:
      if (!empty) take_text(line, past_layout(text));
      if (!empty || text.empty()) after_blank_ = empty;
      if (text.empty() && caption_ && !statement_ && caption_->kind == Caption::Kind::label)
        caption_->kind = Caption::Kind::title;
    }
  }

  [[noreturn]] void refuse(const Line& line, std::string_view cause) const {
    throw InputError(fmt::format("{}, line {}: {}", source_.name, line.number, cause));
  }

  void take_text(const Line& line, std::string_view text) {
    if (const std::size_t prompt = output_prompt_length(text); prompt > 0)
      return start(line, text.substr(prompt));
    if (const std::size_t prompt = input_prompt_length(text); prompt > 0)
      return take_command(line, text.substr(prompt));
    if (const auto coefficients = flint_coefficients(text); coefficients && !awaiting_)
      return take_flint(line, *coefficients);
    if (text[0] == 'o' && label_of(text).size() > 1 &&
        reading::whole_number(stripped(label_of(text).substr(1))) && is_ring(after(label_of(text), text)))
      return close(); // Macaulay2 gives the type of each result
    if (text.starts_with("Theorem 2 holds here: ") || text.starts_with("Theorem 2 fails here: "))
      return pass_over(line, "this remark is no claim");
    const std::size_t keyword = keyword_length(text);
    const bool in_sentence = keyword > 0 && std::ranges::none_of(text.substr(0, keyword),
                                                                 [](char c) { return c >= 'A' && c <= 'Z'; });
    if (statement_ && (awaiting_ || in_sentence)) return append(line, text);
    if (heads_table(line.text)) {
      enter(Mode::text_table);
      return table_.push_back(line);
    }
    const std::vector<Sign> signs = relation_signs(text);
    const bool has_own_start =
        keyword > 0 || !label_of(text).empty() || (!signs.empty() && signs[0].text.data() != text.data());
    if (text.ends_with(':') && signs.empty() && is_name_of_input(text.substr(0, text.size() - 1))) {
      close();
      take_label(text.substr(0, text.size() - 1), collector_);
      caption_ = {{text.substr(0, text.size() - 1), line.number}, Caption::Kind::label};
    } else if (!runs_on(text) && is_caption(text) &&
               (mentions_in(text).other_words || whole_symbol(stripped(text)))) {
      pass_over(line, "this line is no claim");
      caption_ = {{text.substr(0, text.size() - (text.ends_with(':') ? 1 : 0)), line.number},
                  Caption::Kind::label};
    } else if ((statement_ && starts_next_result(last_line_, text)) ||
               (!runs_on(text) && (after_blank_ || has_own_start))) {
      start(line, text);
    } else {
      append(line, text);
    }
  }

  static bool is_ring(std::string_view type) {
    return stripped(type).size() < 20 && type.find_first_of("+-*^=") == std::string_view::npos &&
           !words_in(type).empty() && !reading::is_digit(words_in(type)[0][0]);
  }

  /// Maple ends a formula with a colon too.
  bool is_name_of_input(std::string_view text) const {
    return text == source_.input ||
           (text.find_first_of("^*") == std::string_view::npos &&
            (!holds_text(text, " ") || !holds_text(text, "+")) && !is_list_like(text));
  }

  static bool is_list_like(std::string_view text) {
    return text.find_first_not_of("0123456789.,-/[] ") == std::string_view::npos &&
           !reading::whole_number(text);
  }

  /// What is typed at a prompt is a claim only where it gives a name a plain formula.
  void take_command(const Line& line, std::string_view text) {
    text = stripped(text);
    while (text.ends_with(';') || text.ends_with(':')) text.remove_suffix(1);
    const std::vector<Sign> signs = relation_signs(text);
    const std::string_view left = !signs.empty() ? before(signs[0].text, text) : label_of(text);
    const auto symbol = whole_symbol(stripped(left));
    const bool claims = symbol && symbol->word != nullptr && !mentions_in(after(left, text)).other_words;
    if (claims)
      close();
    else
      pass_over(line, "this command is no claim");
    caption_ = {{text, line.number}, Caption::Kind::command};
    if (claims) append(line, text);
  }

  void take_flint(const Line& line, std::string_view coefficients) {
    start(line, coefficients);
    close();
    if (auto* list = collector_.claims.empty() ? nullptr
                                               : std::get_if<Coefficients>(&collector_.claims.back().content))
      list->may_be_series = true;
  }

  void start(const Line& line, std::string_view text) {
    close();
    append(line, text);
  }

  void append(const Line& line, std::string_view text) {
    if (!statement_) statement_.emplace(source_.name);
    text = without_equation_number(text.substr(0, text.find(" # ")));
    statement_->append(text, line.text, line.number);
    last_line_ = text;
    awaiting_ = past_layout(text).empty() || awaits_more(text);
  }

  const ClaimText& source_;
  Collector& collector_;
  Context standing_;
  Mode mode_ = Mode::statements;
  bool after_blank_ = false;
  bool awaiting_ = false;
  std::string_view last_line_; ///< Of the statement.
  std::optional<Caption> caption_;
  std::optional<Passage> statement_;
  std::vector<Line> table_;
  std::deque<std::string> joined_lines_;
};

} // namespace

std::vector<Claim> parse_claims(const ClaimText& source, const Structure* structure, const Topic& topic,
                                const Options& options) {
  Collector collector{Budget(options), structure, topic, source.input};
  const std::string_view text = reading::trimmed(source.text);
  if (text.starts_with('{') && reading::trimmed(text.substr(1)).starts_with('"')) {
    add_json(source, collector);
  } else {
    const std::optional<std::string> plain = plain_script(source, collector.budget);
    const ClaimText document{plain ? *plain : source.text, source.name, source.first_line, source.input};
    Document(document, collector).read();
  }
  if (collector.claims.empty())
    throw InputError(fmt::format("{}, line {}: there is no formula, list or number to check", source.name,
                                 source.first_line));
  return std::move(collector.claims);
}

} // namespace relpoly::claims
