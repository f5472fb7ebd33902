#include "analysis/verify/combination.hpp"

#include <relpoly/error.hpp>

#include "algebra/integers.hpp"
#include "analysis/claim/expansion.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

namespace relpoly::claims {
namespace {

/// Arithmetic on polynomials in q, within the limits of a claim. Results are not in lowest terms.
class Algebra {
public:
  explicit Algebra(const Options& options) : budget_(options) {}

  static RationalPolynomial constant(const Rational& value) {
    return {Polynomial::monomial(value.get_num(), 0), value.get_den()};
  }

  RationalPolynomial sum(const RationalPolynomial& a, const RationalPolynomial& b) {
    budget_.spend(std::max(length(a), length(b)) * (bits(a) + bits(b)));
    const Integer denominator = lcm(a.denominator, b.denominator);
    return {a.numerator * Integer(denominator / a.denominator) +
                b.numerator * Integer(denominator / b.denominator),
            denominator};
  }

  RationalPolynomial product(const RationalPolynomial& a, const RationalPolynomial& b) {
    budget_.spend((length(a) + length(b)) * (bits(a) + bits(b)));
    return {a.numerator * b.numerator, a.denominator * b.denominator};
  }

  RationalPolynomial raised(const RationalPolynomial& base, std::size_t exponent) {
    if (exponent <= 1) return exponent == 1 ? base : constant(1);
    const RationalPolynomial half = raised(base, exponent / 2);
    return product(product(half, half), raised(base, exponent % 2));
  }

  RationalPolynomial composed(const RationalPolynomial& outer, const RationalPolynomial& inner) {
    RationalPolynomial result;
    for (long i = outer.numerator.degree(); i >= 0; --i)
      result = sum(product(result, inner), constant(outer[i]));
    return result;
  }

private:
  static double length(const RationalPolynomial& a) { return static_cast<double>(a.numerator.degree() + 2); }
  static double bits(const RationalPolynomial& a) {
    return static_cast<double>(std::labs(fmpz_poly_max_bits(a.numerator.flint()))) +
           static_cast<double>(bit_length(a.denominator)) + 32;
  }

  Budget budget_;
};

/// After its derivatives, and with its argument put in. With a degree, it is right only up to that.
RationalPolynomial function_of(const Name& name, Truth& truth, Algebra& algebra,
                               std::optional<std::size_t> degree = {}) {
  RationalPolynomial function =
      degree ? RationalPolynomial{truth.series(name.topic, *degree + name.derivatives.size())}
             : truth.polynomial(name.topic).in_q;
  for (const Variable variable : name.derivatives) {
    fmpz_poly_derivative(function.numerator.flint(), function.numerator.flint());
    if (variable == Variable::p) function.numerator *= Integer(-1);
  }
  if (!name.argument) return function;
  if (name.variable == Variable::p) function.numerator = function.numerator.reflected();
  return algebra.composed(function, expanded_in_q(*name.argument));
}

const Rational& common_point(const Topic& topic) {
  if (!topic.q)
    throw InputError("the claim needs one probability for all components, which " + either_setting("p", "q") +
                     " gives");
  return *topic.q;
}

RationalPolynomial tutte_at(const Name& name, Truth& truth, Algebra& algebra) {
  RationalPolynomial total;
  for (const auto& [coefficient, exponents] : truth.multivariate(name.topic, Variable::q).terms()) {
    RationalPolynomial term = Algebra::constant(coefficient);
    for (std::size_t i = 0; i < exponents.size(); ++i)
      term = algebra.product(term, algebra.raised(Algebra::constant(name.point[i]), exponents[i]));
    total = algebra.sum(total, term);
  }
  return total;
}

/// A constant where the name is a number, or where `at` gives a point.
RationalPolynomial resolved(const Name& name, const Topic* at, std::optional<std::size_t> degree,
                            Truths& truths, Algebra& algebra) {
  Truth& truth = truths.of(name.terminals);
  if (name.entry) return Algebra::constant(truth.entry(name.topic, *name.entry));
  if (name.topic.quantity == Quantity::tutte) return tutte_at(name, truth, algebra);
  if (!name.is_number() && at == nullptr) return function_of(name, truth, algebra, degree);
  if (is_count(name.topic) ||
      (!name.argument && name.derivatives.empty() && !is_invariant(*name.topic.quantity)))
    return Algebra::constant(truth.value(name.topic));
  if (name.point.empty() && is_invariant(*name.topic.quantity))
    throw InputError("say where the chromatic polynomial is taken, as in P(G, 4)");
  return algebra.composed(function_of(name, truth, algebra),
                          Algebra::constant(name.point.empty() ? common_point(*at) : name.point[0]));
}

RationalPolynomial evaluated(const Combination& combination, const Topic* at, Truths& truths,
                             std::optional<std::size_t> degree = {}) {
  Algebra algebra(truths.options());
  std::vector<RationalPolynomial> bases{{{0, 1}}, {{1, -1}}};
  if (at != nullptr && has_variable(combination))
    bases = {Algebra::constant(common_point(*at)), Algebra::constant(1 - common_point(*at))};
  for (const Name& name : combination.names) bases.push_back(resolved(name, at, degree, truths, algebra));

  // Over a common denominator, so that there is one division.
  std::vector<long> lowest(bases.size());
  for (const Combination::Term& term : combination.terms)
    std::ranges::transform(lowest, term.exponents, lowest.begin(), std::ranges::min);
  RationalPolynomial divisor = Algebra::constant(1);
  for (std::size_t i = 0; i < bases.size(); ++i)
    divisor = algebra.product(divisor, algebra.raised(bases[i], -lowest[i]));
  RationalPolynomial total;
  for (const auto& [coefficient, exponents] : combination.terms) {
    RationalPolynomial term = Algebra::constant(coefficient);
    for (std::size_t i = 0; i < bases.size(); ++i)
      term = algebra.product(term, algebra.raised(bases[i], exponents[i] - lowest[i]));
    total = algebra.sum(total, term);
  }
  const auto fault = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", combination.place, cause));
  };
  if (divisor.numerator.is_zero()) throw fault("the claim divides by zero");
  Polynomial primitive;
  fmpz_poly_primitive_part(primitive.flint(), divisor.numerator.flint());
  RationalPolynomial quotient{{}, total.denominator};
  if (fmpz_poly_divides(quotient.numerator.flint(), total.numerator.flint(), primitive.flint()) == 0)
    throw fault("the division leaves a remainder, and so gives no polynomial to compare");
  const auto top = static_cast<std::size_t>(primitive.degree());
  return algebra.product(quotient, Algebra::constant(primitive[top] / divisor[top]));
}

} // namespace

Rational value_of(const Combination& combination, const Topic& topic, Truths& truths) {
  return evaluated(combination, &topic, truths)[0];
}

bool has_series(const Combination& combination) {
  const auto is_plain = [](const Name& name) {
    return name.is_number() || (!name.argument && name.topic.quantity <= Quantity::bound);
  };
  return std::ranges::all_of(combination.names, is_plain) &&
         std::ranges::all_of(combination.terms,
                             [](const auto& term) { return std::ranges::min(term.exponents) >= 0; });
}

RationalPolynomial series_of(const Combination& combination, std::size_t degree, Truths& truths) {
  return evaluated(combination, nullptr, truths, degree);
}

Candidate polynomial_of(const Combination& combination, Truths& truths) {
  Candidate candidate{evaluated(combination, nullptr, truths)};
  const Name& function = *std::ranges::min_element(combination.names, {}, &Name::is_number);
  if (!function.is_number())
    candidate.components = truths.of(function.terminals).polynomial(function.topic).components;
  return candidate;
}

} // namespace relpoly::claims
