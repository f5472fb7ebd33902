#include "io/read/table/spelling.hpp"

#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

/// Cuts off what precedes the first `mark` outside quotes and brackets.
std::string_view take_python_part(std::string_view& text, char mark) {
  std::size_t size = 0;
  int depth = 0;
  for (char quote = 0; size < text.size() && (text[size] != mark || quote != 0 || depth > 0); ++size) {
    const char c = text[size];
    if (quote != 0 && c == '\\')
      ++size;
    else if (quote != 0)
      quote = c == quote ? '\0' : quote;
    else if (c == '\'' || c == '"')
      quote = c;
    else if (c == '(' || c == '[' || c == '{')
      ++depth;
    else if (c == ')' || c == ']' || c == '}')
      --depth;
  }
  const std::string_view part = trimmed(text.substr(0, size));
  text.remove_prefix(std::min(size + 1, text.size()));
  return part;
}

/// The text of '0.1', np.float64(0.1), Decimal('0.1') or Fraction(1, 10).
std::string python_value(std::string_view text) {
  const bool fraction = text.starts_with("Fraction(");
  if ((fraction || text.starts_with("np.float") || text.starts_with("Decimal(")) && text.ends_with(')'))
    text = text.substr(0, text.size() - 1).substr(text.find('(') + 1);
  if (text.size() > 1 && (text[0] == '\'' || text[0] == '"') && text.back() == text[0])
    text = text.substr(1, text.size() - 2);
  std::string value(text);
  if (fraction) std::ranges::replace(value, ',', '/');
  return value;
}

/// Without case, leading zeros, full-width digits, or a comment that touches it.
std::string folded_name(std::string_view name) {
  name = trimmed(name.substr(0, name.find('#', 1)));
  std::string folded;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const std::string_view letter = name.substr(i, 3);
    const bool wide = letter.size() == 3 && letter >= "０" && letter <= "９";
    folded += wide ? static_cast<char>(letter[2] - "０"[2] + '0') : name[i];
    i += wide ? 2 : 0;
  }
  if (const auto number = whole_number(folded); number && folded.size() < 18) return std::to_string(*number);
  return folded.size() > 1 ? lowercase(folded) : folded;
}

} // namespace

std::vector<std::pair<std::string, std::string>> python_dictionary(std::string_view cell) {
  std::vector<std::pair<std::string, std::string>> items;
  if (!cell.starts_with('{') || !cell.ends_with('}')) return items;
  for (std::string_view rest = cell.substr(1, cell.size() - 2); !rest.empty();) {
    std::string key = python_value(take_python_part(rest, ':'));
    items.emplace_back(std::move(key), python_value(take_python_part(rest, ',')));
  }
  return items;
}

std::optional<std::string> as_whole_number(std::string_view name) {
  const std::size_t plus = name.find('+');
  const bool scientific = plus > 0 && plus < name.size() && (name[plus - 1] == 'e' || name[plus - 1] == 'E');
  const std::string_view mantissa = scientific ? name.substr(0, plus - 1) : name;
  const std::size_t point = std::min(mantissa.find('.'), mantissa.size());
  if (!scientific && point + 1 >= mantissa.size()) return std::nullopt;
  const auto exponent = scientific ? whole_number(name.substr(plus + 1)) : 0;
  std::string digits(mantissa);
  digits.erase(point, 1);
  if (point == 0 || !whole_number(digits) || !exponent || *exponent > 18 ||
      digits.find_first_not_of('0', point + *exponent) != std::string::npos)
    return std::nullopt;
  // 1.2E+11 is a long id that a spreadsheet has rounded.
  if (point + *exponent > std::max<std::size_t>(digits.size(), 6)) return std::nullopt;
  digits.resize(point + *exponent, '0');
  return digits;
}

bool is_spreadsheet_error(std::string_view name) {
  return name == "NaN" || name == "nan" || name == "#N/A" || name == "#NAME?" ||
         (name.starts_with('#') && name.ends_with('!'));
}

void warn_of_alike_names(const Reading& reading, const Builder& builder) {
  std::unordered_map<std::string, std::string_view> changed;
  for (const NodeName& node : builder.nodes()) {
    const std::string folded = folded_name(node.id);
    if (folded == node.id) continue;
    std::string_view other = folded;
    if (!builder.find(folded)) {
      if (node.id.find('#', 1) != std::string::npos) continue;
      other = changed.try_emplace(folded, node.id).first->second;
    }
    if (other != node.id)
      return reading.remark(fmt::format("{} and {} are taken as two nodes", shown(node.id), shown(other)));
  }
}

} // namespace relpoly::reading
