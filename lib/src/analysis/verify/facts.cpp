// Edge connectivity by Menger's theorem, with one augmenting path for each unit of flow to each target: time
// targets · connectivity · edges, and linear memory.
#include "analysis/verify/conditions.hpp"
#include "graph/piece.hpp"
#include "graph/trees.hpp"
#include "model/structure.hpp"
#include "reduce/reduce.hpp"
#include "runtime/control.hpp"

#include <algorithm>
#include <limits>

namespace relpoly::claims {
namespace {

constexpr double most_flow_steps = 2e9;

/// Edge e is the arcs 2e and 2e + 1. Where it is directed, the second starts with no capacity.
class Arcs {
public:
  explicit Arcs(const Network& network) : network_(network), leaving_(network.nodes.size()) {
    for (std::size_t arc = 0; arc < 2 * network.edges.size(); ++arc) leaving_[head(arc ^ 1)].push_back(arc);
  }

  Node head(std::size_t arc) const {
    return arc % 2 == 0 ? network_.edges[arc / 2].to : network_.edges[arc / 2].from;
  }
  int capacity(std::size_t arc) const { return arc % 2 == 0 || !network_.directed ? 1 : 0; }
  const std::vector<std::size_t>& leaving(Node node) const { return leaving_[node]; }

  /// The number of edge-disjoint paths, but no more than `most`. Adds its work to `steps`.
  std::size_t disjoint_paths(Node source, Node target, std::size_t most, double& steps) const {
    std::vector<int> flow(2 * network_.edges.size());
    for (std::size_t paths = 0; paths < most; ++paths) {
      std::vector<std::size_t> entered_by(leaving_.size(), unseen);
      std::vector<Node> queue{source};
      for (std::size_t i = 0; i < queue.size() && entered_by[target] == unseen; ++i)
        for (const std::size_t arc : leaving_[queue[i]])
          if (const Node next = head(arc);
              flow[arc] < capacity(arc) && next != source && entered_by[next] == unseen) {
            entered_by[next] = arc;
            queue.push_back(next);
          }
      steps += static_cast<double>(flow.size() + leaving_.size());
      if (entered_by[target] == unseen) return paths;
      for (Node node = target; node != source; node = head(entered_by[node] ^ 1)) {
        ++flow[entered_by[node]];
        --flow[entered_by[node] ^ 1];
      }
    }
    return most;
  }

  static constexpr std::size_t unseen = std::numeric_limits<std::size_t>::max();

private:
  const Network& network_;
  std::vector<std::vector<std::size_t>> leaving_;
};

struct Distances {
  std::vector<std::size_t> length;
  std::vector<Integer> paths; ///< Of that length; only where they are asked for.
};

Distances distances_from(Node source, const Arcs& arcs, std::size_t nodes, bool count) {
  Distances found{std::vector(nodes, Arcs::unseen), std::vector<Integer>(nodes)};
  found.length[source] = 0;
  found.paths[source] = count ? 1 : 0;
  std::vector<Node> queue{source};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const std::size_t arc : arcs.leaving(queue[i])) {
      if (arcs.capacity(arc) == 0) continue;
      const Node next = arcs.head(arc);
      if (found.length[next] == Arcs::unseen) {
        found.length[next] = found.length[queue[i]] + 1;
        queue.push_back(next);
      }
      if (found.length[next] == found.length[queue[i]] + 1) found.paths[next] += found.paths[queue[i]];
    }
  }
  return found;
}

void add_facts(Facts& facts, const Connection& connection, const Options& options) {
  if (!is_plain(connection)) {
    const Graph graph = whole(connection).graph;
    facts.works_with_all = certain_outcome(graph, Rational(0)).value();
    facts.works_with_none = certain_outcome(graph, Rational(1)).value();
    facts.coherent = graph.is_coherent();
    return;
  }
  const Network& network = connection.network;
  const std::size_t nodes = network.nodes.size();
  const std::vector<Node> targets = proper_targets(connection);
  const Arcs arcs(network);
  const Distances distances = distances_from(connection.source, arcs, nodes, targets.size() == 1);
  facts.works_with_none = targets.empty();
  facts.works_with_all =
      std::ranges::none_of(targets, [&](Node node) { return distances.length[node] == Arcs::unseen; });
  if (facts.works_with_none || !facts.works_with_all) return;

  std::size_t fewest = arcs.leaving(connection.source).size();
  for (const Node target : targets) fewest = std::min(fewest, arcs.leaving(target).size());
  double steps = 0;
  std::size_t least = 1;
  if (!network.directed) { // the blocks show the bridges in linear time
    const auto is_bridge = [](const Piece& block) { return block.graph.edges.size() == 1; };
    least = std::ranges::any_of(blocks_from_source(whole(connection)), is_bridge) ? fewest = 1 : 2;
  }
  for (auto target = targets.begin(); target != targets.end() && fewest > least && steps <= most_flow_steps;
       ++target) {
    fewest = arcs.disjoint_paths(connection.source, *target, fewest, steps);
    poll(options);
  }
  if (steps <= most_flow_steps) facts.connectivity = fewest;

  if (targets.size() + 1 == nodes) {
    if (const auto trees = spanning_trees(network, connection.source, options))
      facts.smallest = {network.directed ? "arborescences" : "spanning trees", nodes - 1, *trees};
  } else if (targets.size() == 1) {
    facts.smallest = {"shortest paths", distances.length[targets[0]], distances.paths[targets[0]]};
  }
}

void add_facts(Facts& facts, const System& system, const Options& /*options*/) {
  const bool any = !system.sets.empty();
  const bool any_empty = std::ranges::any_of(system.sets, [](const auto& set) { return set.empty(); });
  const bool paths = system.kind == System::Kind::minpaths;
  facts.works_with_all = paths ? any : !any_empty;
  facts.works_with_none = paths ? any_empty : !any;
}

void add_facts(Facts& facts, const KOutOfN& system, const Options& /*options*/) {
  facts.works_with_all = true;
  facts.connectivity = fatal_failures(system);
}

} // namespace

Facts facts_of(const Structure& structure, const Options& options) {
  Facts facts{component_count(structure)};
  std::visit([&](const auto& each) { add_facts(facts, each, options); }, structure);
  return facts;
}

} // namespace relpoly::claims
