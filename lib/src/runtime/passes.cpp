#include "runtime/passes.hpp"

#include "runtime/control.hpp"
#include "runtime/driver.hpp"
#include "runtime/large_pages.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <new>

namespace relpoly {
namespace {

/// The narrowest passes that share the last evaluations among the threads.
unsigned last_lanes(double evaluations, unsigned lanes, unsigned threads) {
  return std::bit_ceil(static_cast<unsigned>(std::ceil(std::fmod(evaluations, lanes * threads) / threads)));
}

} // namespace

Memory allocate_lanes(std::size_t doubles) {
  constexpr std::size_t large_page = std::size_t{1} << 21;
  const std::size_t alignment = doubles * sizeof(double) >= large_page ? large_page : 64;
  const std::size_t bytes = (doubles * sizeof(double) / alignment + 1) * alignment;
  Memory memory(static_cast<double*>(std::aligned_alloc(alignment, bytes)), &std::free);
  if (!memory) throw std::bad_alloc();
  prefer_large_pages(memory.get(), bytes);
  return memory;
}

Parallelism parallelism_for(const Cost& cost, double evaluations, const Options& options) {
  constexpr double seconds_worth_a_thread = 2e-4;
  constexpr double seconds_a_new_byte = 1e-9; // for the system to supply it
  constexpr double setup_speedup = 1.5;       // on several threads
  // Half the time of a pass on four lanes goes to moving memory, of which a narrower pass has less.
  const auto pass_seconds = [&](unsigned width) {
    return cost.pass_seconds * (1 + width / 4.0) / 2 / (cost.shared ? thread_count(options) : 1);
  };
  const double room = memory_limit(options) - program_bytes - cost.shared_bytes;
  Parallelism best;
  for (unsigned lanes = cost.lanes; lanes > 0; lanes /= 2) {
    const double passes = std::ceil(evaluations / lanes);
    const double affordable = std::floor(room / (lanes * std::max(cost.lane_bytes, 1.0)));
    if (affordable < 1 && lanes > 1) continue;
    const double useful = std::min(passes, passes * cost.pass_seconds / seconds_worth_a_thread);
    const auto threads = static_cast<unsigned>(
        std::clamp(std::min(affordable, useful), 1.0, cost.shared ? 1.0 : thread_count(options)));
    const unsigned workers = threads * (the_cluster() != nullptr ? the_cluster()->processes() : 1);
    const double rounds = std::floor(evaluations / (lanes * workers));
    const double seconds =
        seconds_a_new_byte * lanes * cost.lane_bytes +
        cost.setup_seconds / (thread_count(options) > 1 ? setup_speedup : 1) + rounds * pass_seconds(lanes) +
        (rounds * lanes * workers < evaluations ? pass_seconds(last_lanes(evaluations, lanes, workers)) : 0);
    if (best.bytes == 0 || seconds < best.seconds)
      best = {lanes, threads, seconds, program_bytes + cost.shared_bytes + threads * lanes * cost.lane_bytes};
  }
  return best;
}

Parallelism parallelism_for(const Kernel& kernel, Cost cost, double evaluations, const Options& options) {
  cost.shared_bytes = kernel.shared_bytes();
  cost.lane_bytes = static_cast<double>(kernel.cells() * sizeof(double));
  const Parallelism parallelism = parallelism_for(cost, evaluations, options);
  require_fit(options, "the evaluation", parallelism.bytes, 0, "try bounds of a lower order");
  return parallelism;
}

std::vector<Pass> cut_into_passes(std::size_t evaluations, unsigned lanes, unsigned threads) {
  const std::size_t in_whole_rounds = evaluations - evaluations % (std::size_t{lanes} * threads);
  const unsigned narrow = last_lanes(static_cast<double>(evaluations), lanes, threads);
  std::vector<Pass> passes;
  for (std::size_t first = 0; first < evaluations; first += passes.back().count)
    passes.push_back(
        {first, std::min<std::size_t>(first < in_whole_rounds ? lanes : narrow, evaluations - first)});
  return passes;
}

void run_passes(const Kernel& kernel, const Parallelism& parallelism, const PassQueue& queue) {
  std::atomic<bool> failed = false;
  const auto work = [&] {
    Memory memory(nullptr, &std::free);
    std::size_t allocated = 0;
    std::vector<Lane> lanes;
    for (std::optional<Pass> pass; !failed && (pass = queue.next());) {
      // A pass from another kind of processor may be too wide for one run.
      const std::size_t width = std::min<std::size_t>(std::bit_ceil(pass->count), parallelism.lanes);
      if (width > allocated) memory = allocate_lanes(kernel.cells() * (allocated = width));
      lanes.resize(width);
      Residues results;
      for (std::size_t first = 0; first < pass->count; first += width) {
        const std::size_t used = std::min(width, pass->count - first);
        for (std::size_t lane = 0; lane < width; ++lane) {
          lanes[lane].results.clear();
          if (lane < used)
            queue.bind(pass->first + first + lane, lanes[lane]);
          else
            lanes[lane] = lanes[0];
        }
        kernel.run(lanes, memory.get(), [&](double part) { queue.tick(part * static_cast<double>(used)); });
        for (const Lane& lane : std::span(lanes).first(used)) results.push_back(lane.results);
      }
      queue.done(*pass, std::move(results));
    }
  };
  parallel_for(parallelism.threads, parallelism.threads, [&](std::size_t /*index*/, unsigned /*worker*/) {
    try {
      work();
    } catch (...) {
      failed = true;
      throw;
    }
  });
}

} // namespace relpoly
