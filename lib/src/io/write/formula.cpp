#include "io/write/formula.hpp"

#include "algebra/integers.hpp"

#include <flint/fmpz.h>
#include <fmt/format.h>

#include <algorithm>
#include <optional>

namespace relpoly {
namespace {

std::string raised(std::string base, std::size_t exponent, const Notation& notation) {
  if (exponent == 0) return {};
  if (exponent == 1) return base;
  base.append(notation.before_exponent).append(std::to_string(exponent)).append(notation.after_exponent);
  return base;
}

void add_term(Pieces& sum, std::string_view coefficient, const std::string& monomial,
              const Notation& notation) {
  if (coefficient == "0") return;
  const bool negative = coefficient.starts_with('-');
  coefficient.remove_prefix(negative ? 1 : 0);
  std::string term = negative ? "-" : sum.empty() ? "" : "+";
  if (!sum.empty()) term += ' ';
  if (monomial.empty() || coefficient != "1") {
    term += coefficient;
    if (!monomial.empty()) term += notation.after_coefficient;
  }
  sum.push_back(std::move(term += monomial));
}

Pieces sum_of_powers(const Polynomial& polynomial, const std::string& variable, const Notation& notation) {
  Pieces sum;
  sum.reserve(polynomial.degree() + 1);
  for (long i = 0; i <= polynomial.degree(); ++i)
    add_term(sum, coefficient_digits(polynomial, i), raised(variable, i, notation), notation);
  if (sum.empty()) sum = {"0"};
  return sum;
}

void parenthesise(Pieces& sum) {
  if (sum.size() == 1) return;
  sum.front().insert(0, "(");
  sum.back() += ')';
}

} // namespace

std::string coefficient_digits(const Polynomial& polynomial, long exponent) {
  const fmpz* coefficient = polynomial.flint()->coeffs + exponent;
  return fmpz_fits_si(coefficient) != 0 ? std::to_string(fmpz_get_si(coefficient))
                                        : polynomial[exponent].get_str();
}

Pieces pieces(const Univariate& polynomial, const Notation& notation) {
  Pieces sum = sum_of_powers(polynomial.numerator, polynomial.variable, notation);
  if (polynomial.degree) {
    const std::string rest = "O(" + raised(polynomial.variable, *polynomial.degree + 1, notation) + ')';
    if (polynomial.numerator.is_zero()) return {rest};
    sum.push_back("+ " + rest);
  }
  if (polynomial.denominator == 1) return sum;
  parenthesise(sum);
  sum.push_back("/ " + polynomial.denominator.get_str());
  return sum;
}

Pieces pieces(const Factored& polynomial, const Notation& notation) {
  Pieces product;
  if (polynomial.factors.empty() || abs(polynomial.constant) != 1)
    product.push_back(polynomial.constant.get_str());
  for (const auto& [factor, exponent] : polynomial.factors) {
    Pieces sum = sum_of_powers(factor, polynomial.variable, notation);
    parenthesise(sum);
    sum.back() = raised(sum.back(), exponent, notation);
    product.insert(product.end(), sum.begin(), sum.end());
  }
  if (!polynomial.factors.empty() && polynomial.constant == -1) product.front().insert(0, "-");
  return product;
}

Pieces pieces(const NamedMultivariate& polynomial, const Notation& notation) {
  Pieces sum;
  for (const auto& [coefficient, exponents] : polynomial.polynomial.terms()) {
    std::vector<std::string> powers;
    for (std::size_t i = 0; i < exponents.size(); ++i)
      if (exponents[i] > 0) powers.push_back(raised(polynomial.variables[i], exponents[i], notation));
    add_term(sum, coefficient.get_str(), joined(powers, notation.between_variables), notation);
  }
  return sum.empty() ? Pieces{"0"} : sum;
}

std::vector<Rational> rational_coefficients(const Univariate& polynomial) {
  std::vector<Rational> result;
  for (long i = 0; i <= polynomial.numerator.degree(); ++i)
    result.push_back(fraction(polynomial.numerator[i], polynomial.denominator));
  if (polynomial.degree) result.resize(*polynomial.degree + 1);
  return result;
}

Univariate expanded(const Factored& polynomial) {
  Univariate product{polynomial.variable, Polynomial::monomial(polynomial.constant, 0)};
  for (const auto& [factor, exponent] : polynomial.factors) product.numerator *= factor.pow(exponent);
  return product;
}

std::string plain_text(const Value& value) {
  const auto list_text = [](const List& list) {
    std::vector<std::string> items;
    for (const Value& item : list)
      items.push_back(std::holds_alternative<List>(item) ? '{' + plain_text(item) + '}' : plain_text(item));
    return joined(items, " ");
  };
  const auto record_text = [](const Record& record) {
    std::vector<std::string> items;
    for (const auto& [key, item] : record) items.push_back(key + ": " + plain_text(item));
    return joined(items, ", ");
  };
  return std::visit(
      Overloaded{[](std::monostate) { return std::string(); },
                 [](bool truth) { return std::string(truth ? "yes" : "no"); },
                 [](std::int64_t number) { return std::to_string(number); },
                 [](double number) { return fmt::format("{:.3g}", number); },
                 [](const std::string& text) { return text; },
                 [](const Integer& number) { return number.get_str(); },
                 [](const Rational& number) { return number.get_str(); },
                 [](const Decimal& number) { return number.digits; }, list_text, record_text,
                 [](const auto& formula) { return joined(pieces(formula, text_notation), " "); }},
      value.base());
}

bool aligns_right(const Table& table, std::size_t column) {
  std::optional<std::size_t> places;
  for (const List& row : table.rows) {
    if (column >= row.size() || std::holds_alternative<std::monostate>(row[column])) continue;
    std::size_t own = 0;
    if (const auto* decimal = std::get_if<Decimal>(&row[column])) {
      if (decimal->digits.find_first_of("e/") != std::string::npos) return false;
      own = decimal->digits.size() - std::min(decimal->digits.find('.'), decimal->digits.size());
    } else if (!std::holds_alternative<std::int64_t>(row[column]) &&
               !std::holds_alternative<Integer>(row[column])) {
      return false;
    }
    if (places && *places != own) return false;
    places = own;
  }
  return places.has_value();
}

} // namespace relpoly
