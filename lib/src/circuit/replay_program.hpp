// A circuit, ready for passes over residues.
#pragma once

#include "circuit/layout.hpp"
#include "circuit/tiling.hpp"

#include <set>

namespace relpoly {

struct ReplayProgram {
  /// The arguments are those of make_replay().
  ReplayProgram(Circuit recorded, std::optional<std::size_t> degree, const Options& options)
      : circuit(std::move(recorded)), components(degree.value_or(0)),
        tiling(degree ? Tiling(circuit, options) : Tiling()), layout(circuit, tiling.scratch) {
    std::set<const void*> distinct;
    const auto count = [&](const std::vector<std::uint32_t>& part) {
      words += static_cast<double>(part.size());
      if (distinct.insert(&part).second)
        bytes += static_cast<double>(sizeof(Tape) + part.size() * sizeof(part[0]));
    };
    for (const Circuit::Step& step : circuit.steps) std::ranges::for_each(step.tape->sections, count);
    for (const auto& [table, use] : tiling.runs)
      std::ranges::for_each(use.run->tiles, count, &TiledRun::Tile::words);
  }

  Circuit circuit;
  std::size_t components;
  Tiling tiling;
  Layout layout;
  unsigned threads = 1; ///< That share a pass.
  double words = 0;     ///< Of all tapes, for the progress.
  double bytes = static_cast<double>(circuit.steps.size() * sizeof(Circuit::Step));
};

} // namespace relpoly
