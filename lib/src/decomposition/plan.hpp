// A plan is a binary tree whose leaves are the edges. Each inner node joins two tables, and a table holds
// one value for each state of its frontier: the nodes that have edges both inside and outside it.
// This is a branch decomposition, whose largest frontier is about the treewidth. A path decomposition is the
// case where one side of every join is small.
#pragma once

#include "graph/state_sum.hpp"

#include <compare>
#include <cstdint>
#include <functional>
#include <vector>

namespace relpoly {

/// Table e is edge e, and table edges + i is the result of join i.
using TableId = std::uint32_t;
inline constexpr TableId no_table = no_node;

struct Join {
  TableId left = no_table;
  TableId right = no_table;
};

using Plan = std::vector<Join>;

/// With a loop at each node after its edges. That loop is the node's own table, and holds its weight.
Graph with_node_loops(Graph graph);
/// The plan for that graph. Each loop joins the first edge of its node that walk() visits, so that of the
/// tables which share a node, the one with its weight is made first.
Plan with_node_loops(const Graph& graph, const Plan& plan);

/// A set of positions in a bag.
using Mask = std::uint32_t;
inline constexpr unsigned largest_bag = 31;

/// All that a rule must know to make one table. A bag is the union of two frontiers, in the reverse of
/// the order in which the plan forgets its nodes. Both frontiers keep that order, and so does the new one.
/// For an edge, the bag is its two ends, `left` its tail and `right` its head. For a loop it is the node.
struct Bag {
  std::uint8_t size = 0;
  std::uint8_t kept = 0; ///< The first positions, which are the new frontier. The others are forgotten.
  Mask left = 0;
  Mask right = 0;
  Mask source = 0;
  Mask targets = 0;
  Mask entered = 0;          ///< Positions that an arc outside the new table enters.
  Mask exited = 0;           ///< Positions that one leaves.
  bool two_way = false;      ///< For an edge of a directed graph, whether it leads both ways.
  bool has_source = false;   ///< The source is in the bag, or forgotten.
  bool some_targets = false; ///< A target is forgotten, here or before.
  bool all_targets = false;  ///< Every target is.

  // The rest is set only for a graph with loops.
  Mask failing = 0;           ///< Positions of NodeKind::failing.
  Mask weighed = 0;           ///< Positions whose loop is in the new table.
  bool vital = false;         ///< For a loop, whether its node is.
  bool all_terminals = false; ///< Whether the loops of the source and of all targets are in the new table.
  bool last = false;
  std::uint8_t adjacent = 0; ///< The perfect edges between kept positions, for a forecast.
  /// For each kept position that is failing and weighed, all those j such that the outside neighbours of the
  /// two are one node, or joined to each other by perfect outside edges. No path needs a cluster of such
  /// positions.
  std::vector<Mask> bypassed;

  Mask kept_mask() const { return (Mask{1} << kept) - 1; }
  Mask forgotten_mask() const { return (Mask{1} << size) - 1 - kept_mask(); }
  friend std::strong_ordering operator<=>(const Bag&, const Bag&) = default;
};

/// Visits each table after its two parts, in an order that keeps few tables alive. An edge has no parts.
/// The last visit joins the root with no_table, to forget what is left: the pinned nodes, if any.
void walk(const Graph& graph, const Plan& plan, const std::vector<bool>& pinned,
          const std::function<void(TableId table, Join parts, const Bag&)>& visit);

} // namespace relpoly
