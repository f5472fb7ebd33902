// Polynomials as sums of terms, in the notation of text, LaTeX or a programming language.
#pragma once

#include "io/write/report.hpp"
#include "model/enum_names.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace relpoly {

/// Lets std::visit take one lambda for each kind of Value or Block.
template <class... Lambdas>
struct Overloaded : Lambdas... {
  using Lambdas::operator()...;
};
template <class... Lambdas>
Overloaded(Lambdas...) -> Overloaded<Lambdas...>;

struct Notation {
  std::string_view after_coefficient;
  std::string_view between_variables;
  std::string_view before_exponent;
  std::string_view after_exponent;
};

inline constexpr Notation text_notation{"", " ", "^", ""};
inline constexpr Notation program_notation{"*", "*", "^", ""};

/// A formula cut where a line may break: "1", "- 4q^3", "+ 2q^4". Joined by spaces, it reads as a whole.
using Pieces = std::vector<std::string>;

Pieces pieces(const Univariate& polynomial, const Notation& notation);
Pieces pieces(const Factored& polynomial, const Notation& notation);
Pieces pieces(const NamedMultivariate& polynomial, const Notation& notation);

/// For an exponent up to the degree. Streams write millions of small ones, which need no big integer.
std::string coefficient_digits(const Polynomial& polynomial, long exponent);

/// From the constant term, with no trailing zero unless it is a series.
std::vector<Rational> rational_coefficients(const Univariate& polynomial);

Univariate expanded(const Factored& polynomial);

/// "{a, b}".
template <class Members>
std::string braced(const Members& set, const std::vector<std::string>& names) {
  std::string text;
  for (const auto member : set) text += (text.empty() ? "{" : ", ") + names[member];
  return text.empty() ? "{}" : text + '}';
}

/// On one line, and not yet escaped.
std::string plain_text(const Value& value);

/// Whether a column reads best aligned to the right: integers, or decimals with equally many places.
bool aligns_right(const Table& table, std::size_t column);

} // namespace relpoly
