#include "recurrence/annihilator.hpp"

#include <relpoly/error.hpp>

#include "algebra/integers.hpp"
#include "arithmetic/points.hpp"
#include "arithmetic/rebuild.hpp"
#include "recurrence/sizes.hpp"
#include "runtime/control.hpp"
#include "runtime/parallel.hpp"
#include "runtime/passes.hpp"

#include <flint/nmod_vec.h>
#include <fmt/format.h>

#include <atomic>
#include <numeric>

namespace relpoly {
namespace {

/// Far from the small integers, at which a recurrence often has a lower order.
constexpr Residue first_sample_point = 0x2545F4914F6C;

/// Monic, from the highest power down.
std::vector<Residue> minimal_polynomial(std::span<const Residue> sequence, nmod_t modulus) {
  nmod_berlekamp_massey_struct state;
  nmod_berlekamp_massey_init(&state, modulus.n);
  nmod_berlekamp_massey_add_points(&state, sequence.data(), static_cast<slong>(sequence.size()));
  nmod_berlekamp_massey_reduce(&state);
  const nmod_poly_struct* found = nmod_berlekamp_massey_V_poly(&state);
  std::vector<Residue> result(found->coeffs, found->coeffs + found->length);
  nmod_berlekamp_massey_clear(&state);
  std::ranges::reverse(result);
  const Residue inverse = nmod_inv(result.front(), modulus);
  for (Residue& c : result) c = nmod_mul(c, inverse, modulus);
  return result;
}

/// Calls use(i, modulus, results) on any thread, for each of `primes` primes from `first` and `points`
/// points.
template <class Use>
void sample(const Kernel& kernel, const SymbolicInputs& inputs, std::size_t first, std::size_t primes,
            std::size_t points, Progress& progress, const Options& options, const Use& use) {
  constexpr double seconds_a_pass = 1e-3; // enough to be worth threads
  const std::size_t count = primes * points;
  const Parallelism parallelism = parallelism_for(
      kernel, {.pass_seconds = seconds_a_pass, .lanes = replay_lanes()}, static_cast<double>(count), options);
  const std::vector<Pass> passes = cut_into_passes(count, parallelism.lanes, parallelism.threads);
  std::atomic<std::size_t> taken = 0;
  const auto modulus_of = [&](std::size_t i) { return make_modulus(nth_prime(first + i / points)); };
  const auto next = [&] {
    const std::size_t i = taken++;
    return i < passes.size() ? std::optional(passes[i]) : std::nullopt;
  };
  const auto bind = [&](std::size_t i, Lane& lane) {
    lane.modulus = modulus_of(i);
    const auto at = [&](const Polynomial& f) {
      return fmpz_poly_evaluate_mod(f.flint(), first_sample_point + i % points, lane.modulus.n);
    };
    lane.parameter = at(inputs.parameter);
    lane.weights = {{at(inputs.fails), at(inputs.works)}};
  };
  const auto done = [&](Pass pass, const Residues& results) {
    for (std::size_t i = 0; i < pass.count; ++i) use(pass.first + i, modulus_of(pass.first + i), results[i]);
  };
  run_passes(kernel, parallelism, {next, bind, done, [&](double work) { progress.advance(work); }});
}

struct Annihilation {
  /// Refuses a job whose recurrence has at least this order.
  void require_room(std::size_t least_order) const {
    constexpr double seconds_a_term = 4e-10;
    constexpr double seconds_a_squared_order = 1e-8;
    constexpr double copies = 6;
    const auto length = static_cast<double>(least_order);
    const double edges =
        (length + static_cast<double>(matrix.first)) * static_cast<double>(matrix.components);
    const bool symbolic = std::max(inputs.parameter.degree(), inputs.works.degree()) > 0;
    const double bits = (symbolic ? 1.6 : 1) * edges;
    const double samples = (symbolic ? edges : 1) * bits / prime_bits;
    const double seconds =
        samples * length * (5 * matrix.terms * seconds_a_term + length * seconds_a_squared_order);
    require_fit(options,
                fmt::format("a recurrence of order {} or more (a transfer matrix of {} states)", least_order,
                            matrix.size()),
                program_bytes + copies * length * (symbolic ? edges : 1) * bits / 8 +
                    16.0 * replay_lanes() * thread_count(options) * length *
                        static_cast<double>(matrix.size()),
                seconds / thread_count(options),
                symbolic ? "try a narrower family, or its integer sequences" : "try a narrower family");
  }

  /// At one point. Were it too low there, the checks at the others would fail.
  std::size_t probe_order() const {
    constexpr std::size_t spare_terms = 8;
    for (std::size_t count = 32;; count = std::min(2 * count, 2 * matrix.size() + spare_terms)) {
      Progress progress(options, "finding the order", 1);
      std::size_t length = 0;
      sample(*make_replay(matrix.krylov(count, {})), inputs, 0, 1, 1, progress, options,
             [&](std::size_t /*i*/, nmod_t modulus, const std::vector<Residue>& sequence) {
               length = minimal_polynomial(sequence, modulus).size() - 1;
             });
      // Symmetry and a ring lower the order, but one that has come this far is seldom a tiny share of the
      // states.
      constexpr std::size_t telling_order = 64;
      constexpr std::size_t least_share = 16;
      require_room(length < telling_order ? length : std::max(length, matrix.size() / least_share));
      if (2 * length + spare_terms <= count) return length;
    }
  }

  /// From the outputs of TransferMatrix::krylov() to D and the sums.
  std::vector<Residue> checked(std::span<const Residue> outputs, nmod_t modulus) const {
    std::vector<Residue> values = minimal_polynomial(outputs.first(projections()), modulus);
    std::vector<Residue> residual(matrix.size());
    for (std::size_t i = 0; values.size() == order + 1 && i <= order; ++i)
      _nmod_vec_scalar_addmul_nmod(residual.data(), &outputs[projections() + (order - i) * residual.size()],
                                   static_cast<slong>(residual.size()), values[i], modulus);
    if (values.size() != order + 1 || std::ranges::any_of(residual, [](Residue x) { return x != 0; }))
      throw CheckError(
          "the recurrence failed its check at a point, and is withheld; please report this input");
    values.insert(values.end(), outputs.last(order).begin(), outputs.end());
    return values;
  }

  void add_primes(const Kernel& kernel, std::size_t last) {
    constexpr std::size_t samples_worth_a_round = 128;
    std::vector<Residue> xs(points);
    std::iota(xs.begin(), xs.end(), first_sample_point);
    Progress progress(options, "evaluating", static_cast<double>((last - primes) * points));
    while (primes < last) {
      const std::size_t group = std::min(last - primes, 1 + (samples_worth_a_round - 1) / points);
      std::vector values(found.size(), std::vector<Residue>(group * points));
      sample(kernel, inputs, primes, group, points, progress, options,
             [&](std::size_t i, nmod_t modulus, const std::vector<Residue>& outputs) {
               for (std::size_t k = 0; const Residue value : checked(outputs, modulus))
                 values[k++][i] = value;
             });
      for (std::size_t j = 0; j < group; ++j) {
        const nmod_t modulus = make_modulus(nth_prime(primes++));
        const Points tree(xs, modulus);
        constexpr std::size_t values_worth_threads = 2'000;
        parallel_for(found.size(), found.size() * points < values_worth_threads ? 1 : thread_count(options),
                     [&](std::size_t k, unsigned /*worker*/) {
                       poll(options);
                       remaindering.lift(found[k],
                                         tree.interpolate(std::span(values[k]).subspan(j * points, points)),
                                         modulus);
                     });
        remaindering.include(modulus);
      }
    }
  }

  Recurrence run() {
    const Circuit circuit = matrix.krylov(projections(), order);
    const std::vector<PolynomialSize> sizes = output_sizes(circuit, inputs, options);
    const auto vectors = std::span(sizes).subspan(projections(), order + 1);
    std::size_t bits = 0;
    for (const PolynomialSize& size : std::span(sizes).subspan(projections())) {
      points = std::max(points, size.degree + 1);
      bits = std::max(bits, size.bits);
    }
    // The degree of an eigenvalue is at most that of the entries of T. A layer has no more nodes than
    // components.
    const std::size_t growth =
        matrix.components * std::max(size_of(inputs.works).degree, size_of(inputs.parameter).degree);
    for (std::size_t i = 0; i <= order; ++i)
      points = std::max(points, i * growth + vectors[order - i].degree + 1);

    const std::unique_ptr<Kernel> kernel = make_replay(circuit);
    found.assign(2 * order + 1, std::vector<Integer>(points));
    Recurrence result{matrix.first};
    for (std::size_t needed = primes_for(bits + prime_bits); primes < needed;) {
      add_primes(*kernel, needed);
      result.denominator.clear();
      for (std::size_t i = 0; i <= order; ++i) {
        const PolynomialSize own = size_of(result.denominator.emplace_back(found[i]));
        needed = std::max(needed, primes_for(own.bits + vectors[order - i].bits + bit_length(order + 1)));
        if (own.degree + vectors[order - i].degree >= points)
          throw CheckError(
              "the recurrence has a higher degree than it can, and is withheld; please report this input");
      }
      // Until D is right its coefficients are as long as the modulus, and ask for far too many primes.
      if (primes < needed) needed = primes + 1 + primes / 8;
    }
    for (const std::vector<Integer>& term : std::span(found).last(order)) result.terms.emplace_back(term);
    return result;
  }

  std::size_t projections() const { return 2 * order + 2; }

  const TransferMatrix& matrix;
  const SymbolicInputs& inputs;
  const Options& options;
  std::size_t order = probe_order();
  std::size_t points = 1;
  std::size_t primes = 0;
  Remaindering remaindering;
  std::vector<std::vector<Integer>> found; ///< The coefficients of D from the highest, and then the sums.
};

} // namespace

Recurrence annihilator(const TransferMatrix& matrix, const SymbolicInputs& inputs, const Options& options) {
  return Annihilation{matrix, inputs, options}.run();
}

} // namespace relpoly
