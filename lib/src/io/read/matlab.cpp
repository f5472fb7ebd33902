#include "io/read/matlab.hpp"

#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading::matlab {
namespace {

bool is_name_part(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

std::size_t line_end(std::string_view text, std::size_t i) {
  return std::min(text.find('\n', i), text.size());
}

/// The end of the comment at `i`. Lines that hold only `%{` and `%}` enclose a block, and blocks nest.
std::size_t comment_end(std::string_view text, std::size_t i) {
  std::size_t start = i;
  while (start > 0 && text[start - 1] != '\n' && is_blank(text[start - 1])) --start;
  if (start > 0 && text[start - 1] != '\n') return line_end(text, i);
  for (std::size_t depth = 0;;) {
    const std::size_t end = line_end(text, start);
    const std::string_view line = trimmed(text.substr(start, end - start));
    if (line == "%{" || line == "#{") ++depth;
    if ((line == "%}" || line == "#}") && depth > 0) --depth;
    if (depth == 0 || end == text.size()) return end;
    start = end + 1;
  }
}

/// The end of the comment or the `...` at `i`, or `i` where there is neither.
std::size_t ignored_end(std::string_view text, std::size_t i) {
  if (text[i] == '%' || text[i] == '#') return comment_end(text, i);
  if (text[i] == '.' && text.substr(i).starts_with("..."))
    return std::min(line_end(text, i) + 1, text.size());
  return i;
}

/// The end of the string at `i`, or `i` where there is none. After a value, ' transposes.
std::size_t string_end(std::string_view text, std::size_t i) {
  const char quote = text[i];
  if (quote != '\'' && quote != '"') return i;
  if (quote == '\'' && i > 0 &&
      (is_name_part(text[i - 1]) || std::string_view(")]}.'").find(text[i - 1]) != std::string_view::npos))
    return i;
  for (std::size_t end = i + 1; end < text.size() && text[end] != '\n'; ++end) {
    if (text[end] != quote) continue;
    ++end; // a doubled quote stands for one
    if (end == text.size() || text[end] != quote) return end;
  }
  throw InputError("a quote is not closed");
}

bool assigns(std::string_view text, std::size_t i) {
  return text[i] == '=' && !text.substr(i).starts_with("==") &&
         (i == 0 || std::string_view("=<>~!").find(text[i - 1]) == std::string_view::npos);
}

void seek_part(Reading& reading, std::string_view part) {
  reading.seek(static_cast<std::size_t>(part.data() - reading.text.data()));
}

/// Whether the cell fills one column, as `-1e-3`, `Inf` and `135/sqrt(3)` do, but not `1:3` or a variable.
bool is_constant(std::string_view cell) {
  if (cell[0] == '\'' || cell[0] == '"') return true;
  if (cell[0] == '-' || cell[0] == '+') cell.remove_prefix(1);
  if (cell.empty()) return false;
  if (!is_digit(cell[0]) && cell[0] != '.') return same_word(cell, "inf") || same_word(cell, "nan");
  return (is_name_part(cell.back()) || cell.back() == '.' || cell.back() == ')') &&
         std::ranges::none_of(cell, [](char c) { return c == ':' || c == '[' || c == ']'; });
}

} // namespace

std::string_view take_name(std::string_view& text) {
  const auto size = static_cast<std::size_t>(std::ranges::find_if_not(text, is_name_part) - text.begin());
  const std::string_view name = text.substr(0, size);
  text = trimmed(text.substr(size));
  return name;
}

std::optional<Statement> take_statement(Reading& reading, std::string_view& rest) {
  constexpr std::size_t none = std::string_view::npos;
  const std::string_view text = reading.text;
  std::size_t start = none;
  std::size_t sign = none;
  std::size_t end = 0;
  std::size_t depth = 0;
  std::size_t i = text.size() - rest.size();
  while (i < text.size()) {
    const char c = text[i];
    if (const std::size_t next = ignored_end(text, i); next > i) {
      i = next;
    } else if (depth == 0 && (c == '\n' || c == ';' || c == ',')) {
      if (start != none) break;
      ++i;
    } else if (is_blank(c)) {
      ++i;
    } else {
      if (start == none) reading.seek(start = i);
      if (c == '[' || c == '(' || c == '{') ++depth;
      if ((c == ']' || c == ')' || c == '}') && depth-- == 0) throw InputError("a bracket closes nothing");
      if (depth == 0 && sign == none && assigns(text, i)) sign = i;
      end = i = std::max(i + 1, string_end(text, i));
    }
  }
  if (depth > 0) throw InputError("a bracket is not closed; is the file cut off?");
  rest = text.substr(i);
  if (start == none) return std::nullopt;
  if (sign == none) return Statement{"", text.substr(start, end - start)};
  std::size_t value = sign + 1;
  while (value < end && (is_blank(text[value]) || ignored_end(text, value) > value))
    value = std::max(value + 1, ignored_end(text, value));
  return Statement{trimmed(text.substr(start, sign - start)), text.substr(std::min(value, end), end - value)};
}

void each_row(Reading& reading, std::string_view value, const std::function<void(const Row&)>& visit) {
  if (!(value.starts_with('[') && value.ends_with(']')) && !(value.starts_with('{') && value.ends_with('}')))
    throw InputError("the table is computed, and relpoly runs no program; write it out with savecase");
  const auto ends_cell = [](char c) { return is_blank(c) || c == ',' || c == ';'; };
  Row row;
  std::size_t width = 0;
  const auto end_row = [&] {
    if (row.empty()) return;
    seek_part(reading, row[0]);
    if (const auto odd = std::ranges::find_if_not(row, is_constant); odd != row.end())
      throw InputError(
          fmt::format("{} is not a number, and relpoly runs no program; write the table out with "
                      "savecase",
                      shown(*odd)));
    if (width != 0 && row.size() != width)
      throw InputError(fmt::format("the row has {} cells, and those above have {}", row.size(), width));
    width = row.size();
    visit(row);
    row.clear();
  };
  value.remove_suffix(1);
  for (std::size_t i = 1; i < value.size();) {
    if (const std::size_t next = ignored_end(value, i); next > i) {
      i = next;
    } else if (ends_cell(value[i])) {
      if (value[i] == '\n' || value[i] == ';') end_row();
      ++i;
    } else {
      const std::size_t start = i;
      i = std::max(i + 1, string_end(value, i));
      while (i < value.size() && !ends_cell(value[i]) && ignored_end(value, i) == i) ++i;
      row.push_back(value.substr(start, i - start));
    }
  }
  end_row();
}

} // namespace relpoly::reading::matlab
