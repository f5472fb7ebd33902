#include "api/count_bounds.hpp"

#include <relpoly/bases.hpp>
#include <relpoly/error.hpp>
#include <relpoly/series.hpp>

#include "algebra/integers.hpp"
#include "algebra/shadows.hpp"
#include "graph/graph.hpp"
#include "graph/trees.hpp"
#include "model/structure.hpp"
#include "query/formulation.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace relpoly {
namespace {

/// No state works with fewer than `fewest` components, and at least `count` work with `size` of them. Where
/// the two sizes are equal, the count is exact.
struct SmallestStates {
  std::size_t fewest = 0;
  std::size_t size = 0;
  Integer count = 0;
};

SmallestStates smallest_states(const Connection& connection, const Options& options) {
  const Graph graph = whole(connection).graph;
  if (graph.targets() + 1 == graph.nodes) {
    if (const std::optional<Integer> trees = spanning_trees(connection.network, graph.source, options))
      return {graph.targets(), graph.targets(), *trees};
    throw LimitError("the spanning trees of this network are too slow to count");
  }
  const Search search(graph.nodes, graph.edges, std::array{graph.source},
                      graph.directed ? Search::Along::arcs : Search::Along::edges);
  const auto parent = [&](Node node) {
    return graph.edges[search.arrival[node]].from ^ graph.edges[search.arrival[node]].to ^ node;
  };
  std::vector<std::size_t> distance(graph.nodes);
  for (const Node node : std::span(search.order).subspan(1)) distance[node] = distance[parent(node)] + 1;
  std::vector<Edge> arcs; // those of shortest paths
  for (const auto [u, v] : graph.edges) {
    if (search.reached[u] && distance[v] == distance[u] + 1) arcs.push_back({u, v});
    if (!graph.directed && distance[u] == distance[v] + 1) arcs.push_back({v, u});
  }
  std::ranges::sort(arcs, {}, [&](Edge arc) { return distance[arc.from]; });
  std::vector<Integer> paths(graph.nodes);
  paths[graph.source] = 1;
  for (const auto [u, v] : arcs) paths[v] += paths[u];

  SmallestStates states{graph.targets(), 0, 1};
  std::vector<bool> in_tree = graph.is_target;
  for (auto node = search.order.rbegin(); *node != graph.source; ++node) {
    if (!in_tree[*node]) continue;
    in_tree[parent(*node)] = true;
    ++states.size;
    states.fewest = std::max(states.fewest, distance[*node]);
    if (graph.targets() == 1 && graph.is_target[*node]) states.count = paths[*node];
  }
  // For several targets, the one tree of shortest paths is all that is known, and may not be the only one.
  if (graph.targets() > 1 && states.fewest == states.size) --states.fewest;
  return states;
}

/// Σ Fᵢ qⁱ p^(m − i).
Polynomial from_f_vector(std::vector<Integer> f, std::size_t m) {
  f.resize(m + 1);
  std::ranges::reverse(f);
  return from_n_vector(Polynomial(f), m);
}

std::array<Polynomial, 2> by_kruskal_katona(const Series& rel, const SmallestStates& smallest, std::size_t m,
                                            const Options& options) {
  const std::vector<Integer> known = leading_counts(rel.polynomial, rel.degree, m, true);
  const std::size_t last = m - smallest.fewest;
  std::vector<Integer> lower = kruskal_katona(smallest.count, m - smallest.size, last, m, options);
  std::fill(lower.begin() + static_cast<std::ptrdiff_t>(std::min(m - smallest.size, last)) + 1, lower.end(),
            0);
  std::vector<Integer> upper = kruskal_katona(known.back(), rel.degree, last, m, options);
  if (smallest.fewest == smallest.size && smallest.count > 0) upper.back() = smallest.count;
  for (std::size_t i = 0; i < known.size() && i <= last; ++i) lower[i] = upper[i] = known[i];
  return {from_f_vector(std::move(lower), m), from_f_vector(std::move(upper), m)};
}

std::array<Polynomial, 2> by_ball_provan(const Series& rel, const SmallestStates& trees, std::size_t m,
                                         const Options& options) {
  std::vector<Integer> h = leading_counts(rel.polynomial, rel.degree, trees.size, false);
  h.resize(std::min(h.size(), m - trees.size + 1));
  const Polynomial factor = Polynomial{1, -1}.pow(trees.size);
  return {factor * Polynomial(latest_h_vector(h, m - trees.size, trees.count, options)),
          factor * Polynomial(earliest_h_vector(h, m - trees.size, trees.count, options))};
}

/// Two counts past the smallest cutsets, which are quick for any network.
Series usual_counts(const Structure& structure, std::size_t m, const Options& options) {
  for (std::size_t degree = 1;; degree += 1 + degree / 8) {
    const Series rel = reliability_series(structure, std::min(degree, m), options);
    if (rel.polynomial == Polynomial{1} && degree < m) continue;
    std::size_t cut = 1;
    while (cut < degree && rel.polynomial[cut] == 0) ++cut;
    return reliability_series(structure, std::min(cut + 2, m), options);
  }
}

} // namespace

std::vector<Bound> count_bounds(const Structure& structure, const BoundsRequest& request,
                                const Options& options) {
  constexpr double bytes_a_pair_of_components = 1; // coefficients and their digits both grow with m
  constexpr double seconds_a_triple = 2e-11;
  if (request.family || request.multivariate || request.truncate || !request.excluded.empty())
    throw InputError(fmt::format("these bounds come from counts, and take no {}, {}, {} or {}",
                                 setting("family"), setting("exclude"), setting("multivariate"),
                                 setting("truncate")));
  if (!std::ranges::all_of(
          request.cases, [](const Failures& q) { return std::ranges::count(q, q.front()) == std::ssize(q); }))
    throw InputError("these bounds need one probability for all components");
  const auto* connection = is_plain(structure) ? std::get_if<Connection>(&structure) : nullptr;
  if (request.method == Method::ball_provan &&
      (connection == nullptr || whole(*connection).graph.targets() + 1 < connection->network.nodes.size()))
    throw InputError("the Ball–Provan bounds need a network in which only edges fail, and a source must "
                     "reach every node; use " +
                     setting("method", "kruskal-katona"));
  const std::size_t m = component_count(structure);
  const auto size = static_cast<double>(m);
  require_fit(options, "a bound for every q", bytes_a_pair_of_components * size * size,
              seconds_a_triple * size * size * size,
              "try " + command_name("eval") + " with " + setting("interval"));

  const Series rel = request.order ? reliability_series(structure, std::min(*request.order, m), options)
                                   : usual_counts(structure, m, options);
  std::array polynomials{rel.polynomial, rel.polynomial};
  const bool constant =
      rel.polynomial.is_zero() || (connection != nullptr && whole(*connection).graph.targets() == 0);
  if (rel.degree < m && !constant) {
    const SmallestStates smallest =
        connection != nullptr ? smallest_states(*connection, options) : SmallestStates{};
    polynomials = request.method == Method::ball_provan ? by_ball_provan(rel, smallest, m, options)
                                                        : by_kruskal_katona(rel, smallest, m, options);
  }
  std::vector<Bound> rows;
  for (const Side side : {Side::lower, Side::upper}) {
    const std::size_t order = request.order == all_orders ? m : request.order.value_or(rel.degree);
    Bound& bound = rows.emplace_back(Bound{.method = request.method,
                                           .order = order,
                                           .side = side,
                                           .polynomial = polynomials[rows.size()],
                                           .counted = false});
    for (const Failures& q : request.cases)
      bound.values.push_back(bound.polynomial(q.empty() ? 0 : q.front()));
  }
  return rows;
}

} // namespace relpoly
