// Rounds of diagrams with rising budgets. Any budget and any tree give true enclosures, which are
// intersected, so the floating point of this file only decides how long they take.
#include "engines/truncation/truncation.hpp"

#include <relpoly/error.hpp>

#include "algebra/product.hpp"
#include "engines/truncation/ball_value.hpp"
#include "engines/truncation/relevant.hpp"
#include "runtime/control.hpp"

#include <algorithm>
#include <cassert>
#include <chrono>
#include <cmath>
#include <numbers>
#include <utility>

namespace relpoly::truncation {
namespace {

constexpr double usual_step_bits = 6;
constexpr double least_step_bits = 0.5;
constexpr double growth_between_rounds = 3;
/// The last round is made this many times larger than seems needed, so that it is the last.
constexpr double spare_growth = 1.4;
/// A round that outgrows the last this many times is started again, with a shorter step.
constexpr double runaway_growth = 16;
/// Precision beyond the budget, so that rounding is far below what is dropped.
constexpr slong guard_bits = 64;
/// The most that an edge costs, in units. The error of an edge's importance is divided by its bound on q, so
/// that bound is kept from being tiny.
constexpr Cost most_units_for_reliability = 1024;
constexpr Cost most_units_for_importance = 2;
/// To compare trees: the bits of accuracy that twice the states are worth.
constexpr double bits_per_doubling = 3;
/// A tree is given up where it is this many bits behind another.
constexpr double losing_bits = 2;

double bits_of(Cost cost) { return static_cast<double>(cost) / cost_per_bit; }

/// For x > 0, at any magnitude.
double log2_of(const Rational& x) {
  const auto of_integer = [](const Integer& n) {
    long exponent = 0;
    const double mantissa = mpz_get_d_2exp(&exponent, n.get_mpz_t());
    return static_cast<double>(exponent) + std::log2(mantissa);
  };
  return of_integer(x.get_num()) - of_integer(x.get_den());
}

double accurate_bits_of(arb_srcptr ball) {
  const mag_struct* const radius = arb_radref(ball);
  if (mag_is_special(radius) != 0) return -mag_get_d_log2_approx(radius);
  return MAG_BITS - 1 - fmpz_get_d(MAG_EXPREF(radius)) - std::log2(static_cast<double>(MAG_MAN(radius)));
}

void intersect(Enclosure& best, const Enclosure& other) {
  if (other.lower > best.upper || other.upper < best.lower)
    throw CheckError("two proven intervals of one value do not meet");
  if (other.lower > best.lower) best.lower = other.lower;
  if (other.upper < best.upper) best.upper = other.upper;
}

} // namespace

/// What one diagram took and gave.
struct Round {
  double budget_bits = 0;
  double states = 0;
  double accurate_bits = 0; ///< −log₂ of the width of Rel's ball.
  Cost least_dropped = 0;
  slong precision = 0;
  Forecast spent;

  bool is_complete() const { return least_dropped == infinite_cost; }
  double merit() const { return accurate_bits - bits_per_doubling * std::log2(states); }
};

struct Refinement::Rounds {
  Enclosure reliability;
  std::vector<Enclosure> importance;

  std::vector<std::uint32_t> edges; ///< Of the relevant part, which the rest describes.
  Graph sourceless;                 ///< That part, if all its survivors must be connected.
  std::size_t sources = 1;
  std::vector<Rational> q;
  Costs costs;
  std::vector<EliminationTree> trees; ///< The best first.
  Round last;
  double step_bits = 0;
  double log_growth = 0; ///< Of the states, for each bit of the budget.
  double gain = 1;       ///< Of accurate bits, for each bit of the budget.

  /// The bits by which Rel or 1 − Rel falls short of these digits.
  double missing_bits(std::optional<unsigned> digits) const {
    if (!digits || reliability.lower == reliability.upper) return 0;
    const Rational smaller = std::min<Rational>(reliability.upper, 1 - reliability.lower);
    return *digits * std::numbers::ln10 / std::numbers::ln2 +
           log2_of((reliability.upper - reliability.lower) / smaller);
  }

  double longest_step() const { return std::max(usual_step_bits, bits_of(costs.unit())); }

  double needed_step(std::optional<unsigned> digits) const {
    const double spare = std::clamp(std::log(spare_growth) / log_growth, least_step_bits, usual_step_bits);
    return missing_bits(digits) / gain + spare;
  }

  double next_step(std::optional<unsigned> digits) const {
    const bool ends_soon = missing_bits(digits) > 0 && needed_step(digits) < 1.5 * step_bits;
    return ends_soon ? needed_step(digits) : step_bits;
  }

  Forecast forecast(double step) const {
    const double growth = last.is_complete() ? 2 : std::exp(log_growth * step);
    return {last.spent.seconds * growth, last.spent.bytes * growth};
  }

  /// A diagram leaves out the states in which all that may be the source are dead. This bounds their chance,
  /// and its derivative by any one q.
  std::pair<Rational, Rational> no_source(const EliminationTree& tree) const {
    if (sources >= sourceless.nodes) return {0, 0};
    std::vector<Rational> own;
    for (const Bag& bag : std::span(tree.bags).last(sources)) own.push_back(q[bag.component]);
    std::ranges::sort(own);
    const Rational others = product(std::vector<Rational>(own.begin() + 1, own.end()), Rational(1));
    return {others * own.front(), others};
  }

  /// Until that bound is below what the budget drops.
  void add_sources(double budget_bits, const Options& options) {
    const auto too_few = [&](const EliminationTree& tree) {
      const Rational slope = no_source(tree).second;
      return slope != 0 && -log2_of(slope) < budget_bits;
    };
    while (std::ranges::any_of(trees, too_few))
      trees = candidate_trees(sourceless, options, sources += 1 + sources / 2);
  }

  /// Tightens the enclosures with one diagram, unless it has over `most_states`.
  std::optional<Round> run(const EliminationTree& tree, Cost budget, slong least_precision,
                           double most_states, const Options& options) {
    const auto start = std::chrono::steady_clock::now();
    const auto diagram = build_diagram(tree, Labelling::of_reliability(tree.directed), costs, budget, options,
                                       {growth_between_rounds * last.states, most_states});
    if (!diagram) return std::nullopt;
    const bool with_slopes = !importance.empty();
    const auto precision = std::max<slong>(
        {least_precision, 2 * guard_bits, guard_bits + (budget - diagram->least_cofactor) / cost_per_bit});
    BallValue value = ball_value(tree, *diagram, costs, q, with_slopes, precision, options);
    const auto [missing, missing_slope] = no_source(tree);
    const Enclosure found = enclosure_of(value.sum[0], precision);
    intersect(reliability, {found.lower, found.upper + missing});
    for (std::size_t e = 0; with_slopes && e < q.size(); ++e) {
      const Enclosure harm = enclosure_of(value.slopes[e], precision);
      arb_neg(value.slopes[e], value.slopes[e]);
      const Enclosure help = enclosure_of(value.slopes[e], precision);
      intersect(importance[edges[e]],
                {help.lower - harm.upper - missing_slope, help.upper - harm.lower + missing_slope});
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    return Round{
        bits_of(budget),
        diagram->states,
        accurate_bits_of(value.sum[0]),
        diagram->least_dropped,
        precision,
        {seconds.count(), diagram->bytes + (with_slopes ? diagram->states * ball_bytes(precision) : 0)}};
  }

  bool is_telling(const Round& round) const { return 2 * round.states > telling_states(trees.front()); }

  /// Runs every tree that has not lost, and puts the best first.
  std::optional<Round> run_trees(Cost budget, double most_states, const Options& options) {
    std::optional<Round> best = run(trees.front(), budget, 0, most_states, options);
    if (best && !is_telling(*best)) return best;
    double seconds = best ? best->spent.seconds : 0;
    for (std::size_t i = trees.size(); i-- > 1 && !(best && best->is_complete());) {
      auto other =
          run(trees[i], budget, 0, best ? growth_between_rounds * best->states : most_states, options);
      if (other && (!best || other->is_complete() || other->merit() > best->merit())) {
        std::swap(best, other);
        std::swap(trees.front(), trees[i]);
        seconds += best->spent.seconds;
      }
      if (best && (!other || other->merit() + losing_bits < best->merit()))
        trees.erase(trees.begin() + static_cast<std::ptrdiff_t>(i));
    }
    if (best) best->spent.seconds = seconds;
    return best;
  }

  void raise_budget(std::optional<unsigned> digits, const Options& options) {
    const double most_states = runaway_growth * std::max(last.states, telling_states(trees.front()));
    std::optional<Round> round;
    for (double step = next_step(digits); !round; step = step_bits = std::max(least_step_bits, step / 2)) {
      const auto budget = static_cast<Cost>((last.budget_bits + step) * cost_per_bit);
      const bool is_least = step <= least_step_bits || budget <= last.least_dropped;
      add_sources(bits_of(std::max(budget, last.least_dropped)), options);
      round = run_trees(std::max(budget, last.least_dropped), is_least ? HUGE_VAL : most_states, options);
    }
    const double step = round->budget_bits - last.budget_bits;
    if (last.states > 0) {
      log_growth = std::log(std::max(1.0, round->states / last.states)) / step;
      gain = std::clamp((round->accurate_bits - last.accurate_bits) / step, 0.4, 1.0);
    }
    const double longest = std::min(2 * step, longest_step() * (is_telling(*round) ? 1 : 1.5));
    step_bits = std::max(least_step_bits, std::min(longest, std::log(growth_between_rounds) / log_growth));
    last = *round;
  }

  /// Where nothing is dropped, only rounding is left.
  void raise_precision(std::optional<unsigned> digits, const Options& options) {
    const auto more = std::max(last.precision, static_cast<slong>(missing_bits(digits)) + guard_bits);
    const auto budget = static_cast<Cost>(last.budget_bits * cost_per_bit);
    add_sources(static_cast<double>(last.precision + more), options);
    last = *run(trees.front(), budget, last.precision + more, HUGE_VAL, options);
  }
};

Refinement::Refinement(const Graph& graph, std::vector<Rational> q, Of wanted, const Options& options)
    : rounds_(std::make_unique<Rounds>()) {
  assert(q.size() == graph.components());
  Rounds& rounds = *rounds_;
  // A ball never shrinks to a point, so the values 0 and 1 are found from the graph.
  if (const std::optional<bool> works = certain_outcome(graph, q))
    rounds.reliability.lower = rounds.reliability.upper = *works ? 1 : 0;
  if (wanted == Of::importance) rounds.importance.assign(q.size(), {0, 0});
  auto part = relevant_part(graph);
  if (!part) return;
  rounds.edges = std::move(part->edges);
  const Enclosure any_slope{graph.is_coherent() ? 0 : -1, 1};
  for (const std::uint32_t e : rounds.edges) {
    rounds.q.push_back(std::move(q[e]));
    if (wanted == Of::importance) rounds.importance[e] = any_slope;
  }
  if (is_exact()) return;
  rounds.costs = Costs::probabilities(rounds.q, wanted == Of::importance ? most_units_for_importance
                                                                         : most_units_for_reliability);
  // Where q is large, a few bits pay for many failures, and the first round must stay short.
  rounds.step_bits =
      std::max(least_step_bits, std::min(2 * rounds.longest_step(), 3 * bits_of(rounds.costs.unit())));
  rounds.trees = candidate_trees(part->graph, options);
  if (graph.all_pairs()) rounds.sourceless = std::move(part->graph);
}

Refinement::Refinement(Refinement&&) noexcept = default;
Refinement& Refinement::operator=(Refinement&&) noexcept = default;
Refinement::~Refinement() = default;

void Refinement::refine(const Options& options, std::optional<unsigned> digits) {
  if (is_exact()) return;
  if (rounds_->last.is_complete())
    rounds_->raise_precision(digits, options);
  else
    rounds_->raise_budget(digits, options);
}

void Refinement::refine_while(const std::function<bool(const Refinement&)>& go_on, const Options& options,
                              std::optional<unsigned> digits) {
  do refine(options, digits);
  while (go_on(*this) && !is_exact());
}

const Enclosure& Refinement::reliability() const { return rounds_->reliability; }

const std::vector<Enclosure>& Refinement::importance() const { return rounds_->importance; }

bool Refinement::is_exact() const {
  const auto is_point = [](const Enclosure& enclosure) { return enclosure.lower == enclosure.upper; };
  return is_point(reliability()) && std::ranges::all_of(importance(), is_point);
}

bool Refinement::drops_nothing() const { return is_exact() || rounds_->last.is_complete(); }

Forecast Refinement::next_round(std::optional<unsigned> digits) const {
  return is_exact() ? Forecast{} : rounds_->forecast(rounds_->next_step(digits));
}

Forecast Refinement::remaining(unsigned digits) const {
  if (rounds_->missing_bits(digits) <= 0) return {};
  Forecast all = rounds_->forecast(rounds_->needed_step(digits));
  all.seconds *= growth_between_rounds / (growth_between_rounds - 1);
  return all;
}

} // namespace relpoly::truncation
