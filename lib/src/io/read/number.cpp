#include "io/read/number.hpp"

#include <relpoly/error.hpp>

#include "algebra/integers.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

using reading::shown;
using reading::trimmed;

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Whether it is a minus.
bool take_sign(std::string_view& text) {
  return !take_prefix(text, "+") && (take_prefix(text, "-") || take_prefix(text, "\u2212"));
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<Rational> exact_decimal(std::string_view text) {
  const bool negative = take_sign(text);
  std::string digits(take_digits(text));
  const std::string_view places = take_prefix(text, ".") ? take_digits(text) : "";
  digits += places;
  if (digits.empty()) return std::nullopt;
  auto exponent = -static_cast<std::int64_t>(places.size());
  if (take_prefix(text, "e") || take_prefix(text, "E")) {
    const bool small = take_sign(text);
    const auto size = reading::whole_number(take_digits(text));
    if (!size || !text.empty()) return std::nullopt;
    if (*size > limits::number_exponent)
      throw LimitError(fmt::format("the exponent of a number is past the limit of {}; write it as 0 or 1 if "
                                   "that is meant",
                                   limits::number_exponent));
    exponent += static_cast<std::int64_t>(*size) * (small ? -1 : 1);
  }
  if (!text.empty()) return std::nullopt;
  const Integer value = Integer(digits, 10) * (negative ? -1 : 1);
  const Integer scale = power(10, std::abs(exponent));
  return exponent < 0 ? fraction(value, scale) : Rational(value * scale);
}

/// `text` is what the user wrote, and `plain` the same with a decimal point.
Rational exact_number(std::string_view plain, std::string_view text) {
  if (plain.size() > limits::number_length)
    throw LimitError(
        fmt::format("a number is past the limit of {} characters; round it", limits::number_length));
  plain = trimmed(plain);
  const bool percent = plain.ends_with('%');
  if (percent) plain.remove_suffix(1);
  const std::size_t slash = plain.find('/');
  const auto above = exact_decimal(trimmed(plain.substr(0, slash)));
  const auto below =
      slash == std::string_view::npos ? Rational(1) : exact_decimal(trimmed(plain.substr(slash + 1)));
  if (!above || !below)
    throw InputError(fmt::format("{} is not a number such as 0.99, 99%, 1e-3 or 1/3", shown(text)));
  if (*below == 0) throw InputError(fmt::format("{} divides by zero", shown(text)));
  return *above / *below / (percent ? 100 : 1);
}

void require_values(const Integer& count) {
  if (count > limits::listed_values)
    throw LimitError(
        fmt::format("the list is past the limit of {} values; take a larger step", limits::listed_values));
}

void append_range(std::string_view text, std::vector<Rational>& values) {
  if (std::ranges::count(text, ':') != 2)
    throw InputError(fmt::format("{} is not a range FROM:TO:STEP", shown(text)));
  const std::size_t first = text.find(':');
  const std::size_t second = text.rfind(':');
  const Rational from = parse_probability(text.substr(0, first));
  const Rational to = parse_probability(text.substr(first + 1, second - first - 1));
  Rational step = parse_number(text.substr(second + 1));
  if (step == 0 || (step < 0 && from < to))
    throw InputError(fmt::format("the step of the range {} does not lead to its end", shown(text)));
  if (from > to) step = -abs(step);
  const Integer steps(Rational((to - from) / step));
  require_values(steps + 1 + values.size());
  for (unsigned long i = 0; i <= steps; ++i) values.emplace_back(from + i * step);
}

} // namespace

Rational parse_number(std::string_view text) { return exact_number(text, text); }

Rational parse_probability(std::string_view text) {
  // No probability has a thousands separator, so a comma can only be a decimal one.
  std::string plain(text);
  std::ranges::replace(plain, ',', '.');
  Rational value = exact_number(plain, text);
  if (value < 0 || value > 1)
    throw InputError(fmt::format("{} is not a probability: it lies outside [0, 1]{}", shown(text),
                                 value > 1 && value <= 100 ? "; a percentage needs its % sign" : ""));
  return value;
}

std::vector<Rational> parse_probabilities(std::string_view text) {
  std::vector<Rational> values;
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view item = text.substr(start, text.find(',', start) - start);
    // "0,9" and "0,01" are decimal commas, not lists.
    if (start > 0 && !item.empty() && reading::is_digit(text[start - 2]) && item != "0" && item != "1" &&
        reading::whole_number(item))
      throw InputError(fmt::format("in {} a comma separates values; write a decimal point", shown(text)));
    if (item.find(':') != std::string_view::npos)
      append_range(item, values);
    else
      values.push_back(parse_probability(item));
    require_values(values.size());
    start += item.size() + 1;
  }
  return values;
}

} // namespace relpoly
