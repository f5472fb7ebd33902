// A graph that stands for a network, or for a part of one.
#pragma once

#include <relpoly/polynomial.hpp>
#include <relpoly/structure.hpp>

#include "graph/state_sum.hpp"

#include <optional>
#include <span>
#include <vector>

namespace relpoly {

inline constexpr Component no_component = no_node;

struct Piece {
  Graph graph;
  std::vector<Component>
      components; ///< For each of its own, the one of the whole network that it stands for.

  /// The probabilities of its components, from those of all components.
  std::vector<Rational> own(std::span<const Rational> q) const {
    std::vector<Rational> part;
    part.reserve(components.size());
    for (const Component e : components) part.push_back(q[e]);
    return part;
  }
};

/// For a plain graph with a target.
Connection connection_of(const Graph& graph);

/// The whole network without its loops, and with every target marked.
Piece whole(const Connection& connection);

/// For each node, its position among the components of the graph, or no_component.
std::vector<Component> node_components(const Graph& graph);

/// Some nodes, in their order, with some of the edges between them.
Piece part_of(const Piece& piece, const std::vector<bool>& nodes, const std::vector<bool>& edges);

/// A plain directed piece with the same Rel, for one whose targets are named. A node that can fail keeps its
/// number and its leaving arcs, and is entered by an arc from a new node. A perfect arc has no_component, and
/// `copies` parallel ones stand for it. Two opposite arcs stand for an edge, as no search needs both.
Piece with_split_nodes(const Piece& piece, std::size_t copies = 1);

/// A plain directed piece with the same Rel, in which two opposite arcs are one edge that leads both ways: a
/// search from the source tries one of them, never both. They must have the same probability in each case.
Piece with_paired_arcs(const Piece& piece, std::span<const std::vector<Rational>> cases);

/// Whether it works, if that is the same in all the states that are possible with these probabilities.
std::optional<bool> certain_outcome(const Graph& graph, std::span<const Rational> q);
/// With one probability for all.
std::optional<bool> certain_outcome(const Graph& graph, const Rational& q);
inline bool never_works(const Graph& graph) { return certain_outcome(graph, Rational(1, 2)) == false; }

} // namespace relpoly
