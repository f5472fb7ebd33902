// The public functions for the Bonferroni bounds: they settle the method, the family and the order, and add
// the terms up.
#include <relpoly/cross_check.hpp>
#include <relpoly/error.hpp>

#include "api/count_bounds.hpp"
#include "api/deepen.hpp"
#include "api/partial_sums.hpp"
#include "lattice/families.hpp"
#include "model/structure.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"
#include "solve/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace relpoly {
namespace {

void note_if_disconnected(const Connection& connection, const Options& options) {
  const auto& nodes = connection.network.nodes;
  if (Node missed = 0; !connection.all_pairs && !reaches_targets(whole(connection).graph, &missed))
    note(options,
         fmt::format(
             "Rel is 0, as node {} is not connected to node {}; the bounds are those of the network as given",
             nodes[connection.source].id, nodes[missed].id));
}

/// For a structure that is not plain.
bool has_ordered_mincuts(const Structure& structure) {
  const auto* connection = std::get_if<Connection>(&structure);
  if (connection == nullptr) return std::get<KOutOfN>(structure).consecutive == KOutOfN::Consecutive::line;
  return !connection->all_pairs && proper_targets(*connection).size() <= 1;
}

/// Only the improved method takes all cuts, and sets that have no order or are excluded make a tube.
std::pair<Method, Family> method_and_family(const Structure& structure, const BoundsRequest& request,
                                            const Options& options) {
  const Family family = request.family.value_or(usual_family(structure));
  if (family == Family::cuts && !is_plain(structure))
    ordered_family(structure, family, options); // which says why not
  if (!request.excluded.empty()) {
    if (request.method == Method::classical)
      throw InputError(fmt::format("the classical bounds exclude nothing; drop {}, or use {}",
                                   setting("exclude"), setting("method", "tube")));
    return {Method::tube, family};
  }
  if (request.method != Method::improved)
    return {request.method, family == Family::cuts ? Family::mincuts : family};
  const auto* system = std::get_if<System>(&structure);
  if (is_plain(structure) ? system == nullptr || family == Family::cuts ||
                                (system->order && family == usual_family(structure))
                          : family == Family::mincuts && has_ordered_mincuts(structure))
    return {Method::improved, family};
  note(options, "these sets have no partial order, so the improved bounds are those of the tube");
  return {Method::tube, family};
}

/// The order of the chains of all cuts: that of the query, or else the highest that is quick.
std::size_t order_of_all_cuts(const Structure& structure, BonferroniTerms query, const Options& options) {
  constexpr double seconds_of_a_dear_order = 0.2; // past it, even the plans for the estimates are not quick
  constexpr std::size_t most_nodes_listed = 21;
  const Network& network = std::get<Connection>(structure).network;
  const std::size_t height = std::max<std::size_t>(network.nodes.size() - 1, 1);
  const std::optional<std::size_t> asked = query.order;
  std::size_t dear = height;
  const auto cost = [&](std::size_t order) {
    const std::size_t terms = std::min(network.edges.size(), query.degree.value_or(network.edges.size()));
    const double digits =
        static_cast<double>(order * terms * (query.degree ? terms : height)) * std::log10(order + 1) / 2;
    // An estimate makes a plan, so none is asked for where the answer could change nothing.
    if (asked || !OrderCost{0, 0, digits}.quick()) return OrderCost{0, 0, digits};
    if (order > dear && height >= most_nodes_listed) return OrderCost{HUGE_VAL};
    query.order = order;
    const Estimate estimate = strategy_for({&structure, query}, options).estimate;
    if (estimate.seconds > seconds_of_a_dear_order) dear = std::min(dear, order);
    return OrderCost{estimate.seconds, estimate.bytes, digits};
  };
  // A chain has no more cuts than its union has edges, so higher orders would repeat a series.
  const std::size_t last = asked ? height : std::clamp<std::size_t>(query.degree.value_or(height), 1, height);
  return affordable_order(asked, last, cost, try_lower_order() + ", or a smaller part of the network",
                          options);
}

/// The number of minimal cutsets between two terminals, or a bound on it where they are not worth counting.
double count_of_bonds(const Piece& piece, const BonferroniTerms& query, const Options& options) {
  constexpr double few = 256;
  constexpr double most_seconds = 1;
  const double most = std::exp2(std::min(piece.graph.nodes - 2.0, 200.0));
  if (most <= few || query.order == 1 || query.degree) return most;
  const Failures one(std::ranges::max(piece.components) + 1, 1);
  const Options plain{options.threads,  options.max_memory, options.deadline, {}, {}, {},
                      options.progress, options.cancelled};
  const Strategy count = strategy_for({piece, BondSums{1, true, &one}}, plain);
  return count.estimate.fits && count.estimate.seconds <= most_seconds
             ? run(count, plain).values.at(0).get_d()
             : most;
}

/// The order of the sums over minimal cutsets that are too many to list: the highest that is quick.
std::size_t order_of_bonds(const Structure& structure, BonferroniTerms query, const Options& options) {
  constexpr std::size_t highest = 4;
  for (query.order = 2; query.order <= highest; ++*query.order)
    if (const Estimate next = strategy_for({&structure, query}, options).estimate;
        !next.fits || !OrderCost{next.seconds}.quick())
      break;
  return query.order.value() - 1;
}

/// Settles the order where no engine would find its own.
void settle(BonferroniTerms& query, const Structure& structure, bool lists, const Options& options) {
  constexpr double most_sets_listed = 1.5e6;
  const auto* connection = std::get_if<Connection>(&structure);
  if (connection == nullptr) return;
  if (query.chains_of_all_cuts()) {
    if (options.engine.empty() || !choose({&structure, query}, {}, options))
      query.order = order_of_all_cuts(structure, query, options);
    return;
  }
  const bool by_bonds = query.family == Family::mincuts && query.method != Method::tube && !query.unions;
  const std::optional<Piece> piece = by_bonds ? piece_for_bonds(*connection) : std::nullopt;
  if (!piece || (!options.engine.empty() && choose({&structure, query}, {}, options))) return;
  query.most_sets = count_of_bonds(*piece, query, options);
  if (query.order || query.degree) return;
  if (lists && options.engine.empty() && query.most_sets <= most_sets_listed)
    query.most_sets = HUGE_VAL; // the list finds its own last quick order
  else
    query.order = order_of_bonds(structure, query, options);
}

struct BoundsJob {
  /// With `lists` false, where a list of the family has proved too long.
  std::vector<Bound> solve(std::optional<std::size_t> degree, const Options& options, bool lists = true,
                           DeepeningStep* step = nullptr) const {
    constexpr double most_seconds_unasked = 60;
    BonferroniTerms query{method,
                          family,
                          request.order,
                          degree ? std::span<const Failures>() : points,
                          request.multivariate.has_value(),
                          request.excluded,
                          degree};
    if (degree && !request.truncate) query.order = 2; // one bound on each side
    settle(query, structure, lists, options);
    const Strategy strategy = strategy_for({&structure, query}, options);
    const std::size_t order = query.order.value_or(1);
    require_fit(
        strategy,
        order == all_orders ? "the bound of the last order" : fmt::format("the bound of order {}", order),
        order > 1 ? try_lower_order() : "try leading terms, with " + setting("truncate", "max"), options);
    if (step != nullptr) step->approve(strategy, options);
    if (may_truncate() && !degree && !options.deadline && strategy.estimate.seconds > most_seconds_unasked)
      throw LimitError("the bound of order 1 needs an estimated " +
                       format_seconds(strategy.estimate.seconds));
    Answer answer;
    if (engines != nullptr)
      std::tie(answer, *engines) = run_checked(strategy, options);
    else
      answer = run(strategy, options);
    const bool stopped = !answer.terms.complete && !request.order && !degree;
    std::vector<Bound> rows =
        partial_sums(structure, query, std::move(answer.terms), degree ? BoundsRequest{} : request, options);
    if (stopped) note_stopped_at(rows.back().order, options);
    return rows;
  }

  bool may_truncate() const {
    return request.truncate_if_needed && !request.order && !request.multivariate &&
           request.excluded.empty() && family != Family::paths && engines == nullptr &&
           std::holds_alternative<Connection>(structure);
  }

  std::vector<Bound> deepest(double seconds, const Options& options) const {
    return deepened(component_count(structure), seconds, options,
                    [&](std::size_t degree, DeepeningStep* step, const Options& limits) {
                      return solve(degree, limits, true, step);
                    });
  }

  std::vector<Bound> whole_or_leading(const Options& options) const {
    constexpr double usual_seconds = 3;
    constexpr double seconds_past_deadline = 0.2;
    const auto* connection = std::get_if<Connection>(&structure);
    const bool has_bonds = !request.order && family == Family::mincuts && options.engine.empty() &&
                           connection != nullptr && piece_for_bonds(*connection);
    for (bool lists = true;; lists = false) {
      try {
        return solve(std::nullopt, options, lists);
      } catch (const LimitError&) {
        if (lists && has_bonds && seconds_limit(options) > 0) continue;
        if (!may_truncate() || !options.engine.empty()) throw;
        try {
          std::vector<Bound> rows = deepest(
              std::clamp(0.9 * seconds_limit(options), seconds_past_deadline, usual_seconds), options);
          note(options, fmt::format("no whole bound is in reach, so these are the leading terms, up to "
                                    "q^{}{}; {} and {} ask for others",
                                    rows.front().degree.value(),
                                    request.cases.empty() ? "" : ", and they have no values",
                                    setting("order"), setting("truncate")));
          return rows;
        } catch (const LimitError&) { // NOLINT(bugprone-empty-catch): the first refusal says more
        }
        throw;
      }
    }
  }

  const Structure& structure;
  const BoundsRequest& request;
  Method method;
  Family family;
  std::vector<Failures> points;
  EnginePair* engines; ///< For a cross-check.
};

std::vector<Bound> solved_bounds(const Structure& structure, const BoundsRequest& request,
                                 EnginePair* engines, const Options& options) {
  validate(structure);
  require_coherent(structure, "a bound");
  for (const Failures& q : request.cases) validate(structure, q);
  if (request.method == Method::kruskal_katona || request.method == Method::ball_provan) {
    if (engines != nullptr)
      throw InputError("these bounds have no second engine; leave out " + setting("cross-check"));
    return count_bounds(structure, request, options);
  }
  if (request.order == 0) throw InputError("the order of a bound is at least 1");
  if (request.truncate && (request.multivariate || !request.cases.empty()))
    throw InputError("the leading terms of a bound have one variable, and no value; leave out " +
                     setting("truncate"));
  const auto [method, family] = method_and_family(structure, request, options);
  BoundsJob job{structure, request, method, family, {}, engines};
  for (const Failures& q : request.cases) {
    if (is_uniform_case(q)) continue;
    job.points.push_back(q);
    if (family == Family::paths)
      for (Rational& x : job.points.back()) x = 1 - x;
  }
  if (const auto* connection = std::get_if<Connection>(&structure))
    note_if_disconnected(*connection, options);
  if (!request.truncate) return job.whole_or_leading(options);
  return request.truncate == highest_degree ? job.deepest(seconds_to_fill(options), options)
                                            : job.solve(request.truncate, options);
}

} // namespace

std::vector<Bound> bounds(const Structure& structure, const BoundsRequest& request, const Options& options) {
  return solved_bounds(structure, request, nullptr, options);
}

std::pair<std::vector<Bound>, EnginePair>
checked_bounds(const Structure& structure, const BoundsRequest& request, const Options& options) {
  EnginePair engines;
  std::vector<Bound> series = solved_bounds(structure, request, &engines, options);
  return {std::move(series), std::move(engines)};
}

} // namespace relpoly
