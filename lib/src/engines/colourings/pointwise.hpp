// Pointwise joins that list the partitions of each bag afresh in every pass. That takes about as long as
// reading them from a recording, and spares its time and its memory.
#pragma once

#include "circuit/layout.hpp"

#include <memory>

namespace relpoly {

struct PointwiseProgram {
  /// A state has at most so many `colours`. The `threads` share each large join.
  PointwiseProgram(const StateSum& sum, const Plan& plan, const std::vector<bool>& pinned,
                   unsigned most_colours, unsigned sharing_threads);

  /// Its tapes have rows and no terms. A step whose left part is a weight makes the table of an edge.
  Circuit circuit;
  std::vector<Bag> bags;                        ///< For each step. The right part is not the larger.
  std::vector<std::vector<std::uint64_t>> ways; ///< As completions() has them.
  unsigned colours;
  unsigned threads;
  bool terminals; ///< Whether the last join forgets terminals, with Q = 0.
  double terms = 0;
};

std::unique_ptr<Kernel> make_kernel(PointwiseProgram program);

} // namespace relpoly
