#include "engines/circuit_engine.hpp"

#include "circuit/balls.hpp"
#include "circuit/expand.hpp"
#include "circuit/matrices.hpp"
#include "decomposition/planner.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <map>

namespace relpoly {
namespace {

/// From tables of this size, the threads share each pass and its memory.
constexpr double states_worth_sharing = 5e5;

/// What the search keeps from round to round.
struct RuleOnCore {
  std::shared_ptr<const Rule> rule;
  std::shared_ptr<const Core> core;
};

struct CircuitPlan {
  std::shared_ptr<const Rule> rule;
  Plan plan;
  bool on_polynomials =
      false; ///< Whether to replay it on whole polynomials or integers, and not on residues.
  bool tiled = false;
  bool unrecorded = false;
};

/// The size of a circuit, before it is recorded.
struct Forecast {
  unsigned width = 0;
  double tables = 0;
  double terms = 0;
  double rows = 0;
  double inner_loops =
      0;               ///< Of pointwise joins, over the last position; those over the one before count twice.
  double recorded = 0; ///< The terms and rows of joins that repeat no earlier one.
  double largest_join = 0;
  double largest_table = 0;
  double alive = 0; ///< The most states at one time.
};

Forecast forecast(const Rule& rule, const Plan& plan) {
  const Graph& graph = rule.graph();
  const Growth growth = rule.growth();
  Forecast result;
  std::vector<double> states(graph.edges.size() + plan.size() + 1);
  std::map<std::tuple<Bag, double, double>, unsigned> repeats;
  double alive = 0;
  walk(graph, plan, rule.pinned(), [&](TableId table, Join parts, const Bag& bag) {
    if (parts.left == no_table) {
      alive += states[table] =
          growth.pointwise ? growth.states[2] : std::max(2.0, growth.labels * growth.labels);
      return;
    }
    const double left = states[parts.left];
    const double right = parts.right == no_table ? 1 : states[parts.right];
    const double terms = growth.pointwise
                             ? growth.states[bag.size]
                             : left * right / std::pow(growth.labels, std::popcount(bag.left & bag.right));
    states[table] = std::min(rule.states(bag), terms);
    result.width =
        std::max(result.width, growth.pointwise ? bag.size - 1U + (bag.size == 0 ? 1 : 0) : bag.kept);
    ++result.tables;
    result.terms += terms;
    result.inner_loops +=
        growth.states[std::max(bag.size - 1, 0)] + 2 * growth.states[std::max(bag.size - 2, 0)];
    result.rows += states[table];
    // Listed states take a few layers to settle, and large lists are not remembered.
    const unsigned before = repeats[{bag, left, right}]++;
    if (!growth.shares_joins || before < (growth.pointwise ? 1 : 3) ||
        std::max(left, right) > growth.remembered_states)
      result.recorded += terms + states[table];
    result.largest_join = std::max(result.largest_join, terms);
    result.largest_table = std::max(result.largest_table, states[table]);
    result.alive = std::max(result.alive, alive += states[table]);
    alive -= left + right;
  });
  return result;
}

bool is_worth_tiling(const Formulation& formulation, const Forecast& size, const Rule& rule) {
  constexpr double replays_of_a_term = 250; // that repay its rewriting
  // Rows of few terms gain from the simpler arithmetic. Others gain only where their tables leave the cache.
  const double fewest_states = formulation.sum.graph.perfect_edges ? 4e4 : 4e5;
  return formulation.sum.invertible && results_of(formulation.sum) == 1 && !rule.growth().pointwise &&
         size.largest_table >= fewest_states &&
         formulation.evaluations * size.terms > replays_of_a_term * size.recorded;
}

Cost cost_of(const Forecast& size, const Rule& rule, const StateSum& sum, bool tiled) {
  constexpr double seconds_a_cached_product = 1.8e-9;
  constexpr double seconds_a_tiled_product = 6e-10;
  constexpr double cached_states = 1e4;
  constexpr double seconds_a_table = 3e-8;
  constexpr double seconds_a_pass = 3e-6;
  constexpr double recording_seconds_a_table = 2e-6;
  constexpr double bytes_a_recorded_term = 6;
  constexpr double bytes_a_table = 100;
  constexpr double bytes_a_hashed_term = 24;
  // A product takes longer as its table falls out of each cache.
  double product = tiled ? seconds_a_tiled_product
                         : seconds_a_cached_product *
                               std::clamp(std::pow(size.largest_table / cached_states, 0.15), 1.0, 2.2);
  constexpr double share_with_wide_vectors = 0.55; // of the time, where one register holds eight lanes
  if (!tiled && native_lanes() >= 8) product *= share_with_wide_vectors;
  const bool each_target = sum.kind == StateSum::Kind::each_target;
  const double copies = sum.gradient ? 3 : each_target ? 1.5 : 1;
  return {copies *
              (size.recorded * rule.recording_seconds_a_term() + recording_seconds_a_table * size.tables),
          copies * ((size.terms + 2 * size.rows) * product + seconds_a_table * size.tables) + seconds_a_pass,
          copies * (bytes_a_recorded_term * size.recorded + bytes_a_table * size.tables) +
              (rule.growth().pointwise ? 0 : bytes_a_hashed_term * size.largest_join),
          8 * (size.alive + (sum.gradient  ? size.rows
                             : each_target ? size.rows / 2
                                           : 0)),
          replay_lanes(),
          !tiled && size.largest_table > states_worth_sharing};
}

Cost unrecorded_cost_of(const Forecast& size) {
  constexpr double seconds_a_product = 6e-10;
  constexpr double seconds_an_inner_loop = 7e-9;
  constexpr double seconds_a_table = 2e-7;
  constexpr double setup_seconds_a_table = 1e-6;
  constexpr double bytes_a_table = 200;
  const double slowdown = native_lanes() >= 8 ? 1 : 1.4; // where eight lanes take several registers
  return {setup_seconds_a_table * size.tables,
          slowdown * (seconds_a_product * size.terms + seconds_an_inner_loop * size.inner_loops) +
              seconds_a_table * size.tables,
          bytes_a_table * size.tables,
          8 * size.alive,
          replay_lanes(),
          size.largest_table > states_worth_sharing};
}

Circuit circuit_of(const StateSum& sum, const Candidate& candidate, const Options& options) {
  const auto& plan = std::any_cast<const CircuitPlan&>(candidate.plan);
  Circuit circuit = plan.rule->record(plan.plan, candidate.work, options);
  return sum.gradient ? gradient(std::move(circuit), options) : circuit;
}

/// The sum with these inputs, over works^divisor.
Polynomial multiplied_out(const Circuit& circuit, const Substitution& substitution, const Options& options) {
  if (substitution.divisor == 0)
    return multiply_out(circuit, [&](std::uint32_t /*weight*/) { return substitution.inputs; }, options);
  // This is the H-vector, which follows from the F-vector. That is as short, and needs no division.
  const std::size_t degree = substitution.bits.size() - 1;
  Polynomial f = multiply_out(
      circuit,
      [&](std::uint32_t /*weight*/) { return SymbolicInputs{substitution.inputs.parameter, {0, 1}, {1}}; },
      options);
  fmpz_poly_reverse(f.flint(), f.flint(), static_cast<slong>(degree + 1));
  f = from_n_vector(std::move(f), degree);
  if (substitution.inputs.fails == Polynomial{1})
    fmpz_poly_reverse(f.flint(), f.flint(), static_cast<slong>(degree + 1));
  return f;
}

/// Enough that the roundings of any circuit stay far below the width that is asked for.
long ball_precision(const Formulation& formulation) {
  return static_cast<long>(formulation.bits.value()) + 64;
}

void price_balls(const Formulation& formulation, Candidate& candidate, const Options& options) {
  constexpr double seconds_a_product = 6e-8;
  constexpr double seconds_a_pair_of_words = 1e-9;
  constexpr double seconds_a_table = 4e-7;
  constexpr double bytes_a_ball = 48;
  constexpr double seconds_worth_exactness = 5e-3; // an exact value that takes so little longer is preferred
  const double words = static_cast<double>(ball_precision(formulation)) / 64;
  const auto tables =
      2 * static_cast<double>(formulation.sum.graph.edges.size() + formulation.sum.graph.kinds.size());
  Estimate& estimate = candidate.estimate;
  estimate.seconds =
      seconds_worth_exactness + candidate.cost.setup_seconds +
      (formulation.sum.gradient ? 3 : 1) *
          (candidate.work * (seconds_a_product + seconds_a_pair_of_words * std::pow(words, 1.7)) +
           tables * seconds_a_table);
  estimate.bytes = program_bytes + candidate.cost.shared_bytes +
                   (candidate.cost.lane_bytes / 8 + tables) * (bytes_a_ball + 8 * words);
  estimate.fits = fits(options, estimate.bytes, estimate.seconds);
}

/// For a gradient, the results are the derivatives by each component's `fails` and `works`.
Answer enclosure_from(const Piece& piece, std::span<const Rational> q, std::span<const Interval> results,
                      bool gradient) {
  const auto clipped = [](const Rational& lower, const Rational& upper) {
    return Interval{std::max<Rational>(lower, 0), std::min<Rational>(upper, 1)};
  };
  if (!gradient) return {.enclosure = clipped(results[0].low, results[0].high)};
  Answer answer{.enclosure = clipped(q[0] * results[0].low + (1 - q[0]) * results[1].low,
                                     q[0] * results[0].high + (1 - q[0]) * results[1].high)};
  const Rational least_slope = piece.graph.is_coherent() ? 0 : -1;
  for (std::size_t e = 0; e < q.size(); ++e) {
    const Interval& failed = results[2 * e + Circuit::fails];
    const Interval& working = results[2 * e + Circuit::works];
    answer.enclosed_slopes.emplace_back(piece.components[e],
                                        Interval{std::max<Rational>(working.low - failed.high, least_slope),
                                                 std::min<Rational>(working.high - failed.low, 1)});
  }
  return answer;
}

} // namespace

Offer CircuitEngine::search(const Formulation& formulation, const Effort& effort,
                            const Options& options) const {
  constexpr double fewest_unrecorded_terms = 1e5;
  const StateSum& sum = formulation.sum;
  if (effort.round == 0) {
    const std::shared_ptr<const Rule> made = rule(formulation);
    *effort.memo = RuleOnCore{made, formulation.core_with(made->pinned())};
  }
  const auto& [states, core] = std::any_cast<const RuleOnCore&>(*effort.memo);
  const Growth growth = states->growth();
  Offer offer;
  if (effort.round == 0) {
    unsigned width = largest_bag - 1;
    while (!std::isfinite(growth.states[width])) --width;
    offer = too_wide(width, growth.states[width]);
  } else {
    for (Proposal& proposal : propose_plans(*core, growth, sum.graph.directed, effort.round - 1, options)) {
      if (sum.weighs_nodes()) proposal.plan = with_node_loops(sum.graph, proposal.plan);
      Forecast size = forecast(*states, proposal.plan);
      // Where edges are perfect, the forecast fits the frontiers of a sweep. Annealing finds the trees that
      // it flatters.
      constexpr double flattery = 3;
      if (growth.share_of_adjacent < 1 && !proposal.is_path)
        for (double* count : {&size.terms, &size.rows, &size.recorded, &size.largest_join})
          *count *= flattery;
      const bool tiled = is_worth_tiling(formulation, size, *states);
      const std::string method =
          core->nodes == 0
              ? "series and parallel reductions"
              : fmt::format("{} over a {} decomposition of width {}, about {:.2g} products a point", name(),
                            proposal.is_path ? "path" : "tree", size.width, size.terms);
      offer.candidates.push_back({.estimate = {.method = method},
                                  .plan = CircuitPlan{states, std::move(proposal.plan), false, tiled},
                                  .cost = cost_of(size, *states, sum, tiled),
                                  .work = size.terms,
                                  .states = size.largest_table});
      if (!growth.may_go_unrecorded || sum.gradient || size.terms < fewest_unrecorded_terms ||
          size.largest_table > std::numeric_limits<std::uint32_t>::max())
        continue;
      Candidate unrecorded = offer.candidates.back();
      std::any_cast<CircuitPlan&>(unrecorded.plan).unrecorded = true;
      unrecorded.cost = unrecorded_cost_of(size);
      offer.candidates.push_back(std::move(unrecorded));
    }
  }
  if (core->nodes > 0 || effort.round == 0) offer.next_seconds = planning_seconds(*core, effort.round);
  return offer;
}

std::unique_ptr<Kernel> CircuitEngine::kernel(const StateSum& sum, const Candidate& candidate,
                                              const Options& options) const {
  const auto& plan = std::any_cast<const CircuitPlan&>(candidate.plan);
  const unsigned threads = candidate.cost.shared ? thread_count(options) : 1;
  if (plan.unrecorded) return plan.rule->unrecorded(plan.plan, threads);
  return make_replay(circuit_of(sum, candidate, options),
                     plan.tiled ? std::optional(sum.graph.components()) : std::nullopt, options, threads);
}

void CircuitEngine::price(const Formulation& formulation, Candidate& candidate,
                          const Options& options) const {
  constexpr double setups_a_replay = 10; // a step on polynomials, against its recording
  constexpr double seconds_a_bit_and_product = 1e-8;
  auto& plan = std::any_cast<CircuitPlan&>(candidate.plan);
  if (plan.on_polynomials) return;
  if (formulation.bits) return price_balls(formulation, candidate, options);
  SumEngine::price(formulation, candidate, options);
  if (plan.unrecorded && formulation.evaluations == 0)
    candidate.rank = Rank::reserve; // variables need a circuit
  if (!formulation.low_degree || plan.unrecorded) return;

  const double bits = formulation.evaluations * prime_bits;
  const double states = std::max(candidate.states, 2.0);
  Estimate other = candidate.estimate;
  other.method += formulation.points.empty() ? ", on whole polynomials" : ", on whole integers";
  const auto replays = static_cast<double>(std::max<std::size_t>(formulation.points.size(), 1));
  other.seconds = replays * setups_a_replay * candidate.cost.setup_seconds +
                  seconds_a_bit_and_product * bits * std::pow(states, 3);
  other.bytes = program_bytes + candidate.cost.shared_bytes + bits * states * states;
  other.fits = fits(options, other.bytes, other.seconds);
  plan.on_polynomials = better(other, candidate.estimate);
  if (plan.on_polynomials) candidate.estimate = std::move(other);
}

Answer CircuitEngine::run(const Instance& instance, const Candidate& candidate,
                          const Options& options) const {
  const Formulation& formulation = *instance.formulation;
  if (const auto* query = instance.asks<RelMultivariate>(); query != nullptr && query->types.empty()) {
    const std::vector<Multivariate> fails = query->failures(std::get<Piece>(instance.problem).components);
    return {.multivariate = expand(circuit_of(formulation.sum, candidate, options), fails,
                                   reliability_parameter(formulation.sum), options)};
  }
  if (const auto* query = instance.asks<RelEnclosure>()) {
    const auto& piece = std::get<Piece>(instance.problem);
    const std::vector<Rational> q = piece.own(*query->q);
    return enclosure_from(piece, q,
                          enclose(circuit_of(formulation.sum, candidate, options), q,
                                  reliability_parameter(formulation.sum), ball_precision(formulation),
                                  options),
                          query->gradient);
  }
  if (!std::any_cast<const CircuitPlan&>(candidate.plan).on_polynomials)
    return SumEngine::run(instance, candidate, options);
  const Circuit circuit = circuit_of(formulation.sum, candidate, options);
  std::vector<std::vector<Integer>> values;
  for (const Point& point : formulation.points) {
    const auto inputs = [&](std::uint32_t w) {
      const auto& [fails, works] = point.weights[w];
      return SymbolicInputs{
          {point.parameter}, Polynomial::monomial(fails, 0), Polynomial::monomial(works, 0)};
    };
    values.push_back({multiply_out(circuit, inputs, options)[0]});
  }
  if (!values.empty()) return answer_from(instance, values);
  std::vector<Polynomial> sums;
  sums.reserve(formulation.substitutions.size());
  for (const Substitution& each : formulation.substitutions)
    sums.push_back(multiplied_out(circuit, each, options));
  return answer_from(instance, std::move(sums), options);
}

} // namespace relpoly
