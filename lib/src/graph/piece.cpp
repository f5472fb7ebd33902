#include "graph/piece.hpp"

#include "graph/graph.hpp"
#include "model/structure.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <utility>

namespace relpoly {
namespace {

/// From the least to the most favourable.
enum class Works : std::uint8_t { never, maybe, surely };

Works works_at(const Rational& q) { return q == 0 ? Works::surely : q == 1 ? Works::never : Works::maybe; }

/// What is known of each edge and each node.
struct Chances {
  /// Whether the root is joined to every target that is at least `needed`, by components that are at least
  /// `used`.
  bool joins(Node root, Works used, Works needed) const {
    const auto reaches_all = [&](bool reversed) {
      std::vector<Edge> arcs;
      const auto add = [&](Node from, Node to) {
        if (nodes[from] >= used && nodes[to] != Works::never) arcs.push_back({from, to});
      };
      for (std::size_t e = 0; e < edges.size(); ++e) {
        const auto [from, to] = graph.edges[e];
        if (edges[e] >= used && (!graph.directed || !reversed)) add(from, to);
        if (edges[e] >= used && (!graph.directed || reversed)) add(to, from);
      }
      const Search search(graph.nodes, arcs, std::array{root}, Search::Along::arcs);
      for (Node node = 0; node < graph.nodes; ++node)
        if (graph.is_target[node] && !search.reached[node] && (nodes[node] >= needed || is_vital(node)))
          return false;
      return true;
    };
    return reaches_all(false) && (!graph.directed || !graph.all_pairs() || reaches_all(true));
  }

  bool is_vital(Node node) const { return !graph.is_plain() && graph.kinds[node] == NodeKind::vital; }

  std::optional<bool> outcome() const {
    Works vital = Works::surely;
    for (Node node = 0; node < graph.nodes; ++node)
      if (is_vital(node)) vital = std::min(vital, nodes[node]);
    const Node root =
        graph.all_pairs() ? static_cast<Node>(std::ranges::max_element(nodes) - nodes.begin()) : graph.source;
    if (vital == Works::never || nodes[root] == Works::never) return false;
    // With no source and no node that surely works, one node may survive alone, or none.
    if (graph.all_pairs() && nodes[root] == Works::maybe) return std::nullopt;
    if (!joins(root, Works::maybe, Works::surely)) return false;
    if (vital == Works::surely && joins(root, Works::surely, Works::maybe)) return true;
    return std::nullopt;
  }

  const Graph& graph;
  std::vector<Works> edges;
  std::vector<Works> nodes;
};

template <class OfComponent>
std::optional<bool> outcome_with(const Graph& graph, const OfComponent& works) {
  Chances chances{graph, std::vector(graph.edges.size(), Works::surely)};
  for (std::size_t e = 0; e < graph.failing_edges(); ++e) chances.edges[e] = works(e);
  for (const Component c : node_components(graph))
    chances.nodes.push_back(c == no_component ? Works::surely : works(c));
  return chances.outcome();
}

} // namespace

Piece whole(const Connection& connection) {
  const Network& network = connection.network;
  const auto nodes = static_cast<Node>(network.nodes.size());
  Piece piece{{nodes, {}, network.directed, connection.source, std::vector<bool>(nodes)}, {}};
  for (const Node target : proper_targets(connection)) piece.graph.is_target[target] = true;
  for (Component e = 0; e < network.edges.size(); ++e) {
    if (network.edges[e].from == network.edges[e].to) continue;
    piece.graph.edges.push_back(network.edges[e]);
    if (connection.fail != Failing::nodes) piece.components.push_back(e);
  }
  if (is_plain(connection)) return piece;

  Graph& graph = piece.graph;
  graph.perfect_edges = connection.fail == Failing::nodes;
  graph.kinds.resize(nodes, NodeKind::perfect);
  if (connection.all_pairs) graph.is_target[std::exchange(graph.source, no_node)] = true;
  for (auto component = static_cast<Component>(failing_edges(connection));
       const Node node : failing_nodes(connection)) {
    const bool named = node == graph.source || (graph.is_target[node] && !connection.targets.empty());
    graph.kinds[node] = named ? NodeKind::vital : NodeKind::failing;
    piece.components.push_back(component++);
  }
  return piece;
}

Connection connection_of(const Graph& graph) {
  Connection connection{make_network(graph.nodes, graph.edges, graph.directed), graph.source};
  for (Node node = 0; node < graph.nodes; ++node)
    if (graph.is_target[node]) connection.targets.push_back(node);
  return connection;
}

std::vector<Component> node_components(const Graph& graph) {
  std::vector<Component> components(graph.nodes, no_component);
  auto next = static_cast<Component>(graph.failing_edges());
  for (Node node = 0; node < graph.kinds.size(); ++node)
    if (graph.kinds[node] != NodeKind::perfect) components[node] = next++;
  return components;
}

Piece part_of(const Piece& piece, const std::vector<bool>& nodes, const std::vector<bool>& edges) {
  const Graph& graph = piece.graph;
  Piece part{{.directed = graph.directed, .perfect_edges = graph.perfect_edges}};
  std::vector<Node> number(graph.nodes);
  for (Node node = 0; node < graph.nodes; ++node) {
    if (!nodes[node]) continue;
    if (node == graph.source) part.graph.source = part.graph.nodes;
    number[node] = part.graph.nodes++;
    part.graph.is_target.push_back(graph.is_target[node]);
    if (!graph.is_plain()) part.graph.kinds.push_back(graph.kinds[node]);
  }
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    if (!edges[e]) continue;
    part.graph.edges.push_back({number[graph.edges[e].from], number[graph.edges[e].to]});
    if (!graph.perfect_edges) part.components.push_back(piece.components[e]);
  }
  for (Node node = 0; const Component c : node_components(graph))
    if (nodes[node++] && c != no_component) part.components.push_back(piece.components[c]);
  return part;
}

Piece with_split_nodes(const Piece& piece, std::size_t copies) {
  const Graph& graph = piece.graph;
  Piece split{{graph.nodes, {}, true, graph.source, graph.is_target}};
  const auto add = [&](Node from, Node to, Component own) {
    const Component component = own == no_component ? own : piece.components[own];
    split.graph.edges.insert(split.graph.edges.end(), own == no_component ? copies : 1, {from, to});
    split.components.resize(split.graph.edges.size(), component);
  };
  std::vector<Node> entry;
  for (const Component own : node_components(graph)) {
    const auto node = static_cast<Node>(entry.size());
    entry.push_back(own == no_component ? node : split.graph.nodes++);
    if (own != no_component) add(entry[node], node, own);
  }
  for (Component e = 0; e < graph.edges.size(); ++e) {
    const auto [from, to] = graph.edges[e];
    add(from, entry[to], graph.perfect_edges ? no_component : e);
    if (!graph.directed) add(to, entry[from], graph.perfect_edges ? no_component : e);
  }
  split.graph.source = entry[graph.source];
  split.graph.is_target.resize(split.graph.nodes);
  // Any other target needs the source to survive anyway.
  if (graph.targets() == 0) split.graph.is_target[graph.source] = entry[graph.source] != graph.source;
  return split;
}

Piece with_paired_arcs(const Piece& piece, std::span<const std::vector<Rational>> cases) {
  const Graph& graph = piece.graph;
  Piece paired{{graph.nodes, {}, true, graph.source, graph.is_target}};
  const auto add = [&](std::size_t e) {
    paired.graph.edges.push_back(graph.edges[e]);
    paired.components.push_back(piece.components[e]);
  };
  std::multimap<std::tuple<Node, Node, std::vector<Rational>>, std::size_t> waiting;
  std::vector<bool> single(graph.edges.size(), true);
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [from, to] = graph.edges[e];
    if (from == graph.source || to == graph.source) continue;
    std::vector<Rational> q;
    for (const std::vector<Rational>& each : cases) q.push_back(each[piece.components[e]]);
    if (const auto mate = waiting.find({to, from, q}); mate != waiting.end()) {
      single[e] = single[mate->second] = false;
      add(mate->second);
      waiting.erase(mate);
    } else {
      waiting.emplace(std::tuple{from, to, std::move(q)}, e);
    }
  }
  paired.graph.two_way = paired.components.size();
  for (std::size_t e = 0; e < graph.edges.size(); ++e)
    if (single[e]) add(e);
  return paired;
}

std::optional<bool> certain_outcome(const Graph& graph, std::span<const Rational> q) {
  return outcome_with(graph, [&](std::size_t component) { return works_at(q[component]); });
}

std::optional<bool> certain_outcome(const Graph& graph, const Rational& q) {
  return outcome_with(graph, [works = works_at(q)](std::size_t /*component*/) { return works; });
}

} // namespace relpoly
