// A state sum as a straight-line program: recorded once, and replayed for every evaluation in any ring.
#pragma once

#include <relpoly/options.hpp>
#include <relpoly/polynomial.hpp>

#include "circuit/tape.hpp"
#include "decomposition/plan.hpp"
#include "runtime/kernel.hpp"

#include <algorithm>
#include <cassert>
#include <memory>
#include <optional>
#include <vector>

namespace relpoly {

/// Table 0 holds the constants. Table 1 + w holds weight w, as (fails, works). Each step makes the next
/// table.
struct Circuit {
  struct Step {
    TableId left;
    TableId right;
    std::shared_ptr<const Tape> tape; ///< Equal joins share one.
  };

  static constexpr TableId constant_table = 0;
  static constexpr std::uint32_t fails = 0;
  static constexpr std::uint32_t works = 1;

  /// Polynomials in the parameter. The first is 1.
  std::vector<Polynomial> constants;
  std::uint32_t weights = 1;
  std::vector<Step> steps;
  /// The results are the values of these tables, one after the other.
  std::vector<TableId> outputs;
  /// For each step's table, the last one that is made from it. Outputs have none.
  std::vector<TableId> last_uses;
  /// The tables that Rule::watched names, and whether all of them list the same states.
  std::vector<TableId> watched;
  bool watched_agree = true;

  TableId inputs() const { return 1 + weights; }
  TableId tables() const { return inputs() + static_cast<TableId>(steps.size()); }
  std::size_t size(TableId table) const {
    if (table == constant_table) return constants.size();
    return table < inputs() ? 2 : steps[table - inputs()].tape->rows;
  }
  TableId append(Step step) {
    assert(step.left < tables() && step.right < tables());
    for (const TableId part : {step.left, step.right})
      if (part >= inputs()) last_uses[part - inputs()] = tables();
    steps.push_back(std::move(step));
    last_uses.push_back(no_table);
    return tables() - 1;
  }
  /// Whether `part` is needed no more once `table` is made.
  bool ends_at(TableId part, TableId table) const {
    return part >= inputs() && last_uses[part - inputs()] == table;
  }
};

/// The one interpreter of circuits. An Arithmetic keeps the tables, in numbers of its own kind, and has
///
///   load_constants()            fills Circuit::constant_table
///   load_weight(w)              fills table 1 + w
///   join(table, step)           fills `table` from the two parts of the step, as its tape says
///   release(table)              after the last use of a table
template <class Arithmetic>
void replay(const Circuit& circuit, Arithmetic& arithmetic) {
  arithmetic.load_constants();
  for (std::uint32_t w = 0; w < circuit.weights; ++w) arithmetic.load_weight(w);
  TableId table = circuit.inputs();
  for (const Circuit::Step& step : circuit.steps) {
    arithmetic.join(table, step);
    if (circuit.ends_at(step.left, table)) arithmetic.release(step.left);
    if (circuit.ends_at(step.right, table) && step.right != step.left) arithmetic.release(step.right);
    ++table;
  }
}

/// The circuit of the derivatives by each weight, at twice the cost of the original (reverse mode).
/// The original uses each weight once.
Circuit gradient(Circuit circuit, const Options& options);

/// Let the last row of each of these tables be multiplied by a variable of its own, and let every term of the
/// result have exactly one of those. This is the circuit of their coefficients, and has as many terms as the
/// original.
Circuit linear_terms(Circuit circuit, std::span<const TableId> seeds, const Options& options);

/// Replays the circuit on vectors of residues. `components` says that many passes will run, in which no
/// `fails` is 0, and that each term of each result is a product of one weight from each of so many. The
/// `threads` share each pass.
std::unique_ptr<Kernel> make_replay(Circuit circuit, std::optional<std::size_t> components = {},
                                    const Options& options = {}, unsigned threads = 1);

/// The most that a replay takes: two registers, or one line of the cache.
inline unsigned replay_lanes() { return std::min(2 * native_lanes(), 8U); }

} // namespace relpoly
