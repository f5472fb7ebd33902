// The templates that write each system's syntax are matched against the text, so the two cannot drift apart.
#include "analysis/claim/script.hpp"

#include "analysis/claim/notation.hpp"
#include "analysis/claim/symbol.hpp"
#include "io/read/strings.hpp"
#include "io/write/cas.hpp"
#include "model/enum_names.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace relpoly::claims {
namespace {

/// Without spaces, but for one that keeps two numbers apart.
std::string squeezed(std::string_view text, bool is_template = false) {
  std::string out;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool parts_numbers = !is_template && !out.empty() && reading::is_digit(out.back()) &&
                               i + 1 < text.size() && reading::is_digit(text[i + 1]);
    if (!reading::is_blank(text[i]) || parts_numbers) out += text[i];
  }
  return out;
}

/// A comment writes a user's name as a URL would.
std::string without_percent_codes(std::string_view text) {
  std::string out;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string code(text.substr(i + 1, 2));
    const bool coded =
        text[i] == '%' && code.size() == 2 && code.find_first_not_of("0123456789ABCDEF") == std::string::npos;
    out += coded && code[0] >= '2' ? static_cast<char>(std::stoi(code, nullptr, 16)) : text[i];
    if (coded) i += 2;
  }
  return out;
}

class ScriptReader {
public:
  ScriptReader(const Dialect& dialect, Budget& budget) : dialect_(dialect), budget_(budget) {}

  /// None where a line is not of this dialect.
  std::optional<std::string> translate(std::string_view text) {
    std::string out;
    bool after_blank = false;
    for (bool first = true; !text.empty(); first = false) {
      std::string statement(reading::take_line(text));
      std::size_t lines = 1;
      for (; text.starts_with(' '); ++lines) statement += reading::take_line(text);
      const std::optional<std::string_view> comment = comment_in(statement);
      if (first && comment != "p is the probability that a component works, and q = 1 - p.")
        return std::nullopt;
      const std::optional<std::string> plain = !comment      ? plain_statement(squeezed(statement))
                                               : after_blank ? without_percent_codes(*comment) + ':'
                                                             : "";
      if (!plain) return std::nullopt;
      out += *plain + std::string(lines, '\n');
      after_blank = statement.empty();
    }
    return out;
  }

  /// Whether nothing of the system's own syntax was left.
  bool is_complete() const { return complete_; }

private:
  /// What stood for each @1, @v and so on.
  using Fields = std::map<char, std::string_view>;

  std::optional<std::string_view> comment_in(std::string_view line) const {
    const std::size_t field = dialect_.comment.find("@1");
    const std::string_view opening = dialect_.comment.substr(0, field);
    const std::string_view closing = dialect_.comment.substr(field + 2);
    if (!line.starts_with(opening) || !line.substr(field).ends_with(closing)) return std::nullopt;
    return line.substr(field, line.size() - field - closing.size());
  }

  bool can_fill(char field, std::string_view text) const {
    const auto only = [&](std::string_view allowed, std::size_t from = 0) {
      return text.find_first_not_of(allowed, from) == std::string_view::npos;
    };
    if (field == 'R') return text.starts_with("RelRing") && only("0123456789", 7);
    if (field == 'K') return text == dialect_.integers || text == dialect_.rationals;
    return field == '1' || field == '2' || only("pqxy0123456789,\"");
  }

  bool fills(std::string_view pattern, std::string_view text, Fields& fields) const {
    const std::string_view literal = pattern.substr(0, pattern.find('@'));
    if (!text.starts_with(literal)) return false;
    text.remove_prefix(literal.size());
    if (literal.size() == pattern.size()) return text.empty();
    const char field = pattern[literal.size() + 1];
    pattern.remove_prefix(literal.size() + 2);
    if (const auto known = fields.find(field); known != fields.end())
      return text.starts_with(known->second) && fills(pattern, text.substr(known->second.size()), fields);
    budget_.spend(0, 64 * static_cast<double>(text.size()));
    for (std::size_t end = 0; end < text.size();) {
      const bool opens = text[end] == '(' || text[end] == '[' || text[end] == '{';
      const std::size_t step = opens ? bracketed_length(text.substr(end), text.size()) : 1;
      if (step == 0 || text[end] == ')' || text[end] == ']' || text[end] == '}') break;
      end += step;
      fields[field] = text.substr(0, end);
      const bool can_follow = pattern.empty() ? end == text.size()
                                              : pattern[0] == '@' || text.substr(end).starts_with(pattern[0]);
      if (can_follow && can_fill(field, fields[field]) && fills(pattern, text.substr(end), fields))
        return true;
    }
    fields.erase(field);
    return false;
  }

  std::optional<Fields> match(std::string_view pattern, std::string_view text) const {
    Fields fields;
    return !pattern.empty() && pattern != "@1" && fills(squeezed(pattern, true), text, fields)
               ? std::optional(fields)
               : std::nullopt;
  }

  bool take_declaration(std::string_view statement) {
    for (std::string_view patterns : {dialect_.preamble, dialect_.ring, dialect_.ring_of_several,
                                      dialect_.variable, dialect_.series_preamble})
      while (!patterns.empty())
        if (const auto fields = match(reading::take_line(patterns), statement)) {
          if (fields->contains('v')) variables_ = fields->at('v');
          return true;
        }
    return false;
  }

  std::optional<std::string> plain_statement(std::string_view statement) {
    if (statement.empty() || take_declaration(statement)) return "";
    const std::optional<Fields> fields = match(dialect_.assignment, statement);
    if (!fields) return std::nullopt;
    const std::string_view name = fields->at('1');
    std::string value = plain(fields->at('2'), 0);
    if (!value.starts_with('['))
      after_series_ = value.find("O(") != std::string::npos;
    else if (after_series_ && value.ends_with(']')) // the list of a series is as short as that
      value.insert(value.size() - 1, ", ...");
    complete_ = complete_ && !mentions_in(value).other_words;
    return fmt::format("{} = {}", name.substr(0, name.find("Of")), value); // the second input has RelOf2
  }

  std::string_view variables_in(const Fields& fields) const {
    return fields.contains('v') ? fields.at('v') : variables_;
  }

  std::string plain(std::string_view text, std::size_t depth) const {
    require_depth(++depth);
    if (const auto fields = match(dialect_.series, text))
      return fmt::format("{} + O({}^({}))", plain(fields->at('1'), depth), variables_in(*fields),
                         fields->at('2'));
    if (const auto fields = match(dialect_.by_coefficients, text))
      return by_coefficients(*fields, depth).value_or(std::string(text));
    if (const auto fields = match(dialect_.by_table, text))
      return by_table(*fields, depth).value_or(std::string(text));
    for (const std::string_view list : {dialect_.mixed_list, dialect_.list})
      if (const auto fields = match(list, text)) {
        std::vector<std::string> items;
        for (const std::string_view item : parts_of(fields->at('1'), {","}))
          items.push_back(plain(item, depth));
        return '[' + joined(items, ", ") + ']';
      }
    if (const auto fields = match(dialect_.fraction, text))
      return plain(fields->at('1'), depth) + '/' + plain(fields->at('2'), depth);
    for (const std::string_view wrapper : {dialect_.integer, dialect_.by_sum})
      if (const auto fields = match(wrapper, text)) return plain(fields->at('1'), depth);
    if (const auto fields = match("(@1)", text)) return '(' + product(fields->at('1'), depth) + ')';
    const std::size_t sign = text.starts_with('-') ? 1 : 0;
    Integer number;
    if (text.substr(sign).starts_with("0x") && number.set_str(std::string(text), 0) == 0)
      return number.get_str();
    return std::string(text);
  }

  /// Each factor on its own, with the signs between them as they are.
  std::string product(std::string_view text, std::size_t depth) const {
    std::string out;
    std::size_t done = 0;
    for (const std::string_view factor : parts_of(text, {"*", "^"})) {
      out += text.substr(done, before(factor, text).size() - done);
      out += plain(factor, depth);
      done = before(factor, text).size() + factor.size();
    }
    return out.append(text.substr(done));
  }

  std::optional<std::string> by_coefficients(const Fields& fields, std::size_t depth) const {
    const std::vector<std::string_view> items = parts_of(fields.at('1'), {","});
    if (fields.contains('2') && fields.at('2') != std::to_string(items.size() - 1)) return std::nullopt;
    std::vector<std::string> terms;
    terms.reserve(items.size());
    for (const std::string_view item : items)
      terms.push_back(fmt::format("({}) {}^{}", plain(item, depth), variables_in(fields), terms.size()));
    return '(' + joined(terms, " + ") + ')';
  }

  std::optional<std::string> by_table(const Fields& fields, std::size_t depth) const {
    const std::vector<std::string_view> variables = parts_of(variables_in(fields), {","});
    std::vector<std::string> terms;
    for (const std::string_view item : parts_of(fields.at('1'), {","})) {
      const std::optional<Fields> term = match(dialect_.term, item);
      const auto exponents = term ? parts_of(term->at('1'), {","}) : std::vector<std::string_view>();
      if (!term || exponents.size() != variables.size()) return std::nullopt;
      terms.push_back('(' + plain(term->at('2'), depth) + ')');
      for (std::size_t i = 0; i < variables.size(); ++i)
        terms.back() += fmt::format(" {}^{}", variables[i], exponents[i]);
    }
    return '(' + joined(terms, " + ") + ')';
  }

  const Dialect& dialect_;
  Budget& budget_;
  std::string variables_;
  bool after_series_ = false;
  bool complete_ = true;
};

} // namespace

std::optional<std::string> plain_script(const ClaimText& source, Budget& budget) {
  std::optional<std::string> nearest;
  for (const Dialect& dialect : dialects()) {
    ScriptReader script(dialect, budget);
    std::optional<std::string> plain = script.translate(source.text);
    if (plain && script.is_complete()) return plain;
    if (!nearest) nearest = std::move(plain);
  }
  return nearest;
}

} // namespace relpoly::claims
