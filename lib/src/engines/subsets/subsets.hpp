// The lattice sum as arithmetic on set power series, for dense networks (Björklund, Husfeldt, Kaski and
// Koivisto, 2008). Time 2^n · n² a point; memory 2^(n − 9) · n a lane.
//
// Let f(S) be the product over the edges inside S of (fails + works) / fails, and g(S) = f(S + source), for
// sets S of the other nodes. Under subset convolution, g / f sums the states that connect S + source. So
//
//   potts:      [all nodes] g · f^(Q − 1), which for Q = 0 is Rel
//   terminals:  [all nodes] (g / f) · h, where h is f on the sets without a target, and 0 elsewhere,
//
// each times the product of all `fails`. The ranked zeta transform turns a convolution into a product of
// power series at each set X, and the top coefficient is their alternating sum.
#pragma once

#include "graph/state_sum.hpp"
#include "runtime/kernel.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

namespace relpoly {

class Engine;
const Engine& subsets_engine();

/// The other nodes are `inner` ones, whose transform is done in memory, and `outer` ones, whose subsets are
/// summed afresh for each X. That costs 1.5^outer products a set, and divides the memory by 2^outer.
///
/// g and h differ from f only by factors at the source's neighbours and at the targets. Where those are few,
/// they are transformed last, and f alone is carried until then.
struct SubsetShape {
  explicit SubsetShape(const StateSum& sum);

  /// The cells of one series in a table in which `depth` inner nodes are transformed.
  std::size_t series_cells(unsigned depth) const {
    return (std::size_t{1} << (inner - depth)) * (outer + depth + 1);
  }
  unsigned series_at(unsigned depth) const { return f_alone && depth <= *f_alone ? 1 : series; }
  std::size_t table_cells(unsigned depth) const { return series_at(depth) * series_cells(depth); }
  /// Whether the transform goes from this depth to the next but one, which then has two tables.
  bool takes_two(unsigned depth) const { return depth % 2 == 0 && depth + 2 < inner; }
  std::size_t cells_at(unsigned depth) const {
    return table_cells(depth) * (depth >= 2 && takes_two(depth - 2) ? 2 : 1);
  }
  std::size_t cells() const;

  /// For each node of the graph. The inner nodes come first, then the outer ones, then the source.
  std::vector<Node> numbers;
  std::optional<unsigned> f_alone; ///< The depth at which g and h are made from f, which is even.
  unsigned inner;
  unsigned outer;
  unsigned low;    ///< The first few inner nodes, and never all of them.
  unsigned series; ///< f and g, and h for terminals.
};

/// The working memory of one lane.
std::size_t subset_cells(const StateSum& sum);

/// Refers to the sum, which must outlive it.
std::unique_ptr<Kernel> make_subsets(const StateSum& sum);

} // namespace relpoly
