#include "support/testing.hpp"

#include "algebra/integers.hpp"
#include "arithmetic/many_polynomials.hpp"
#include "circuit/circuit.hpp"
#include "runtime/driver.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <array>
#include <atomic>

using namespace relpoly;
using namespace relpoly::testing;

namespace {

std::vector<Residue> values_of(const Polynomial& polynomial, const Interpolation& interpolation) {
  std::vector<Residue> values(interpolation.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = mpz_fdiv_ui(polynomial(interpolation[i].point).get_num_mpz_t(), interpolation[i].prime);
  return values;
}

} // namespace

TEST_CASE("coefficients at the very edge of their bounds come back, with their signs") {
  Random random(31);
  for (unsigned trial = 0; trial < 100; ++trial) {
    std::vector<std::size_t> bits(between(random, 0, 12));
    std::vector<Integer> coefficients;
    for (std::size_t& b : bits) {
      b = between(random, 0, 3) == 0 ? 0 : prime_bits * between(random, 1, 4) - between(random, 0, 3);
      coefficients.emplace_back((power(2, b) - 1) * (random() % 2 == 0 ? 1 : -1));
    }
    const Interpolation interpolation(bits);
    CHECK(interpolation.rebuild(std::array{values_of(Polynomial(coefficients), interpolation)}, {}).at(0) ==
          Polynomial(coefficients));
  }
}

TEST_CASE("a packed round takes fewer evaluations, and gives the same coefficients") {
  Random random(33);
  for (std::size_t most = prime_bits - 1; most <= std::size_t{3} * prime_bits; ++most) {
    std::vector<std::size_t> bits(between(random, 20, 40));
    std::vector<Integer> coefficients;
    for (std::size_t& b : bits) {
      b = between(random, 0, 3) == 0 ? between(random, 0, static_cast<Node>(most)) : most;
      coefficients.emplace_back((power(2, b) - 1) * (most % 3 == 0 || random() % 2 == 0 ? 1 : -1));
    }
    const Interpolation packed(bits, true);
    if (most % prime_bits == 20) CHECK(packed.size() < Interpolation(bits).size());
    std::vector<Residue> values = values_of(Polynomial(coefficients), packed);
    CHECK(packed.rebuild({&values, 1}, {}).at(0) == Polynomial(coefficients));
    values[random() % values.size()] ^= 1;
    CHECK_THROWS_AS(packed.rebuild({&values, 1}, {}), CheckError);
  }
}

TEST_CASE("many polynomials come back as their digits, and a wrong value is caught") {
  Random random(34);
  constexpr unsigned digit_bits = 58;
  const std::vector<std::size_t> bits{0, 5, 47, 96, 145, 200, 145, 48, 1};
  const Interpolation interpolation(bits);
  std::vector<Polynomial> expected;
  Residues values(interpolation.size());
  for (unsigned k = 0; k < 300; ++k) {
    std::vector<Integer> coefficients;
    coefficients.reserve(bits.size());
    for (const std::size_t b : bits)
      coefficients.emplace_back((power(2, b) - 1) / (k % 2 == 0 ? 1 : 1 + random()));
    for (std::size_t e = 0;
         const Residue value : values_of(expected.emplace_back(coefficients), interpolation))
      values[e++].push_back(value);
  }
  std::vector<Polynomial> found(expected.size());
  const DigitSink sink = [&](std::size_t k, std::span<const std::uint64_t> digits, std::size_t width) {
    std::vector<Integer> coefficients(bits.size());
    for (std::size_t i = 0; i < digits.size(); ++i)
      coefficients[i / width] += Integer(static_cast<unsigned long>(digits[i])) << (i % width * digit_bits);
    found[k] = Polynomial(coefficients);
  };
  rebuild_many(interpolation, values, digit_bits, sink, {.threads = 2});
  CHECK(found == expected);
  values[7][299] ^= 1;
  CHECK_THROWS_AS(rebuild_many(interpolation, values, digit_bits, sink, {}), CheckError);
}

TEST_CASE("the spare point catches a wrong value, a wrong degree and a wrong bound") {
  const Interpolation interpolation(std::vector<std::size_t>{10, 80, 10});
  const std::vector<Residue> right = values_of({1, 2, 3}, interpolation);
  for (std::size_t i = 0; i < right.size(); ++i) {
    std::vector<Residue> wrong = right;
    wrong[i] ^= 1;
    CHECK_THROWS_AS(interpolation.rebuild({&wrong, 1}, {}), CheckError);
  }
  CHECK_THROWS_AS(interpolation.rebuild(std::array{values_of({1, 2, 3, 4}, interpolation)}, {}), CheckError);
  CHECK_THROWS_AS(interpolation.rebuild(std::array{values_of({1L << 60, 2, 3}, interpolation)}, {}),
                  CheckError);

  const std::vector primes{nth_prime(0), nth_prime(1)};
  CHECK(rebuild_integers(primes, Residues{{primes[0] - 5}, {primes[1] - 5}}, {}) == std::vector<Integer>{-5});
  CHECK_THROWS_AS(rebuild_integers(primes, Residues{{5}, {6}}, {}), CheckError);
}

TEST_CASE("sums of the largest products are exact in every lane") {
  Circuit circuit{{Polynomial{1}}};
  TapeWriter tape(2, 2);
  constexpr unsigned longest = 45;
  for (unsigned length = 0; length <= longest; ++length) {
    for (unsigned i = 0; i < length; ++i) tape.add({Circuit::fails, Circuit::works});
    tape.end_row();
  }
  circuit.outputs = {circuit.append({1, 1, std::make_shared<Tape>(tape.finish())})};

  Random random(32);
  std::vector<Lane> cases(2001);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Residue prime = nth_prime(i % 50);
    const auto pick = [&] { return i % 2 == 0 ? prime / 2 + between(random, 0, 40) - 20 : random() % prime; };
    cases[i] = {make_modulus(prime), 0, {{pick(), pick()}}};
  }
  const Evaluations job{[&] { return make_replay(circuit); },
                        {.pass_seconds = 1, .lanes = replay_lanes()},
                        cases.size(),
                        [&](std::size_t i, Lane& lane) { lane = cases[i]; }};
  const Residues results = evaluate(job, {.threads = 3});
  for (std::size_t i = 0; i < cases.size(); ++i) {
    std::vector<Residue> expected;
    for (unsigned length = 0; length <= longest; ++length)
      expected.push_back(
          residue(Integer(cases[i].weights[0].fails) * cases[i].weights[0].works * length, cases[i].modulus));
    CHECK(results[i] == expected);
  }
}

TEST_CASE("the primes are as small as the proof of the lanes needs") {
  CHECK(nth_prime(0) == (Residue{1} << prime_bits) - 81);
}

TEST_CASE("threads do each task once, and pass on an exception") {
  std::vector<std::atomic<int>> runs(500);
  parallel_for(runs.size(), 4, [&](std::size_t index, unsigned /*worker*/) { ++runs[index]; });
  CHECK(std::ranges::all_of(runs, [](const std::atomic<int>& count) { return count == 1; }));
  const auto failing = [](std::size_t index, unsigned /*worker*/) {
    if (index == 7) throw LimitError("seven");
  };
  CHECK_THROWS_AS(parallel_for(100, 4, failing), LimitError);
}
