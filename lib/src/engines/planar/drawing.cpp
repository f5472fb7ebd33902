#include "engines/planar/drawing.hpp"

#include "graph/graph.hpp"

#include <algorithm>
#include <limits>

namespace relpoly {
namespace {

/// The series and parallel reductions of a core. Its other kind, of a pendant node, needs a cut node.
Bundles bundles_of(const Graph& graph, const Core& core) {
  Bundles bundles{static_cast<std::uint32_t>(graph.edges.size()), {}, core.tables};
  std::vector<Edge> ends = graph.edges;
  for (const auto [first, second] : core.reductions) {
    Edge a = ends[first];
    Edge b = ends[second];
    if (a.to != b.from && a.to != b.to) std::swap(a.from, a.to);
    if (a.to != b.from) std::swap(b.from, b.to);
    bundles.pairs.push_back({first, second, a.from == b.to});
    ends.push_back(a.from == b.to ? a : Edge{a.from, b.to});
  }
  if (core.nodes == 0) bundles.swept = {static_cast<std::uint32_t>(ends.size() - 1)};
  return bundles;
}

bool is_terminal(const StateSum& sum, Node node) {
  return sum.kind == StateSum::Kind::terminals && (node == sum.graph.source || sum.graph.is_target[node]);
}

/// Gradients and floats know neither marks nor anchors.
bool needs_plain_tables(const Formulation& formulation) {
  return formulation.sum.gradient || formulation.bits;
}

Medial medial_of(const Formulation& formulation, const Core& core, std::span<const Dart> rotation,
                 Medial::Role role) {
  Medial medial(rotation);
  if (needs_plain_tables(formulation)) return medial;
  medial.may_rotate = true;
  for (std::uint32_t e = 0; e < core.edges.size(); ++e) {
    if (is_terminal(formulation.sum, core.origins[core.edges[e].from]))
      medial.roles[medial.ends(e)[0]] = role;
    if (is_terminal(formulation.sum, core.origins[core.edges[e].to])) medial.roles[medial.ends(e)[1]] = role;
  }
  return medial;
}

/// Two terminals on one face are anchored, and others are marked.
std::optional<Drawing> drawing_of(const Formulation& formulation, const Core& core) {
  std::vector<Node> terminals;
  for (Node node = 0; node < core.nodes; ++node)
    if (is_terminal(formulation.sum, core.origins[node])) terminals.push_back(node);
  if (core.nodes == 0 || terminals.size() == 2) {
    std::vector<Edge> edges = core.nodes == 0 ? std::vector<Edge>{{0, 1}} : core.edges;
    const auto last = static_cast<std::uint32_t>(edges.size());
    edges.push_back(terminals.empty() ? edges.front() : Edge{terminals[0], terminals[1]});
    if (const auto rotation = plane_rotation(std::max(core.nodes, Node{2}), edges))
      return {{medial_of(formulation, core, *rotation, Medial::Role::anchor),
               bundles_of(formulation.sum.graph, core), last}};
  }
  if (!terminals.empty() && needs_plain_tables(formulation)) return std::nullopt;
  const std::optional<std::vector<Dart>> rotation = plane_rotation(core.nodes, core.edges);
  if (!rotation) return std::nullopt;
  return {{medial_of(formulation, core, *rotation, Medial::Role::marked),
           bundles_of(formulation.sum.graph, core)}};
}

} // namespace

std::optional<Drawing> reduced_drawing(const Formulation& formulation, std::size_t fewest_edges) {
  constexpr std::size_t most_edges = 50'000; // a larger network is either narrow or out of reach
  const StateSum& sum = formulation.sum;
  const Graph& graph = sum.graph;
  if (!sum.over_clusters() ||
      (formulation.bits && (sum.gradient || *formulation.bits > std::numeric_limits<double>::digits)) ||
      (needs_plain_tables(formulation) && !(sum.invertible && sum.invertible_works)) ||
      graph.edges.size() > most_edges || graph.edges.size() < graph.nodes + fewest_edges / 3 - 1)
    return std::nullopt;
  std::vector<bool> pinned(graph.nodes);
  for (Node node = 0; node < graph.nodes; ++node) pinned[node] = is_terminal(sum, node);
  const std::shared_ptr<const Core> core = formulation.core_with(pinned);
  if (core->edges.size() < fewest_edges || core->edges.size() > std::size_t{3} * core->nodes ||
      std::ranges::max(blocks(graph.nodes, graph.edges)) > 0)
    return std::nullopt;
  return drawing_of(formulation, *core);
}

std::optional<Drawing> whole_drawing(const Formulation& formulation) {
  const Core core(formulation.sum.graph, std::vector<bool>(formulation.sum.graph.nodes, true));
  return core.reductions.empty() ? drawing_of(formulation, core) : std::nullopt;
}

} // namespace relpoly
