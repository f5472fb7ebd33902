// From residues back to integers. The number of primes comes from a proven bound that the caller supplies,
// and one spare evaluation, at a prime and a point of its own, checks every result.
#pragma once

#include <relpoly/options.hpp>
#include <relpoly/polynomial.hpp>

#include "runtime/kernel.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace relpoly {

/// The primes below 2^49, in descending order.
Residue nth_prime(std::size_t index);

/// How many of them determine an integer of size below 2^bits, with its sign.
std::size_t primes_for(std::size_t bits);

/// The time to take one more residue into an integer, for each prime that it has.
inline constexpr double lifting_seconds_a_prime = 3e-9;

inline Residue residue(const Integer& n, const nmod_t& modulus) {
  return mpz_fdiv_ui(n.get_mpz_t(), modulus.n);
}

inline nmod_t make_modulus(Residue prime) {
  nmod_t modulus;
  nmod_init(&modulus, prime);
  return modulus;
}

[[noreturn]] void fail_spare_check();

/// Garner's mixed-radix form of the Chinese remainder theorem, with balanced digits so that signs come out.
class Remaindering {
public:
  /// Makes each x, so far right modulo the earlier primes, congruent to its residue as well.
  void lift(std::span<Integer> xs, std::span<const Residue> residues, const nmod_t& modulus) const;
  /// Once all are lifted.
  void include(const nmod_t& modulus) { product_ *= modulus.n; }
  const Integer& product() const { return product_; }

private:
  Integer product_ = 1;
};

/// The integers with these residues, of which the last prime's are spare: residues[j][i] is integer i
/// modulo primes[j]. Throws CheckError where the spare ones disagree.
std::vector<Integer> rebuild_integers(std::span<const Residue> primes,
                                      std::span<const std::vector<Residue>> residues, const Options& options);

/// Recovers a polynomial whose coefficient i is below 2^bits[i] in size; bits[i] = 0 says that it is zero.
/// A prime is evaluated only at as many points as there are coefficients that the earlier ones leave open.
class Interpolation {
public:
  struct Sample {
    Residue prime;
    Residue point; ///< From 2, so that neither x nor 1 − x vanishes.
  };

  /// One prime: it serves `count` coefficients from `first`, with the evaluations just before `end`.
  struct Round {
    std::size_t first;
    std::size_t count;
    std::size_t end;
  };

  /// What the last prime has to add is often a few bits to each coefficient. With `may_pack`, those are then
  /// the digits of one integer (Kronecker), whose primes are fewer than the coefficients.
  explicit Interpolation(std::span<const std::size_t> bits, bool may_pack = false);

  std::span<const Round> rounds() const { return rounds_; }

  /// The number of evaluations, the spare one included.
  std::size_t size() const { return unpacked() + packed_.primes + 1; }
  Sample operator[](std::size_t evaluation) const;

  /// What rebuild() is expected to cost.
  double seconds() const;
  double bytes() const;

  /// Takes for each of several polynomials the value of each evaluation. Throws CheckError where the spare
  /// one disagrees.
  std::vector<Polynomial> rebuild(std::span<const std::vector<Residue>> values, const Options& options) const;

private:
  /// The last round, where it is packed: the value at 2^bits, modulo so many further primes.
  struct Packed {
    std::size_t first = 0;
    std::size_t count = 0;
    std::size_t bits = 0;
    std::size_t primes = 0;
  };

  std::size_t unpacked() const { return rounds_.empty() ? 0 : rounds_.back().end; }
  void unpack(std::vector<Integer>& coefficients, std::span<const Residue> values,
              const Integer& radix) const;

  std::vector<Round> rounds_;
  Packed packed_;
};

} // namespace relpoly
