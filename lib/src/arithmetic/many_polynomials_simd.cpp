// The steps are those of Interpolation::rebuild(), with each integer kept as its digits in the mixed radix of
// the primes.
#include "arithmetic/highway.hpp"

#include "arithmetic/many_polynomials.hpp"
#include "runtime/control.hpp"
#include "runtime/parallel.hpp"

#include <flint/nmod_poly.h>

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "arithmetic/many_polynomials_simd.cpp"
#include <hwy/foreach_target.h>

#include "arithmetic/field-inl.hpp"

#ifndef RELPOLY_PRIME_MATRICES
#define RELPOLY_PRIME_MATRICES
namespace relpoly {

/// The linear maps of one prime, by rows of balanced residues.
struct PrimeMatrices {
  PrimeMatrices(const Interpolation& interpolation, std::size_t index, std::size_t length)
      : modulus(make_modulus(nth_prime(index))) {
    const std::span rounds = interpolation.rounds();
    round = index < rounds.size() ? rounds[index] : Interpolation::Round{0, 1, interpolation.size()};
    Residue radix = 1;
    for (std::size_t j = 0; j < index; radix = nmod_mul(radix, nth_prime(j++) % modulus.n, modulus))
      radices.push_back(balanced(radix));
    std::vector<Residue> points;
    for (std::size_t e = round.end - round.count; e < round.end; ++e) {
      const Residue x = points.emplace_back(interpolation[e].point);
      for (Residue k = 0, power = 1; k < length; ++k, power = nmod_mul(power, x, modulus))
        powers.push_back(balanced(power));
    }
    // Column i is the Lagrange polynomial of point i, over x^first and the product of the earlier primes.
    std::vector<Residue> vanishing(round.count + 1);
    std::vector<Residue> others(round.count);
    const auto count = static_cast<slong>(round.count);
    _nmod_poly_product_roots_nmod_vec(vanishing.data(), points.data(), count, modulus);
    inverse.resize(round.count * round.count);
    for (std::size_t i = 0; i < round.count; ++i) {
      _nmod_poly_div_root(others.data(), vanishing.data(), count + 1, points[i], modulus);
      const Residue value = _nmod_poly_evaluate_nmod(others.data(), count, points[i], modulus);
      const Residue shift = nmod_mul(radix, nmod_pow_ui(points[i], round.first, modulus), modulus);
      const Residue scale = nmod_inv(nmod_mul(value, shift, modulus), modulus);
      for (std::size_t k = 0; k < round.count; ++k)
        inverse[k * round.count + i] = balanced(nmod_mul(others[k], scale, modulus));
    }
  }

  double balanced(Residue x) const {
    return static_cast<double>(x) - (x > modulus.n / 2 ? static_cast<double>(modulus.n) : 0);
  }

  nmod_t modulus;
  Interpolation::Round round{};
  std::vector<double> radices; ///< The products of the earlier primes.
  std::vector<double> powers;  ///< Of each point.
  std::vector<double> inverse; ///< From what the digits so far leave of the values, to the next digits.
};

/// For each prime and coefficient, a digit of each of so many polynomials.
inline constexpr std::size_t polynomials_together = 16;

} // namespace relpoly
#endif

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

template <class F>
HWY_INLINE typename F::Vector dot(const F& field, const double* row, const double* cells, std::size_t count,
                                  std::size_t stride) {
  auto value = F::constant(0);
  for (std::size_t i = 0; i < count;) {
    auto sum = F::sum(value);
    for (const std::size_t stop = std::min(count, i + F::capacity); i < stop; ++i)
      F::add_product(sum, F::constant(row[i]), F::load(cells + i * stride, 0));
    value = field.total(sum);
  }
  return value;
}

/// Adds the digits of a prime. `values` has its points, and room for as many cells as there are coefficients.
void add_digits(const PrimeMatrices& prime, std::size_t length, double* values, double* digits) {
  using F = Field<std::min(2 * widest, polynomials_together)>;
  constexpr std::size_t cell = polynomials_together;
  const F field(std::vector<Lane>(F::lanes, Lane{prime.modulus}));
  const auto [first, count, end] = prime.round;
  const std::size_t earlier = prime.radices.size();
  for (std::size_t lane = 0; lane < cell; lane += F::lanes) {
    double* rest = values + lane;
    double* known = rest + count * cell;
    for (std::size_t k = 0; earlier > 0 && k < length; ++k)
      F::store(dot(field, prime.radices.data(), digits + k * cell + lane, earlier, length * cell),
               known + k * cell, 0);
    for (std::size_t i = 0; i < count; ++i) {
      const auto explained = dot(field, &prime.powers[i * length], known, earlier > 0 ? length : 0, cell);
      F::store(field.reduce(F::subtract(F::load(rest + i * cell, 0), explained)), rest + i * cell, 0);
    }
    for (std::size_t k = 0; k < count; ++k)
      F::store(dot(field, &prime.inverse[k * count], rest, count, cell),
               digits + (earlier * length + first + k) * cell + lane, 0);
  }
}

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace relpoly {

HWY_EXPORT(add_digits);

namespace {

/// By Horner's rule, from the mixed radix. False for a negative number.
bool to_binary(std::span<const PrimeMatrices> primes, const double* mixed, std::size_t stride, unsigned bits,
               std::span<std::uint64_t> digits) {
  __extension__ using Wide = __int128;
  std::ranges::fill(digits, 0);
  for (std::size_t j = primes.size(); j-- > 0;) {
    Wide carry = static_cast<std::int64_t>(mixed[j * stride]);
    for (std::uint64_t& digit : digits.first(primes.size() - j)) {
      carry += Wide{digit} * primes[j].modulus.n;
      digit = static_cast<std::uint64_t>(carry) & ((std::uint64_t{1} << bits) - 1);
      carry >>= bits;
    }
    if (carry != 0) return false;
  }
  return true;
}

} // namespace

void rebuild_many(const Interpolation& interpolation, std::span<const std::vector<Residue>> values,
                  unsigned digit_bits, const DigitSink& sink, const Options& options) {
  constexpr std::size_t cell = polynomials_together;
  constexpr std::size_t polynomials_a_task = 16 * cell;
  const std::size_t width = interpolation.rounds().size();
  const std::size_t length = interpolation.rounds().front().first + interpolation.rounds().front().count;
  const std::size_t polynomials = values.front().size();
  std::vector<PrimeMatrices> primes;
  for (std::size_t j = 0; j <= width; ++j) poll(options), primes.emplace_back(interpolation, j, length);

  Progress progress(options, "interpolating", static_cast<double>(polynomials));
  const auto task = [&](std::size_t number, unsigned /*worker*/) {
    std::vector<double> scratch(2 * length * cell);
    std::vector<double> mixed((width + 1) * length * cell);
    std::vector<std::uint64_t> digits(length * width);
    const std::size_t last = std::min(polynomials, (number + 1) * polynomials_a_task);
    for (std::size_t first = number * polynomials_a_task; first < last; first += cell) {
      const std::size_t used = std::min(cell, last - first);
      std::ranges::fill(mixed, 0);
      for (const PrimeMatrices& prime : primes) {
        for (std::size_t i = 0; i < prime.round.count; ++i)
          for (std::size_t lane = 0; lane < used; ++lane)
            scratch[i * cell + lane] = static_cast<double>(
                static_cast<std::int64_t>(values[prime.round.end - prime.round.count + i][first + lane]));
        HWY_DYNAMIC_DISPATCH(add_digits)(prime, length, scratch.data(), mixed.data());
      }
      for (std::size_t lane = 0; lane < used; ++lane) {
        bool right = mixed[width * length * cell + lane] == 0; // the spare prime has nothing to add
        for (std::size_t k = 0; k < length; ++k)
          right &= to_binary(std::span(primes).first(width), &mixed[k * cell + lane], length * cell,
                             digit_bits, std::span(digits).subspan(k * width, width));
        if (!right) fail_spare_check();
        sink(first + lane, digits, width);
      }
      progress.advance(static_cast<double>(used));
    }
  };
  parallel_for((polynomials + polynomials_a_task - 1) / polynomials_a_task, thread_count(options), task);
}

} // namespace relpoly
#endif
