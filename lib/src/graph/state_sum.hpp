// The sums over all states of a network that the engines evaluate. Each component contributes its Weight, and
// Rel, the bounds and the graph polynomials differ only in the weights and the parameter that they supply.
#pragma once

#include <relpoly/network.hpp>
#include <relpoly/polynomial.hpp>

#include <cstdint>
#include <limits>
#include <vector>

namespace relpoly {

inline constexpr Node no_node = std::numeric_limits<Node>::max();

enum class NodeKind : std::uint8_t {
  perfect,
  failing, ///< As a target, it counts only where it survives.
  vital,   ///< It can fail, and must survive.
};

/// A network without names or loops, and with its terminals.
struct Graph {
  Node nodes = 0;
  std::vector<Edge> edges;
  bool directed = false;
  Node source = no_node;
  std::vector<bool> is_target; ///< One for each node. The source is none.
  /// One for each node, or none in a plain graph, where only edges fail. A graph that has them and no source
  /// asks that some node survives, and that all survivors reach each other.
  std::vector<NodeKind> kinds;
  bool perfect_edges = false;
  /// In a directed graph, the first so many edges lead both ways. Only the graph of a StateSum has any.
  std::size_t two_way = 0;

  bool is_plain() const { return kinds.empty(); }
  bool all_pairs() const { return !is_plain() && source == no_node; }
  /// Whether no failing node is a target.
  bool is_coherent() const;
  /// Its components are its edges unless they are perfect, and then the nodes that are not.
  std::size_t components() const;
  std::size_t failing_edges() const { return perfect_edges ? 0 : edges.size(); }
  Node targets() const;
  /// Whether it is plain, and every node is a terminal.
  bool spanning() const { return is_plain() && targets() + 1 == nodes; }
  bool all_terminal() const { return !directed && spanning(); }
  /// For sums that treat all nodes alike, so that more of their joins are equal.
  void forget_terminals() {
    source = no_node;
    is_target.assign(nodes, false);
  }
};

struct StateSum {
  enum class Kind : std::uint8_t {
    /// Over the states of a connected graph in which all nodes are joined. The parameter is 0.
    connected,
    /// Over all states of a connected graph, with Q^(clusters − 1) for the parameter Q. By Fortuin and
    /// Kasteleyn, that is 1/Q times the sum over colourings with Q colours in which an edge weighs
    /// fails + works where its ends agree, and fails where they differ.
    potts,
    /// Over the states of a connected graph in which the source reaches every target. The parameter is 1.
    /// This and `each_target` alone take a graph that is not plain, which need not be connected.
    terminals,
    /// Over the maps ℓ: nodes → {0 … colours − 1} with ℓ(source) = 0. An arc uv weighs fails where
    /// ℓ(u) < ℓ(v), an edge where they differ, and fails + works otherwise. Each target at the top level
    /// weighs the parameter. Nodes without an edge are left out.
    levels,
    /// Over the tuples of `colours` minimal cutsets between the source and the one target of a connected,
    /// undirected graph. An edge weighs fails where it is in one of them, and fails + works otherwise.
    bonds,
    /// The same over the tuples in which the source's side never shrinks.
    nested_bonds,
    /// One result for each node but the source, of a graph with no target: the sum over the states in which
    /// the source reaches it, or for a directed graph works and misses it, with that node taken to work. The
    /// parameter is 1.
    each_target,
  };

  bool over_bonds() const { return kind == Kind::bonds || kind == Kind::nested_bonds; }
  /// Whether it is one of the first three kinds, on a plain undirected graph.
  bool over_clusters() const { return !graph.directed && kind <= Kind::terminals && graph.is_plain(); }
  /// Whether each node is a table of its own in a plan, as each edge is.
  bool weighs_nodes() const { return kind == Kind::each_target || !graph.is_plain(); }

  Kind kind = Kind::connected;
  Graph graph;
  /// For `potts`, a promise that Q is one of 1 … colours; 0 makes none.
  unsigned colours = 0;
  /// Whether each component has a weight of its own.
  bool distinct = false;
  /// Whether every weight `fails` is invertible.
  bool invertible = true;
  /// The same for `works`.
  bool invertible_works = true;
  /// Whether the results are the derivatives by each component's `fails` and `works`, in place of the sum.
  /// Only for `connected` and `terminals`.
  bool gradient = false;
};

/// The parameter of a sum and the one weight of its edges, as polynomials in a variable x.
struct SymbolicInputs {
  Polynomial parameter;
  Polynomial fails;
  Polynomial works;
};

} // namespace relpoly
