// The planar engine's candidates and what they cost: a sweep on residues, on floats or on whole polynomials.
#include "engines/planar/planar.hpp"

#include "engines/planar/counts.hpp"
#include "engines/planar/drawing.hpp"
#include "engines/planar/floats.hpp"
#include "engines/sum_engine.hpp"
#include "runtime/control.hpp"
#include "runtime/driver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace relpoly {
namespace {

/// What the search keeps from round to round.
struct Drawings {
  Drawing reduced;
  std::optional<Drawing> whole; ///< For a sweep on whole polynomials.
};

struct PlanarPlan {
  Bundles bundles;
  Sweep sweep;
  std::optional<CountsPlan> counts; ///< Where it ends on whole polynomials.
};

bool has_terminals(const StateSum& sum) { return sum.kind == StateSum::Kind::terminals; }

Cost with_gradient(Cost cost, const Sweep& sweep) {
  cost.pass_seconds *= 5;
  cost.lane_bytes *= 2;
  for (const Sweep::Step& step : sweep.steps)
    if (step.kind == Sweep::Step::Kind::cap) cost.lane_bytes += 8 * step.shape.patterns();
  return cost;
}

Candidate candidate_of(const StateSum& sum, PlanarPlan plan) {
  const Sweep& sweep = plan.sweep;
  const Cost cost = sweep_cost(sweep, plan.bundles);
  Candidate candidate{
      .estimate = {.method = fmt::format(
                       "link patterns on a planar sweep of width {}, about {:.2g} additions a point{}",
                       sweep.widest / 2, sweep.patterns, plan.counts ? ", ending on whole polynomials" : "")},
      .cost = sum.gradient ? with_gradient(cost, sweep) : cost,
      .work = sweep.patterns,
      .states = sweep.largest};
  candidate.plan = std::move(plan);
  return candidate;
}

/// Whole polynomials have no evaluations to save in a checkpoint, or to share with other processes.
bool may_count(const Formulation& formulation, const Options& options) {
  constexpr std::size_t most_edges =
      1500; // a larger network that is in reach is narrow, and stays in the cache
  const StateSum& sum = formulation.sum;
  return sum.kind != StateSum::Kind::potts && !sum.distinct && !formulation.substitutions.empty() &&
         sum.graph.edges.size() <= most_edges && !options.checkpoint && the_cluster() == nullptr;
}

/// From the working states by their working edges.
Polynomial h_vector_of(Polynomial counts, const Graph& graph) {
  fmpz_poly_shift_right(counts.flint(), counts.flint(), graph.nodes - 1);
  return from_n_vector(std::move(counts), graph.edges.size() + 1 - graph.nodes);
}

class Planar final : public SumEngine {
public:
  Planar() : SumEngine("planar", "wide planar networks, with any terminals") {}

  Offer search(const Formulation& formulation, const Effort& effort, const Options& options) const override {
    constexpr std::size_t fewest_edges = 30; // of a core on which it can win more than its search costs
    constexpr double seconds_a_noose_and_edge = 1.6e-6;
    constexpr unsigned most_rounds = 6;
    constexpr double fewest_patterns_to_count = 1e6;
    constexpr double most_relabelled = 4e9; // places are 32 bits wide
    const auto beam_width = [](unsigned round) { return std::size_t{6} << (2 * (round - 1)); };
    Offer offer;
    if (effort.round == 0) {
      std::optional<Drawing> found = reduced_drawing(formulation, options.engine.empty() ? fewest_edges : 0);
      if (!found) return {};
      *effort.memo = Drawings{*std::move(found)};
      offer = too_wide(most_strands / 2, static_cast<double>(link_patterns(most_strands)));
    }
    // Narrow networks are left to the engines whose circuits can also be multiplied out.
    if (effort.best != nullptr && effort.best->is_narrow()) return {};
    auto& [reduced, whole] = std::any_cast<Drawings&>(*effort.memo);
    const auto add = [&](const Drawing& drawing, bool counts) {
      std::optional<Sweep> sweep =
          best_sweep(drawing.medial, drawing.last, beam_width(effort.round), options);
      if (!sweep || (drawing.medial.may_rotate && sweep->largest > most_relabelled) ||
          (formulation.bits && 2.001 * rounding_error(*sweep) > std::exp2(-*formulation.bits)))
        return;
      PlanarPlan plan{drawing.bundles, *std::move(sweep)};
      if (counts) plan.counts.emplace(plan.sweep, plan.bundles, has_terminals(formulation.sum), options);
      if (!counts || std::isfinite(plan.counts->seconds))
        offer.candidates.push_back(candidate_of(formulation.sum, std::move(plan)));
    };
    if (effort.round > 0) add(reduced, false);
    if (effort.round > 0 && !offer.candidates.empty() && may_count(formulation, options) &&
        offer.candidates.front().work > fewest_patterns_to_count) {
      if (!whole) whole = whole_drawing(formulation);
      if (whole) add(*whole, true);
    }
    if (effort.round < most_rounds)
      offer.next_seconds = seconds_a_noose_and_edge * (whole ? 2 : 1) *
                           static_cast<double>((beam_width(effort.round + 1) + 10) * reduced.medial.edges() *
                                               searches(reduced.medial));
    return offer;
  }

  std::unique_ptr<Kernel> kernel(const StateSum& sum, const Candidate& candidate,
                                 const Options& options) const override {
    return make_kernel(transfer_of(
        sum, candidate, sum.gradient ? Transfer::Use::gradient : Transfer::Use::residues, options));
  }

  Answer run(const Instance& instance, const Candidate& candidate, const Options& options) const override {
    const StateSum& sum = instance.formulation->sum;
    if (const auto& plan = std::any_cast<const PlanarPlan&>(candidate.plan); plan.counts) {
      const Polynomial counts = plan.counts->run(plan.sweep, plan.bundles, has_terminals(sum), options);
      return answer_from(instance, {has_terminals(sum) ? counts : h_vector_of(counts, sum.graph)}, options);
    }
    const auto* query = instance.asks<RelEnclosure>();
    if (query == nullptr) return SumEngine::run(instance, candidate, options);
    return {.enclosure = sweep_in_floats(transfer_of(sum, candidate, Transfer::Use::floats, options),
                                         std::get<Piece>(instance.problem).own(*query->q),
                                         reliability_parameter(sum), options)};
  }

private:
  static Transfer transfer_of(const StateSum& sum, const Candidate& candidate, Transfer::Use use,
                              const Options& options) {
    const auto& plan = std::any_cast<const PlanarPlan&>(candidate.plan);
    return {plan.bundles, plan.sweep, has_terminals(sum), use, options};
  }

  void price(const Formulation& formulation, Candidate& candidate, const Options& options) const override {
    constexpr double share_of_a_pass = 0.4; // for floats, of one that has four lanes of residues
    const std::optional<CountsPlan>& counts = std::any_cast<const PlanarPlan&>(candidate.plan).counts;
    if (!formulation.bits && !counts) return SumEngine::price(formulation, candidate, options);
    const Cost& cost = candidate.cost;
    Estimate& estimate = candidate.estimate;
    estimate.seconds = counts ? counts->seconds
                              : cost.setup_seconds +
                                    share_of_a_pass * cost.pass_seconds / std::min(thread_count(options), 4U);
    estimate.bytes = counts ? counts->bytes : program_bytes + cost.shared_bytes + cost.lane_bytes;
    estimate.fits = fits(options, estimate.bytes, estimate.seconds);
  }
};

} // namespace

const Engine& planar_engine() { return the<Planar>(); }

} // namespace relpoly
