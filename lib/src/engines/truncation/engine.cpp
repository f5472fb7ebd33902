// The queries that truncation answers: the series of Rel and of the bounds, and intervals that tighten in
// rounds.
#include "engines/truncation/engine.hpp"

#include <relpoly/error.hpp>

#include "engines/engine.hpp"
#include "engines/truncation/truncation.hpp"
#include "lattice/families.hpp"
#include "model/structure.hpp"
#include "query/enclosure.hpp"
#include "query/tuples.hpp"
#include "runtime/control.hpp"
#include "runtime/deadlines.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <chrono>
#include <memory>

namespace relpoly {
namespace {

using truncation::Refinement;

std::vector<Polynomial> chain_series(const Graph& graph, const ChainSums& query, std::size_t degree,
                                     const Options& options) {
  std::vector<Polynomial> terms{Polynomial{1}};
  for (unsigned j = 1; j <= query.order; ++j)
    terms.push_back(graph.all_terminal() ? truncation::colouring_series(graph, j + 1, degree, options)
                                         : truncation::level_series(graph, j, degree, options));
  return alternating_sums(terms, graph.all_terminal() ? 1 : 0, options);
}

/// A set with more components than the degree is in no term that counts.
BoundTerms mincut_series(const Connection& connection, const BonferroniTerms& query, std::size_t degree,
                         const Options& options) {
  const std::size_t components = component_count(connection);
  degree = std::min(degree, components);
  // No cutset within the degree has all copies of a perfect arc.
  const Piece all =
      is_plain(connection) ? whole(connection) : with_split_nodes(whole(connection), degree + 1);
  constexpr std::size_t usual_order = 4;
  BoundTerms sum;
  if (query.method == Method::improved) {
    // A chain has no more cutsets than its union has edges, unless one is empty.
    const auto longest = static_cast<unsigned>(std::clamp<std::size_t>(
        std::min(degree, all.components.size()), 1, query.order.value_or(usual_order)));
    for (Polynomial& term :
         faces_from_tuples(truncation::mincut_chain_series(all.graph, longest, degree, options), true))
      sum.terms.push_back({std::move(term)});
  } else {
    std::vector<std::vector<Component>> cutsets = truncation::small_cutsets(all.graph, degree, options);
    for (std::vector<Component>& cutset : cutsets)
      for (Component& e : cutset) e = all.components[e];
    sum = listed_terms(ordered_cutsets(connection, cutsets, options), query.method, query.wanted(), options);
  }
  // Larger cutsets may make larger faces, so nothing is known to be complete.
  sum.terms.resize(
      std::max(sum.terms.size(), query.order == all_orders
                                     ? 1
                                     : std::min(query.order.value_or(1),
                                                is_plain(connection) ? all.components.size() : components)));
  return {std::move(sum.terms), false, true};
}

/// The rounds of one enclosure, which go on from query to query.
class Rounds {
public:
  Rounds(const Instance& instance, const Options& options) : query_(*instance.asks<RelEnclosure>()) {
    if (!query_.best->memo.has_value()) {
      const Piece all = whole(*instance.given<Connection>());
      const auto wanted = query_.gradient ? Refinement::Of::importance : Refinement::Of::reliability;
      query_.best->memo =
          std::make_shared<State>(State{{all.graph, all.own(*query_.q), wanted, options}, all.components});
    }
    state_ = std::any_cast<const std::shared_ptr<State>&>(query_.best->memo).get();
  }

  /// Of Rel. An importance has the error of Rel over a probability, so it takes some more.
  unsigned digits() const { return query_.digits + state_->spare_digits; }
  /// Until a first digit is known, the rounds give no hint of the end, and may be far from it.
  bool foreseeable() const {
    const auto& [lower, upper] = state_->refinement.reliability();
    return 10 * (upper - lower) < std::min<Rational>(upper, 1 - lower);
  }
  truncation::Forecast remaining() const {
    constexpr double unforeseen_factor = 200;
    truncation::Forecast cost = state_->refinement.remaining(digits());
    cost.seconds = std::max(cost.seconds,
                            foreseeable() ? next_seconds() : unforeseen_factor * (spent() + next_seconds()));
    return cost;
  }
  bool done() const { return query_.best->has(query_.digits); }
  double spent() const { return state_->seconds; }
  double next_seconds() const { return state_->refinement.next_round(digits()).seconds; }

  void advance(const Options& options) {
    const auto start = std::chrono::steady_clock::now();
    const auto charge = [&] {
      state_->seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    try {
      state_->refinement.refine(options, digits());
    } catch (const Error&) {
      charge();
      throw;
    }
    charge();
    query_.best->intersect(answer());
    const auto& [lower, upper] = state_->refinement.reliability();
    if (!done() && (upper - lower) * power(10, digits()) <= std::min<Rational>(upper, 1 - lower))
      ++state_->spare_digits;
  }

  Answer answer() const {
    const auto& [lower, upper] = state_->refinement.reliability();
    Answer found{.enclosure = Interval{lower, upper}};
    for (std::size_t e = 0; query_.gradient && e < state_->components.size(); ++e) {
      const truncation::Enclosure& slope = state_->refinement.importance().at(e);
      found.enclosed_slopes.emplace_back(state_->components[e], Interval{slope.lower, slope.upper});
    }
    return found;
  }

private:
  struct State {
    Refinement refinement;
    std::vector<Component> components;
    double seconds = 0;
    unsigned spare_digits = 0;
  };

  const RelEnclosure& query_;
  State* state_;
};

class Truncation final : public Engine {
public:
  Truncation()
      : Engine("truncation",
               "leading coefficients and intervals of wide networks, where few edges fail together") {}

  bool is_general() const override { return true; }

  Offer propose(const Instance& instance, const Effort& effort, const Options& options) const override {
    const auto* piece = std::get_if<Piece>(&instance.problem);
    const auto* connection = instance.given<Connection>();
    if (piece != nullptr ? piece->graph.directed && piece->graph.all_pairs()
                         : connection != nullptr && connection->network.directed && connection->all_pairs)
      return {};
    if (connection != nullptr && instance.asks<RelEnclosure>() != nullptr)
      return propose_interval(instance, effort, options);
    if (const auto* terms = instance.asks<BonferroniTerms>()) return propose_mincuts(instance, *terms);
    constexpr double first_seconds = 1e-3;
    const auto* series = instance.asks<RelSeries>();
    const auto* chains = instance.asks<ChainSums>();
    const std::optional<std::size_t> degree = series != nullptr   ? series->degree
                                              : chains != nullptr ? chains->degree
                                                                  : std::nullopt;
    // Where nodes fail, no other engine can check a sparse network.
    if (piece != nullptr && !degree && !instance.is_plain() && follows_from_polynomial(instance))
      return only("a sweep of the labellings of each frontier", 0, 0, Rank::reserve);
    if (piece == nullptr || !degree) return {};
    const std::string method = fmt::format("a sweep of the states that at most {} failures explain", *degree);
    const bool whole = *degree >= piece->components.size() && instance.is_plain() &&
                       options.engine.empty(); // a job for the exact engines
    if (whole) return beyond_reach(method);
    if (effort.round == 0)
      return {only(method, 0, 0, Rank::reserve).candidates,
              *degree < piece->components.size() || instance.is_plain() ? first_seconds : HUGE_VAL};
    const truncation::PlannedSeries plan(piece->graph, std::min(*degree, piece->components.size()), options);
    const auto [seconds, bytes] = plan.forecast();
    return {{{{{}, method, seconds * (chains != nullptr ? chains->order : 1), program_bytes + bytes},
              Rank::estimated,
              plan}}};
  }

  Answer run(const Instance& instance, const Candidate& candidate, const Options& options) const override {
    if (instance.asks<RelEnclosure>() != nullptr) {
      // It returns for a new choice once its forecast has proved far too low.
      Rounds rounds(instance, options);
      const double patience = rounds.spent() + 2 * candidate.estimate.seconds;
      do rounds.advance(options);
      while (!rounds.done() && rounds.foreseeable() && rounds.spent() + rounds.next_seconds() <= patience);
      return rounds.answer();
    }
    if (const auto* terms = instance.asks<BonferroniTerms>())
      return {.terms = mincut_series(*instance.given<Connection>(), *terms, terms->degree.value(), options)};
    const Graph& graph = std::get<Piece>(instance.problem).graph;
    const auto capped = [&](std::size_t degree) { return std::min(degree, graph.edges.size()); };
    if (const auto* chains = instance.asks<ChainSums>())
      return {chain_series(graph, *chains, capped(chains->degree.value()), options)};
    // The candidate of round 0 has no plan.
    const auto* plan = std::any_cast<truncation::PlannedSeries>(&candidate.plan);
    const auto* series = instance.asks<RelSeries>();
    return from_polynomial(instance,
                           plan != nullptr
                               ? plan->run(options)
                               : truncation::reliability_series(
                                     graph, series != nullptr ? series->degree : graph.components(), options),
                           options);
  }

private:
  /// The search is to start, since the first rounds tell how long the others will take.
  static Offer propose_interval(const Instance& instance, const Effort& effort, const Options& options) {
    constexpr std::size_t most_edges_of_a_small_network = 64; // whose exact value is as quick
    constexpr double trial_seconds = 0.03;
    constexpr double trial_seconds_an_edge = 5e-5;
    const std::string method = "a sweep that drops unlikely states, and bounds what they held";
    const bool small =
        options.engine.empty() && instance.network()->edges.size() <= most_edges_of_a_small_network;
    if (effort.round == 0)
      return {only(method, 0, 0, Rank::reserve).candidates, small ? HUGE_VAL : trial_seconds};
    Rounds rounds(instance, options);
    // A round may run far past its forecast, which must not delay a rival that is quick.
    const double most_seconds =
        3 * trial_seconds + trial_seconds_an_edge * static_cast<double>(instance.network()->edges.size());
    Options trial = options;
    trial.deadline = in_seconds(std::min(most_seconds, seconds_limit(options)));
    try {
      while (!rounds.done() && rounds.spent() + rounds.next_seconds() < trial_seconds) rounds.advance(trial);
    } catch (const LimitError&) {
      poll(options);
    }
    if (rounds.done()) return only(method, 0, program_bytes, Rank::conclusive);
    const truncation::Forecast cost = rounds.remaining();
    return only(method, cost.seconds, program_bytes + cost.bytes);
  }

  static Offer propose_mincuts(const Instance& instance, const BonferroniTerms& query) {
    // The number of small cutsets cannot be foreseen. A quick whole polynomial is better, as it counts its
    // sets.
    constexpr double guessed_seconds = 1;
    constexpr double usual_degree = 10;
    const auto* connection = instance.given<Connection>();
    if (connection == nullptr || !query.degree || query.family != Family::mincuts || !query.excluded.empty())
      return {};
    const Node targets = whole(*connection).graph.targets();
    if (targets == 0 || (query.method == Method::improved && targets > 1)) return {};
    if (!instance.is_plain() && static_cast<double>(*query.degree) > 4 * usual_degree) return {};
    return only(fmt::format("the minimal cutsets of at most {} components", *query.degree),
                guessed_seconds *
                    std::exp2(std::clamp(static_cast<double>(*query.degree) - usual_degree, 0.0, 10.0)),
                program_bytes);
  }
};

} // namespace

const Engine& truncation_engine() { return the<Truncation>(); }

} // namespace relpoly
