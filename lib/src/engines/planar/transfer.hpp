// The transfer matrix of a plane network, in the Temperley–Lieb algebra. A table holds one value for each
// link pattern of a noose. An edge acts on it as keep · 1 + turn · e, where e is a cap followed by a cup. A
// loop weighs Q where it closes a cluster, and 1 where it closes a face.
//
// Divided by `keep`, that changes only the patterns in which the two strands are a pair, about a quarter. So
// an edge works in place, with one addition a pattern. Nothing is recorded, hashed or sorted. Time edges ·
// 4^width a point; memory 4^width a lane.
#pragma once

#include "engines/planar/cap.hpp"
#include "engines/planar/sweep.hpp"
#include "runtime/passes.hpp"

#include <cstdint>
#include <memory>
#include <vector>

namespace relpoly {

/// A *bundle* is an edge of the network, or two bundles in series or in parallel.
struct Bundles {
  struct Pair {
    std::uint32_t first;
    std::uint32_t second;
    bool parallel;
  };

  std::uint32_t edges = 0;
  std::vector<Pair> pairs; ///< Bundle edges + i is pair i.
  /// For each edge of the sweep. The last edge may have none: then it only names two nodes.
  std::vector<std::uint32_t> swept;
};

/// A sweep, ready to run.
struct Transfer {
  /// Steps that go over the table together, block by block.
  struct Stage {
    std::size_t first;
    std::size_t last; ///< Past it.
  };

  /// What a step needs, and where in memory.
  struct Operands {
    std::shared_ptr<const Cap> cap;
    /// For a step that relabels, the new place of each pattern, or `nowhere`.
    std::shared_ptr<const std::vector<std::uint32_t>> places;
    std::size_t table = 0;  ///< The one that it reads.
    std::size_t result = 0; ///< The same for an edge, which works in place.
    std::size_t log = 0;
  };
  static constexpr std::uint32_t nowhere = ~std::uint32_t{0};

  enum class Use : std::uint8_t {
    residues,
    table, ///< The results are the residues of the whole last table.
    gradient,
    floats,
    counts,
  };

  /// With `only_joined`, it sums only the states that join the terminals.
  Transfer(Bundles all_bundles, Sweep best, bool only_joined, Use use, const Options& options);

  // Memory holds the tables, one row, two weights a bundle, and an inverse a step.
  std::size_t row() const { return table_cells; }
  std::size_t weights() const { return row() + longest_row; }
  std::size_t inverses() const { return weights() + 2 * (bundles.edges + bundles.pairs.size()); }
  // A gradient adds two slopes a bundle, the derivatives of the tables, and a copy of the table before each
  // tie.
  std::size_t slopes() const { return inverses() + sweep.steps.size(); }
  std::size_t derivatives() const { return slopes() + inverses() - weights(); }
  std::size_t saved(std::size_t step) const { return derivatives() + row() + tied[step]; }
  std::size_t cells() const { return gradient ? saved(sweep.steps.size()) : slopes(); }

  Bundles bundles;
  Sweep sweep;
  bool terminals;
  bool gradient;
  bool gives_table;
  std::vector<std::size_t> tied{0}; ///< The cells of the ties before each step.
  std::vector<Operands> operands;   ///< For each step.
  std::vector<Stage> stages;
  /// Tables lie at the two ends of so many cells by turns, the first at the start. Logs lie between them.
  std::size_t table_cells = 2;
  std::size_t last_table = 0;
  std::size_t longest_row = 0;
  double bytes = 0;

private:
  void list_operands(const std::vector<Cap::Window>& windows, bool gathers, const Options& options);
  void lay_out(const std::vector<Cap::Window>& windows);
};

/// Of a kernel on residues.
Cost sweep_cost(const Sweep& sweep, const Bundles& bundles);

std::unique_ptr<Kernel> make_kernel(Transfer transfer);

} // namespace relpoly
