#include <relpoly/polynomial.hpp>

#include "algebra/fmpz.hpp"

#include <flint/fmpq.h>
#include <flint/nmod_poly.h>

namespace relpoly {
namespace {

Polynomial shifted_and_mirrored(const Polynomial& f) {
  Polynomial result;
  fmpz_poly_taylor_shift(result.flint(), f.flint(), Fmpz(1));
  for (slong i = 1; i <= result.degree(); i += 2)
    fmpz_neg(result.flint()->coeffs + i, result.flint()->coeffs + i);
  return result;
}

/// The multiplicity of the root 1 modulo a prime, which is no less than over the integers.
slong likely_order_at_one(const Polynomial& f) {
  constexpr ulong prime = 2'147'483'647;
  nmod_poly_struct image;
  nmod_poly_init(&image, prime);
  fmpz_poly_get_nmod_poly(&image, f.flint());
  nmod_poly_taylor_shift(&image, &image, 1);
  slong order = 0;
  while (order < image.length && image.coeffs[order] == 0) ++order;
  nmod_poly_clear(&image);
  return order;
}

/// Whether it is (1 − x)^degree, as for a tree. This holds one coefficient at a time.
bool is_power_of_complement(const fmpz_poly_struct& f) {
  const slong degree = f.length - 1;
  Fmpz expected(1);
  Fmpz mirrored;
  for (slong i = 0; 2 * i <= degree; ++i) {
    fmpz_mul_si(mirrored, expected, degree % 2 == 0 ? 1 : -1);
    if (fmpz_equal(expected, f.coeffs + i) == 0 || fmpz_equal(mirrored, f.coeffs + degree - i) == 0)
      return false;
    fmpz_mul_si(expected, expected, i - degree);
    fmpz_divexact_si(expected, expected, i + 1);
  }
  return true;
}

} // namespace

Polynomial::Polynomial(std::initializer_list<long> coefficients) : Polynomial() {
  slong exponent = 0;
  for (const long coefficient : coefficients) fmpz_poly_set_coeff_si(&flint_, exponent++, coefficient);
}

Polynomial::Polynomial(std::span<const Integer> coefficients) : Polynomial() {
  for (std::size_t i = coefficients.size(); i-- > 0;)
    fmpz_poly_set_coeff_fmpz(&flint_, static_cast<slong>(i), Fmpz(coefficients[i]));
}

Polynomial Polynomial::monomial(const Integer& coefficient, std::size_t exponent) {
  Polynomial result;
  fmpz_poly_set_coeff_fmpz(result.flint(), static_cast<slong>(exponent), Fmpz(coefficient));
  return result;
}

Integer Polynomial::operator[](std::size_t exponent) const {
  return exponent < static_cast<std::size_t>(flint_.length) ? to_integer(flint_.coeffs + exponent) : 0;
}

std::vector<Integer> Polynomial::coefficients() const {
  std::vector<Integer> result(flint_.length);
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = (*this)[i];
  return result;
}

Rational Polynomial::operator()(const Rational& x) const {
  fmpq point;
  fmpq value;
  fmpq_init(&point);
  fmpq_init(&value);
  fmpq_set_mpq(&point, x.get_mpq_t());
  fmpq_canonicalise(&point);
  fmpz_poly_evaluate_fmpq(&value, &flint_, &point);
  Rational result;
  fmpq_get_mpq(result.get_mpq_t(), &value);
  fmpq_clear(&point);
  fmpq_clear(&value);
  return result;
}

Polynomial Polynomial::pow(std::size_t exponent) const {
  Polynomial result;
  fmpz_poly_pow(result.flint(), &flint_, exponent);
  return result;
}

Polynomial Polynomial::reflected() const {
  // Rel has a high power of p as a factor, which is far quicker to expand by itself, or to divide by.
  constexpr long least_long_degree = 500;
  if (degree() < least_long_degree) return shifted_and_mirrored(*this);
  const Polynomial other{1, -1};
  Polynomial rest;
  slong power = 0;
  while (fmpz_is_zero(flint_.coeffs + power) != 0) ++power;
  if (2 * power > degree()) {
    fmpz_poly_shift_right(rest.flint(), &flint_, power);
    return shifted_and_mirrored(rest) * other.pow(power);
  }
  if (is_power_of_complement(flint_)) return monomial(1, static_cast<std::size_t>(degree()));
  power = likely_order_at_one(*this);
  if (2 * power <= degree()) return shifted_and_mirrored(*this);
  const Polynomial factor = other.pow(power);
  fmpz_poly_div_series(rest.flint(), &flint_, factor.flint(), degree() + 1 - power);
  if (rest * factor != *this) return shifted_and_mirrored(*this);
  rest = shifted_and_mirrored(rest);
  fmpz_poly_shift_left(rest.flint(), rest.flint(), power);
  return rest;
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  fmpz_poly_add(&flint_, &flint_, &other.flint_);
  return *this;
}

Polynomial& Polynomial::operator-=(const Polynomial& other) {
  fmpz_poly_sub(&flint_, &flint_, &other.flint_);
  return *this;
}

Polynomial& Polynomial::operator*=(const Polynomial& other) {
  fmpz_poly_mul(&flint_, &flint_, &other.flint_);
  return *this;
}

Polynomial& Polynomial::operator*=(const Integer& factor) {
  fmpz_poly_scalar_mul_fmpz(&flint_, &flint_, Fmpz(factor));
  return *this;
}

} // namespace relpoly
