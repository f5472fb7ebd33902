// A plane drawing of the network of a sum, where the planar engine applies.
#pragma once

#include "engines/planar/transfer.hpp"
#include "query/formulation.hpp"

#include <optional>

namespace relpoly {

struct Drawing {
  Medial medial;
  Bundles bundles;
  /// A further edge, to be swept last, that puts two terminals on one face.
  std::optional<std::uint32_t> last;
};

/// Of what series and parallel reductions leave, if that has at least so many edges.
std::optional<Drawing> reduced_drawing(const Formulation& formulation, std::size_t fewest_edges);

/// Of a network that has a reduced drawing, edge by edge. None where edges are parallel.
std::optional<Drawing> whole_drawing(const Formulation& formulation);

} // namespace relpoly
