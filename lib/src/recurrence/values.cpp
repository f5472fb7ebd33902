// A sequence at one value of its variable: the rate at which it grows, and a term far out. All is in exact
// integers or in Arb's balls.
#include <relpoly/error.hpp>
#include <relpoly/recurrence.hpp>

#include "algebra/arb.hpp"
#include "algebra/decimal.hpp"
#include "algebra/integers.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

namespace relpoly {
namespace {

/// A generating function over the integers, in lowest terms.
struct Quotient {
  Quotient(Polynomial above, Polynomial below) : numerator(std::move(above)), denominator(std::move(below)) {
    Polynomial common;
    fmpz_poly_gcd(common.flint(), numerator.flint(), denominator.flint());
    for (Polynomial* part : {&numerator, &denominator})
      fmpz_poly_divides(part->flint(), part->flint(), common.flint());
  }

  static Quotient at(const Recurrence& found, const Rational& x) {
    long degree = 0;
    for (const auto* part : {&found.numerator, &found.denominator})
      for (const Polynomial& c : *part) degree = std::max(degree, c.degree());
    const auto values =
        [&, scale = power(x.get_den(), static_cast<std::size_t>(degree))](const std::vector<Polynomial>& f) {
          std::vector<Integer> numbers;
          numbers.reserve(f.size());
          for (const Polynomial& c : f) numbers.push_back(Rational(c(x) * scale).get_num());
          return Polynomial(numbers);
        };
    return {values(found.numerator), values(found.denominator)};
  }

  /// That of 1 − Rₙ.
  Quotient complement() const {
    return {denominator - numerator * Polynomial{1, -1}, denominator * Polynomial{1, -1}};
  }

  Polynomial numerator;
  Polynomial denominator;
};

class BallPolynomial {
public:
  explicit BallPolynomial(const Polynomial& f = {}, slong bits = 0) {
    arb_poly_init(&flint);
    arb_poly_set_fmpz_poly(&flint, f.flint(), bits);
  }
  BallPolynomial(const BallPolynomial&) = delete;
  BallPolynomial& operator=(const BallPolynomial&) = delete;
  ~BallPolynomial() { arb_poly_clear(&flint); }

  /// Keeps the even or the odd powers, as those of z².
  void keep_every_other(slong first) {
    for (slong i = first; i < flint.length; i += 2) arb_swap(flint.coeffs + i / 2, flint.coeffs + i);
    arb_poly_truncate(&flint, (flint.length + 1 - first) / 2);
  }

  arb_poly_struct flint{};
};

/// [z^n] N / D = [z^⌊n/2⌋] of the even or odd part of N(z) · D(−z), over D(z) · D(−z) (Bostan and Mori,
/// 2021).
void coefficient(arb_ptr result, const Quotient& f, Integer n, slong bits, const Options& options) {
  BallPolynomial above(f.numerator, bits);
  BallPolynomial below(f.denominator, bits);
  BallPolynomial mirrored;
  for (; n > 0; n >>= 1) {
    poll(options);
    arb_poly_set(&mirrored.flint, &below.flint);
    for (slong i = 1; i < mirrored.flint.length; i += 2)
      arb_neg(mirrored.flint.coeffs + i, mirrored.flint.coeffs + i);
    arb_poly_mul(&above.flint, &above.flint, &mirrored.flint, bits);
    arb_poly_mul(&below.flint, &below.flint, &mirrored.flint, bits);
    above.keep_every_other(mpz_odd_p(n.get_mpz_t()) ? 1 : 0);
    below.keep_every_other(0);
  }
  arb_poly_get_coeff_arb(result, &above.flint, 0);
  arb_div(result, result, below.flint.coeffs, bits);
}

Interval outwards(const Interval& exact, long places) {
  const Rational scale = power_of_ten(places);
  return {floor_of(exact.low * scale) / scale, -floor_of(-exact.high * scale) / scale};
}

/// Doubles the precision until it has the digits. A term that is 0 by chance never has any, and gets its last
/// ends.
ScaledInterval far_term(const Quotient& f, const Integer& n, unsigned digits, const Options& options) {
  constexpr slong most_bits = 1 << 20;
  const auto wanted = 4 * static_cast<slong>(digits) + 16;
  Ball value;
  slong bits = wanted + 4 * static_cast<slong>(bit_length(n));
  for (; bits <= most_bits; bits *= 2) {
    coefficient(value, f, n, bits, options);
    if (arb_is_zero(value) != 0) return {};
    if (arb_is_finite(value) != 0 && arb_rel_accuracy_bits(value) >= wanted) break;
  }
  if (arb_is_finite(value) == 0)
    throw LimitError(fmt::format("the term has no digit at a precision of {} bits", most_bits));
  Ball size;
  arb_get_abs_ubound_arf(arb_midref(static_cast<arb_ptr>(size)), value, bits);
  arb_log_base_ui(size, size, 10, bits);
  const Integer exponent = floor_of(size.end(-1, bits));
  arb_set_ui(size, 10);
  arb_pow_fmpz(size, size, Fmpz(-exponent), bits);
  arb_mul(value, value, size, bits);
  return {outwards({value.end(-1, bits), value.end(1, bits)}, digits + 1), exponent};
}

} // namespace

Interval growth_rate(const Recurrence& found, const Rational& x, unsigned digits, const Options& options) {
  Polynomial f = Quotient::at(found, x).denominator;
  fmpz_poly_reverse(f.flint(), f.flint(), f.flint()->length);
  // A root at 1 is exact, and its ball would never have a digit of its distance from 1.
  Interval least{0, 0};
  for (Polynomial rest; fmpz_poly_divides(rest.flint(), f.flint(), Polynomial{-1, 1}.flint()) != 0; f = rest)
    least = {1, 1};
  constexpr unsigned most_doublings = 8; // so has another root on the unit circle
  Interval rate;
  auto bits = 4 * static_cast<slong>(digits) + 32;
  for (unsigned round = 0; round <= most_doublings; ++round, bits *= 2) {
    rate = least;
    for (const Root& root :
         f.degree() > 0 ? complex_roots(f, static_cast<std::size_t>(bits), options) : std::vector<Root>()) {
      Ball real;
      Ball imaginary;
      Ball other;
      for (const auto& [ball, part] :
           {std::pair(&real, &root.real), std::pair(&imaginary, &root.imaginary)}) {
        ball->set(part->low, 2 * bits);
        other.set(part->high, 2 * bits);
        arb_union(*ball, *ball, other, 2 * bits);
      }
      arb_hypot(real, real, imaginary, 2 * bits);
      rate = {std::max(rate.low, real.end(-1, 2 * bits)), std::max(rate.high, real.end(1, 2 * bits))};
    }
    if (rate.low == rate.high) return rate;
    const Rational scale = std::min<Rational>(rate.low, std::max<Rational>(1 - rate.high, rate.low - 1));
    if (scale > 0 && (rate.high - rate.low) * power_of_ten(digits + 1) <= scale)
      return outwards(rate, digits + 1 - decimal_exponent(scale));
  }
  return outwards(rate, digits + 1);
}

std::pair<ScaledInterval, ScaledInterval> term_interval(const Recurrence& found, const Rational& x,
                                                        const Integer& n, unsigned digits,
                                                        const Options& options) {
  if (n < found.first) throw InputError(fmt::format("the family starts at n = {}", found.first));
  const Quotient f = Quotient::at(found, x);
  return {far_term(f, n - found.first, digits, options),
          far_term(f.complement(), n - found.first, digits, options)};
}

} // namespace relpoly
