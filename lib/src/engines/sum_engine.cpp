#include "engines/sum_engine.hpp"

#include "arithmetic/rebuild.hpp"
#include "graph/sum_text.hpp"
#include "runtime/control.hpp"
#include "runtime/driver.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

/// Which of several results an evaluation belongs to, when theirs are numbered one after the other.
class Numbering {
public:
  void add(std::size_t evaluations) { starts_.push_back(size() + evaluations); }
  std::size_t size() const { return starts_.back(); }
  std::size_t start(std::size_t result) const { return starts_[result]; }
  std::size_t result(std::size_t evaluation) const {
    return std::ranges::upper_bound(starts_, evaluation) - starts_.begin() - 1;
  }

private:
  std::vector<std::size_t> starts_{0};
};

/// The primes of a point and a spare one. The subset engine divides by each `fails` and by its sum with
/// `works`, so none divides one of those that is not zero.
std::vector<Residue> primes_of(const Point& point) {
  std::vector<Residue> primes;
  for (std::size_t index = 0; primes.size() <= primes_for(point.bits); ++index) {
    const Residue prime = nth_prime(index);
    const auto divides = [&](const Integer& x) {
      return x != 0 && mpz_divisible_ui_p(x.get_mpz_t(), prime) != 0;
    };
    const auto vanishes = [&](const Point::Weight& w) {
      return divides(w.fails) || divides(w.fails + w.works);
    };
    if (std::ranges::none_of(point.weights, vanishes)) primes.push_back(prime);
  }
  return primes;
}

/// A candidate at work on its sum.
struct Evaluator {
  Residues residues(std::size_t count, Bind bind) const {
    const auto kernel = [&] { return engine.kernel(sum, candidate, for_share(options, 0, made)); };
    const auto text = [&] {
      return fmt::format("{} {} {:d} {:d} {} {} {}", sum_text(sum), sum.colours, sum.distinct, sum.invertible,
                         engine.name(), candidate.round, candidate.index);
    };
    return evaluate({kernel, candidate.cost, count, std::move(bind), [&] { return sum_text(sum); }, text},
                    for_share(options, made, evaluated));
  }

  std::vector<Polynomial> polynomials(std::span<const Substitution> substitutions) const {
    const bool may_pack = !options.checkpoint; // which must find the points that it has saved
    std::vector<Interpolation> samples;
    Numbering numbering;
    for (const Substitution& each : substitutions)
      numbering.add(samples.emplace_back(each.bits, may_pack).size());
    std::vector<Residue> inverses(numbering.size());
    const Residues found = residues(numbering.size(), [&](std::size_t evaluation, Lane& lane) {
      const std::size_t i = numbering.result(evaluation);
      const Interpolation::Sample sample = samples[i][evaluation - numbering.start(i)];
      const auto at = [&](const Polynomial& f) {
        return fmpz_poly_evaluate_mod(f.flint(), sample.point, sample.prime);
      };
      const auto& [parameter, fails, works] = substitutions[i].inputs;
      lane.modulus = make_modulus(sample.prime);
      lane.parameter = at(parameter);
      const Weight weight{at(fails), at(works)};
      const auto works_to = [&](std::size_t exponent) {
        return nmod_pow_ui(weight.works, exponent, lane.modulus);
      };
      lane.weights.assign(substitutions[i].exponents.empty() ? 1 : 0, weight);
      for (const std::size_t exponent : substitutions[i].exponents)
        lane.weights.push_back({weight.fails, works_to(exponent)});
      inverses[evaluation] = nmod_inv(works_to(substitutions[i].divisor), lane.modulus);
    });

    std::vector<Polynomial> results;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      std::vector values(results_of(sum), std::vector<Residue>(samples[i].size()));
      for (std::size_t j = 0, evaluation = numbering.start(i); j < samples[i].size(); ++j, ++evaluation) {
        const nmod_t modulus = make_modulus(samples[i][j].prime);
        for (std::size_t result = 0; result < values.size(); ++result)
          values[result][j] = nmod_mul(found[evaluation].at(result), inverses[evaluation], modulus);
      }
      std::ranges::move(samples[i].rebuild(values, rebuilding(i, samples.size())),
                        std::back_inserter(results));
    }
    return results;
  }

  std::vector<std::vector<Integer>> integers(std::span<const Point> points) const {
    std::vector<std::vector<Residue>> primes;
    Numbering numbering;
    for (const Point& point : points) {
      poll(options);
      numbering.add(primes.emplace_back(primes_of(point)).size());
    }
    const Residues found = residues(numbering.size(), [&](std::size_t evaluation, Lane& lane) {
      const std::size_t i = numbering.result(evaluation);
      lane.modulus = make_modulus(primes[i][evaluation - numbering.start(i)]);
      lane.parameter = points[i].parameter;
      lane.weights.clear();
      for (const auto& [fails, works] : points[i].weights)
        lane.weights.push_back({residue(fails, lane.modulus), residue(works, lane.modulus)});
    });
    std::vector<std::vector<Integer>> results;
    results.reserve(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      results.push_back(rebuild_integers(
          primes[i], std::span(found).subspan(numbering.start(i), primes[i].size()), options));
    return results;
  }

  Options rebuilding(std::size_t result, std::size_t results) const {
    const auto share = [&](std::size_t i) {
      return evaluated + (1 - evaluated) * static_cast<double>(i) / static_cast<double>(results);
    };
    return for_share(options, share(result), share(result + 1));
  }

  const SumEngine& engine;
  const StateSum& sum;
  const Candidate& candidate;
  const Options& options;
  // The shares of the time after which the kernel is made, and all is evaluated.
  double made;
  double evaluated;
};

} // namespace

Offer SumEngine::propose(const Instance& instance, const Effort& effort, const Options& options) const {
  const auto* several = instance.asks<RelMultivariate>();
  if (!instance.formulation || (several != nullptr && several->types.empty() && !is_symbolic())) return {};
  Offer offer = search(*instance.formulation, effort, options);
  for (Candidate& candidate : offer.candidates)
    if (candidate.rank == Rank::estimated) price(*instance.formulation, candidate, options);
  return offer;
}

void SumEngine::refine(const Instance& instance, Candidate& candidate, const Options& options) const {
  constexpr double fewest_seconds = 0.02;
  constexpr double share_for_bounds = 0.03;
  if (!candidate.estimate.fits || candidate.estimate.seconds < fewest_seconds) return;
  instance.formulation->sharpen(share_for_bounds * candidate.estimate.seconds);
  price(*instance.formulation, candidate, options);
}

Answer SumEngine::run(const Instance& instance, const Candidate& candidate, const Options& options) const {
  const Formulation& formulation = *instance.formulation;
  const double seconds = std::max(candidate.estimate.seconds, 1e-9);
  const double evaluated = std::clamp(1 - formulation.rebuilding_seconds / seconds, 0.0, 1.0);
  const Evaluator evaluator{*this,
                            formulation.sum,
                            candidate,
                            options,
                            std::min(candidate.cost.setup_seconds / seconds, evaluated / 2),
                            evaluated};
  if (formulation.substitutions.empty()) return answer_from(instance, evaluator.integers(formulation.points));
  return answer_from(instance, evaluator.polynomials(formulation.substitutions), options);
}

void SumEngine::price(const Formulation& formulation, Candidate& candidate, const Options& options) const {
  const Parallelism parallelism =
      parallelism_for(candidate.cost, std::max(formulation.evaluations, 1.0), options);
  Estimate& estimate = candidate.estimate;
  estimate.seconds = parallelism.seconds + formulation.rebuilding_seconds;
  estimate.bytes = parallelism.bytes + formulation.rebuilding_bytes;
  estimate.fits = fits(options, estimate.bytes, estimate.seconds);
}

Offer SumEngine::too_wide(unsigned width, double states) const {
  constexpr double seconds_a_state = 1e-8;
  constexpr double bytes_a_state = 100;
  constexpr double fewest_seconds = 1e9;
  constexpr double fewest_bytes = 1e15;
  return {{{{{},
             fmt::format("{} over a decomposition of width over {}", name(), width),
             std::max(seconds_a_state * states, fewest_seconds),
             std::max(bytes_a_state * states, fewest_bytes),
             false},
            Rank::unforeseen}}};
}

} // namespace relpoly
