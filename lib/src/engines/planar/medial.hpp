// The medial graph of a plane network has a vertex on each edge, and a strand across each corner between two
// edges. A state of the edges resolves every vertex into two arcs, and the strands into loops that go round
// the clusters (Baxter, Kelland and Wu, 1976).
//
//          0 \  / 3
//     from ---\/--- to        The four ports of an edge. Ports 0 and 1 hold one node between them,
//             /\              1 and 2 a face, 2 and 3 the other node.
//          1 /  \ 2
#pragma once

#include "engines/planar/link_patterns.hpp"
#include "graph/embedding.hpp"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace relpoly {

/// Port i of edge e is 4e + i.
using Port = std::uint32_t;

struct Medial {
  enum class Role : std::uint8_t {
    none,
    marked, ///< A terminal whose cluster is followed by a mark.
    anchor, ///< A terminal at the last edge, which keeps it on the noose.
  };

  /// Of a 2-connected network.
  explicit Medial(std::span<const Dart> rotation);

  std::uint32_t edges() const { return static_cast<std::uint32_t>(link.size() / 4); }
  static Port turned(Port port, unsigned steps) { return (port & ~3U) | ((port + steps) & 3); }
  static bool follows_node(Port port) { return port % 2 == 1; }

  /// The regions of the two ends of an edge.
  std::array<std::uint32_t, 2> ends(std::uint32_t edge) const {
    return {region[4L * edge + 1], region[4L * edge + 3]};
  }

  std::vector<Port> link;            ///< The other end of a port's strand.
  std::vector<std::uint32_t> region; ///< The node or face that a port follows.
  std::vector<Role> roles;           ///< Of each region.
  bool may_rotate = false;           ///< Whether a sweep may choose another first strand.
};

/// The strands that leave the swept edges, in order round them. Each is named by the port at which it
/// arrives.
struct Noose {
  /// The adjacent strands that arrive at one edge.
  struct Arrival {
    unsigned position;
    unsigned strands;
  };

  /// Round one edge.
  Noose(const Medial& medial, std::uint32_t edge);

  Port at(unsigned position) const { return ports[position < size ? position : position - size]; }
  bool starts_arrival(unsigned position) const { return at(position) / 4 != at(position + size - 1) / 4; }
  Arrival arrival(unsigned position) const;

  /// Takes in an edge at which one to three strands arrive. One is first doubled back after its position,
  /// which makes three. Of three, the last two are tied after the edge is passed.
  void pass(const Medial& medial, Arrival arrival);

  std::array<Port, most_strands> ports{};
  unsigned size = 4;
};

} // namespace relpoly
