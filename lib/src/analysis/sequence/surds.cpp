#include "analysis/sequence/surds.hpp"

#include <relpoly/bases.hpp>
#include <relpoly/error.hpp>
#include <relpoly/roots.hpp>
#include <relpoly/write.hpp>

#include "algebra/integers.hpp"

#include <flint/ulong_extras.h>

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace relpoly::sequences {
namespace {

Polynomial copy_of(const fmpz_poly_struct* f) {
  Polynomial copy;
  fmpz_poly_set(copy.flint(), f);
  return copy;
}

} // namespace

RationalFunction::RationalFunction(const Polynomial& numerator, const Polynomial& denominator)
    : RationalFunction() {
  fmpz_poly_set(flint_.num, numerator.flint());
  fmpz_poly_set(flint_.den, denominator.flint());
  fmpz_poly_q_canonicalise(&flint_);
}

Polynomial RationalFunction::numerator() const { return copy_of(flint_.num); }
Polynomial RationalFunction::denominator() const { return copy_of(flint_.den); }
double RationalFunction::length() const {
  return static_cast<double>(flint_.num->length + flint_.den->length);
}
double RationalFunction::bits() const {
  return static_cast<double>(std::abs(fmpz_poly_max_bits(flint_.num)) +
                             std::abs(fmpz_poly_max_bits(flint_.den)));
}

RationalFunction RationalFunction::operator+(const RationalFunction& other) const {
  RationalFunction sum;
  fmpz_poly_q_add(&sum.flint_, &flint_, &other.flint_);
  return sum;
}

RationalFunction RationalFunction::operator*(const RationalFunction& other) const {
  RationalFunction product;
  fmpz_poly_q_mul(&product.flint_, &flint_, &other.flint_);
  return product;
}

Surd SurdField::of(const Polynomial& numerator, const Polynomial& denominator) {
  return numerator.is_zero() ? Surd{} : Surd{{0U, RationalFunction(numerator, denominator)}};
}

Surd SurdField::negative(Surd x) {
  for (auto& [roots, c] : x) c = c * RationalFunction(Polynomial{-1});
  return x;
}

std::optional<Rational> SurdField::constant(const Surd& x) {
  if (x.empty()) return Rational();
  const auto& [roots, c] = *x.rbegin();
  if (roots != 0 || c.length() > 2) return std::nullopt;
  return fraction(c.numerator()[0], c.denominator()[0]);
}

void SurdField::add(Surd& sum, unsigned roots, const RationalFunction& term) {
  RationalFunction& c = sum[roots];
  budget_.spend(0, (c.length() + term.length()) * (c.bits() + term.bits()) / 8);
  c = c + term;
  if (c.is_zero()) sum.erase(roots);
}

Surd SurdField::sum(Surd a, const Surd& b) {
  for (const auto& [roots, c] : b) add(a, roots, c);
  return a;
}

Surd SurdField::product(const Surd& a, const Surd& b) {
  constexpr double bits_a_coefficient = 64;
  Surd result;
  for (const auto& [first, c] : a) {
    for (const auto& [second, d] : b) {
      budget_.spend((c.length() + d.length()) * (c.bits() + d.bits() + bits_a_coefficient));
      RationalFunction term = c * d;
      for (unsigned both = first & second; both != 0; both &= both - 1)
        term = term * RationalFunction(irreducibles_[std::countr_zero(both)]);
      add(result, first ^ second, term);
    }
  }
  return result;
}

Surd SurdField::inverse(Surd x) {
  Surd above = of(Rational(1));
  while (x.rbegin()->first != 0) { // each conjugate takes one root out of the denominator
    const unsigned root = std::bit_floor(x.rbegin()->first);
    Surd conjugate = x;
    for (auto& [roots, c] : conjugate)
      if ((roots & root) != 0) c = c * RationalFunction(Polynomial{-1});
    above = product(above, conjugate);
    x = product(x, conjugate);
  }
  return product(above, of(x[0].denominator(), x[0].numerator()));
}

void SurdField::take_root(Surd& result, const Polynomial& irreducible, std::size_t exponent) {
  constexpr std::size_t most_roots = 12;
  result = product(result, of(irreducible.pow(exponent / 2)));
  if (exponent % 2 == 0) return;
  const auto place =
      static_cast<std::size_t>(std::ranges::find(irreducibles_, irreducible) - irreducibles_.begin());
  if (place == most_roots)
    throw LimitError(fmt::format("a claim may have the roots of at most {} irreducibles", most_roots));
  if (place == irreducibles_.size()) irreducibles_.push_back(irreducible);
  result = product(result, {{1U << place, RationalFunction(Polynomial{1})}});
}

std::optional<Surd> SurdField::root(const Surd& x) {
  constexpr double longest = 400;
  constexpr std::size_t most_bits = 62;
  if (x.empty()) return x;
  const auto& [roots, c] = *x.rbegin();
  if (roots != 0) return std::nullopt;
  if (c.length() > longest || c.bits() > 10 * longest)
    throw LimitError("a square root in the claim is too large to be factored");
  const Rational half(1, 2);
  const Polynomial below = c.denominator() * Integer(c.denominator()(half) < 0 ? -1 : 1);
  auto [content, factors] = factorize(c.numerator() * c.denominator());
  Surd result = of({1}, below);
  for (auto& [factor, exponent] : factors) {
    if (exponent > 1 && !unit_interval_signs(factor).roots.empty()) return std::nullopt;
    if (factor(half) < 0) factor *= Integer(-1), content *= exponent % 2 == 0 ? 1 : -1;
    take_root(result, factor, exponent);
  }
  if (bit_length(content) > most_bits)
    throw LimitError("a square root in the claim is too large to be factored");
  if (content < 0) take_root(result, {-1}, 1);
  n_factor_t primes;
  n_factor_init(&primes);
  n_factor(&primes, Integer(abs(content)).get_ui(), 1);
  for (int i = 0; i < primes.num; ++i)
    take_root(result, {static_cast<long>(primes.p[i])}, static_cast<std::size_t>(primes.exp[i]));
  return result;
}

std::string SurdField::text(const Surd& x, const std::string& variable) const {
  if (const std::optional<Rational> number = constant(x)) return number->get_str();
  std::string out;
  for (const auto& [roots, c] : x) {
    const bool whole = c.denominator() == Polynomial{1};
    std::string term = to_string(c.numerator(), variable);
    if (!whole || roots != 0) term.insert(0, 1, '(') += ')';
    if (!whole) term += " / (" + to_string(c.denominator(), variable) + ')';
    for (unsigned rest = roots; rest != 0; rest &= rest - 1)
      term += " sqrt(" + to_string(irreducibles_[std::countr_zero(rest)], variable) + ')';
    out += (out.empty() ? "" : " + ") + term;
  }
  return out;
}

} // namespace relpoly::sequences
