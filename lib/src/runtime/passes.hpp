// Spreads the evaluations of any kernel over lanes and threads.
#pragma once

#include <relpoly/options.hpp>

#include "runtime/kernel.hpp"

#include <cstddef>
#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace relpoly {

/// The memory of the program and its libraries.
inline constexpr double program_bytes = 14e6;

/// What a kernel is expected to cost.
struct Cost {
  double setup_seconds = 0;
  double pass_seconds = 0; ///< On four lanes.
  double shared_bytes = 0;
  double lane_bytes = 0;
  unsigned lanes = 1;  ///< The most that it takes.
  bool shared = false; ///< Whether the threads share each pass, and so its memory.
};

struct Parallelism {
  unsigned lanes = 1;
  unsigned threads = 1;
  double seconds = 0;
  double bytes = 0;
};

/// As many lanes and threads as the evaluations can use and memory allows; one of each where nothing fits.
Parallelism parallelism_for(const Cost& cost, double evaluations, const Options& options);

/// The same for a kernel that is made. Throws LimitError where it does not fit.
Parallelism parallelism_for(const Kernel& kernel, Cost cost, double evaluations, const Options& options);

using Memory = std::unique_ptr<double, decltype(&std::free)>;

/// For a pass. Kernels read their memory in no order, so large pages spare them most misses of the TLB.
Memory allocate_lanes(std::size_t doubles);

/// Sets the modulus, the parameter and the weights of a lane for one evaluation.
using Bind = std::function<void(std::size_t evaluation, Lane& lane)>;

/// The results of each evaluation.
using Residues = std::vector<std::vector<Residue>>;

/// Evaluations that one thread does together.
struct Pass {
  std::size_t first;
  std::size_t count;
};

/// Whole rounds of full passes, and then what is left in passes just wide enough to give each thread one.
std::vector<Pass> cut_into_passes(std::size_t evaluations, unsigned lanes, unsigned threads);

/// Where passes come from, and where their results go. Several threads call each function.
struct PassQueue {
  std::function<std::optional<Pass>()> next;
  Bind bind;
  std::function<void(Pass pass, Residues results)> done;
  std::function<void(double evaluations)> tick; ///< Told of further work. May throw.
};

void run_passes(const Kernel& kernel, const Parallelism& parallelism, const PassQueue& queue);

} // namespace relpoly
