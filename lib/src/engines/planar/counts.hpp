// A sweep that ends on whole polynomials, which count the states by their working edges.
//
// The large tables are over once some two thirds of the edges are swept. The polynomials of a table then have
// two thirds of the terms of the result, and these two thirds of the digits, so half the evaluations
// determine them. They are rebuilt there, and the small tables that follow hold them whole.
//
// Such a cell counts by x^(working edges + clusters of the pattern − nodes). By Euler's formula that is
// x^(cycles − closed clusters). So both ways to pass an edge weigh 1, a loop round a face weighs x, and one
// round a cluster Q / x: the rest of the sweep only adds.
#pragma once

#include <relpoly/polynomial.hpp>

#include "engines/planar/transfer.hpp"

#include <array>
#include <cmath>

namespace relpoly {

/// With `some_terminals` Q is 1, and otherwise 0. Each edge of the sweep must be one of the network.
struct CountsPlan {
  /// Finds the best step at which to rebuild. Where none fits, the seconds are infinite.
  CountsPlan(const Sweep& sweep, const Bundles& bundles, bool some_terminals, const Options& options);

  /// The working states, by their number of working edges.
  Polynomial run(const Sweep& sweep, const Bundles& bundles, bool some_terminals,
                 const Options& options) const;

  std::size_t evaluated_steps = 0;
  double seconds = HUGE_VAL;
  double bytes = 0;
  std::array<double, 2> shares{}; ///< Of the time, after which the table is evaluated, and rebuilt.
};

} // namespace relpoly
