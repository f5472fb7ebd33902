#include "arithmetic/rebuild.hpp"

#include <relpoly/error.hpp>

#include "arithmetic/points.hpp"
#include "runtime/control.hpp"
#include "runtime/parallel.hpp"

#include <flint/ulong_extras.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numeric>
#include <utility>

namespace relpoly {
namespace {

constexpr Residue first_point = 2;
constexpr Residue spare_point = 0x5DEECE66D1;

/// The first 2^20 primes below 2^49 lie within 2^26 of it, so that j of them multiply to over 2^(49j − 1).
constexpr std::size_t most_primes = std::size_t{1} << 20;

} // namespace

void fail_spare_check() {
  throw CheckError("the result failed its check at a spare point, and is withheld; please report this input");
}

void Remaindering::lift(std::span<Integer> xs, std::span<const Residue> residues,
                        const nmod_t& modulus) const {
  const Residue inverse = nmod_inv(residue(product_, modulus), modulus);
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const Residue digit = nmod_mul(nmod_sub(residues[i], residue(xs[i], modulus), modulus), inverse, modulus);
    if (digit <= modulus.n / 2)
      mpz_addmul_ui(xs[i].get_mpz_t(), product_.get_mpz_t(), digit);
    else
      mpz_submul_ui(xs[i].get_mpz_t(), product_.get_mpz_t(), modulus.n - digit);
  }
}

Residue nth_prime(std::size_t index) {
  static std::mutex mutex;
  static std::vector<Residue> primes;
  if (index >= most_primes) throw LimitError("the result would have integers of over 50 million bits");
  const std::scoped_lock lock(mutex);
  while (primes.size() <= index) {
    Residue candidate = primes.empty() ? (Residue{1} << prime_bits) - 3 : primes.back() - 2;
    while (n_is_prime(candidate) == 0) candidate -= 2;
    primes.push_back(candidate);
  }
  return primes[index];
}

std::size_t primes_for(std::size_t bits) { return bits == 0 ? 0 : (bits + 2 + prime_bits - 1) / prime_bits; }

std::vector<Integer> rebuild_integers(std::span<const Residue> primes,
                                      std::span<const std::vector<Residue>> residues,
                                      const Options& options) {
  std::vector<Integer> integers(residues.back().size());
  Remaindering remaindering;
  for (std::size_t j = 0; j + 1 < primes.size(); ++j) {
    poll(options);
    remaindering.lift(integers, residues[j], make_modulus(primes[j]));
    remaindering.include(make_modulus(primes[j]));
  }
  for (std::size_t i = 0; i < integers.size(); ++i)
    if (residue(integers[i], make_modulus(primes.back())) != residues.back()[i]) fail_spare_check();
  return integers;
}

Interpolation::Interpolation(std::span<const std::size_t> bits, bool may_pack) {
  std::size_t first = 0;
  std::size_t last = bits.size();
  for (std::size_t end = 0;;) {
    while (first < last && primes_for(bits[first]) <= rounds_.size()) ++first;
    while (first < last && primes_for(bits[last - 1]) <= rounds_.size()) --last;
    if (first == last) break;
    end += last - first;
    rounds_.push_back({first, last - first, end});
  }
  constexpr std::size_t most_packed = 400; // coefficients, as unpacking takes quadratic time
  if (!may_pack || rounds_.size() < 2 || rounds_.back().count > most_packed) return;
  // The j earlier primes multiply to over 2^(49j − 1). So what they leave of a coefficient is that product
  // times an integer of size below 2^(most − 49j + 1) + 1, which one more bit makes a balanced digit.
  const Round round = rounds_.back();
  const std::size_t digit_bits = std::max(std::ranges::max(bits) + 3, prime_bits * (rounds_.size() - 1) + 2) -
                                 prime_bits * (rounds_.size() - 1);
  const std::size_t primes = primes_for(digit_bits * round.count);
  if (primes >= round.count) return;
  packed_ = {round.first, round.count, digit_bits, primes};
  rounds_.pop_back();
}

Interpolation::Sample Interpolation::operator[](std::size_t evaluation) const {
  const auto round = std::ranges::upper_bound(rounds_, evaluation, {}, &Round::end);
  if (round != rounds_.end())
    return {nth_prime(round - rounds_.begin()), first_point + evaluation - (round->end - round->count)};
  return {nth_prime(rounds_.size() + evaluation - unpacked()),
          evaluation + 1 == size() ? spare_point : Residue{1} << packed_.bits};
}

void Interpolation::unpack(std::vector<Integer>& coefficients, std::span<const Residue> values,
                           const Integer& radix) const {
  const Polynomial known(coefficients);
  Integer digits;
  Remaindering remaindering;
  for (std::size_t evaluation = unpacked(); evaluation + 1 < size(); ++evaluation) {
    const auto [prime, point] = (*this)[evaluation];
    const nmod_t modulus = make_modulus(prime);
    const Residue rest =
        nmod_sub(values[evaluation], fmpz_poly_evaluate_mod(known.flint(), point, prime), modulus);
    const Residue unit =
        nmod_mul(residue(radix, modulus), nmod_pow_ui(point, packed_.first, modulus), modulus);
    remaindering.lift({&digits, 1}, std::array{nmod_div(rest, unit, modulus)}, modulus);
    remaindering.include(modulus);
  }
  const Integer half = Integer(1) << (packed_.bits - 1);
  for (Integer& coefficient : std::span(coefficients).subspan(packed_.first, packed_.count)) {
    const Integer higher = (digits + half) >> packed_.bits;
    coefficient += radix * (digits - (higher << packed_.bits));
    digits = higher;
  }
}

double Interpolation::seconds() const {
  if (rounds_.empty()) return 0;
  const double depth = std::log2(static_cast<double>(rounds_.front().count) + 1);
  constexpr double seconds_a_point_and_depth_squared = 6e-8;
  return static_cast<double>(size()) * (seconds_a_point_and_depth_squared * depth * depth +
                                        lifting_seconds_a_prime * static_cast<double>(rounds_.size()));
}

double Interpolation::bytes() const { return 100 * static_cast<double>(size()); }

std::vector<Polynomial> Interpolation::rebuild(std::span<const std::vector<Residue>> values,
                                               const Options& options) const {
  const std::size_t length = rounds_.empty() ? 0 : rounds_.front().first + rounds_.front().count;
  std::vector coefficients(values.size(), std::vector<Integer>(length));
  Remaindering remaindering;
  Progress progress(options, "interpolating", static_cast<double>(size() * values.size()));
  constexpr std::size_t values_worth_threads = 3'000;
  const unsigned threads = size() * values.size() < values_worth_threads ? 1 : thread_count(options);

  for (std::size_t j = 0; j < rounds_.size(); ++j) {
    const Round round = rounds_[j];
    const nmod_t modulus = make_modulus(nth_prime(j));
    std::vector<Residue> points(round.count);
    std::iota(points.begin(), points.end(), first_point);
    const Points tree(points, modulus);
    std::vector<Residue> inverse_powers;
    inverse_powers.reserve(points.size());
    for (const Residue x : points)
      inverse_powers.push_back(nmod_inv(nmod_pow_ui(x, round.first, modulus), modulus));
    parallel_for(values.size(), threads, [&](std::size_t k, unsigned /*worker*/) {
      // The open coefficients are those of (f − its known terms) / x^first.
      const auto open = std::span(coefficients[k]).subspan(round.first, round.count);
      std::vector<Residue> known(round.first + round.count < length ? length : round.first);
      for (std::size_t i = 0; i < known.size(); ++i)
        if (i < round.first || i >= round.first + round.count)
          known[i] = residue(coefficients[k][i], modulus);
      std::vector<Residue> rest = tree.evaluate(known);
      for (std::size_t i = 0; i < round.count; ++i)
        rest[i] = nmod_mul(nmod_sub(values[k][round.end - round.count + i], rest[i], modulus),
                           inverse_powers[i], modulus);
      remaindering.lift(open, tree.interpolate(rest), modulus);
      progress.advance(static_cast<double>(round.count));
    });
    remaindering.include(modulus);
  }

  std::vector<Polynomial> results;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (packed_.primes > 0) unpack(coefficients[k], values[k], remaindering.product());
    const Polynomial& result = results.emplace_back(std::exchange(coefficients[k], {}));
    if (fmpz_poly_evaluate_mod(result.flint(), spare_point, (*this)[size() - 1].prime) != values[k].back())
      fail_spare_check();
  }
  return results;
}

} // namespace relpoly
