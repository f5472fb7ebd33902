// A rule says what a state of a frontier is, and how the states of two tables join. It knows nothing of the
// order of the joins, nor of the numbers that are replayed.
#pragma once

#include "circuit/circuit.hpp"
#include "decomposition/tree.hpp"

#include <vector>

namespace relpoly {

/// Refers to its sum, which must outlive it.
class Rule {
public:
  virtual ~Rule() = default;

  /// For the search for a plan.
  virtual Growth growth() const = 0;
  /// The expected states of a table, for the price of a whole plan.
  virtual double states(const Bag& bag) const = 0;
  virtual double recording_seconds_a_term() const = 0;
  /// The nodes that must stay on the frontier to the end.
  virtual std::vector<bool> pinned() const { return std::vector<bool>(sum_.graph.nodes); }
  /// One line that calls Recording (circuit/record.hpp), whose joins are inlined for speed. `terms` is the
  /// expected size, for the progress.
  virtual Circuit record(const Plan& plan, double terms, const Options& options) const = 0;

  /// For a rule whose joins are pointwise, a kernel that needs no recording. So many threads share each pass.
  virtual std::unique_ptr<Kernel> unrecorded(const Plan& /*plan*/, unsigned /*threads*/) const {
    return nullptr;
  }

  /// The graph whose edges are the leaves of a plan.
  const Graph& graph() const { return sum_.weighs_nodes() ? with_loops_ : sum_.graph; }

  /// The most nodes on a frontier.
  unsigned width_of(const Plan& plan) const {
    unsigned width = 0;
    walk(graph(), plan, pinned(), [&](TableId /*table*/, Join /*parts*/, const Bag& bag) {
      width = std::max<unsigned>(width, bag.kept);
    });
    return width;
  }

  std::vector<TableId> watched; ///< Tables of the plan, for Circuit::watched.

protected:
  explicit Rule(const StateSum& sum)
      : sum_(sum), with_loops_(sum.weighs_nodes() ? with_node_loops(sum.graph) : Graph{}) {}

  const StateSum& sum_;

private:
  Graph with_loops_;
};

} // namespace relpoly
