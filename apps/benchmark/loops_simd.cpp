// Times each engine's inner loop on one thread, beside the limits of the machine, for each instruction set.
// Every figure is the best of several runs.
#include "arithmetic/highway.hpp"

#include "arithmetic/rebuild.hpp"
#include "engines/sum_engine.hpp"
#include "solve/solve.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmark/loops_simd.cpp"
#include <hwy/foreach_target.h>

#include "arithmetic/field-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

/// Adds `count` doubles up, each times a constant, in enough chains to hide the latency. With `step` 0 it
/// stays on the first few, and so measures multiply-adds alone.
double multiply_add(const double* memory, std::size_t count, std::size_t step) {
  using L = Lanes<widest>;
  constexpr std::size_t chains = 12;
  std::array<L::Vector, chains> sums{};
  const L::Vector factor = L::read(memory);
  for (std::size_t done = chains * widest; done <= count; done += chains * widest) {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < chains; ++i)
      sums[i] = L::fused(L::read(memory + i * widest), factor, sums[i]);
    memory += step * chains * widest;
  }
  L::Vector total = factor;
#pragma GCC unroll 12
  for (std::size_t i = 0; i < chains; ++i) total = L::add(total, sums[i]);
  return hn::GetLane(total);
}

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace relpoly {

HWY_EXPORT(multiply_add);

namespace {

/// One unit of an engine's work takes at least these operations, and reads or writes these cells.
struct Loop {
  const char* engine;
  const char* network;
  double operations;
  double cells;
};

// In the planar engine 0.28 of the patterns close a loop, and take 13 operations and a store.
constexpr std::array loops{Loop{"planar", "grid:10x10", 4.4, 1.28}, Loop{"planar", "grid:12x12", 4.4, 1.28},
                           Loop{"planar", "grid:14x14", 4.4, 1.28}, Loop{"elimination", "grid:11x11", 4, 1},
                           Loop{"colourings", "torus:5x8", 4, 1},   Loop{"subsets", "complete:18", 4, 2}};

template <class Function>
double best_seconds(const Function& run) {
  using Clock = std::chrono::steady_clock;
  double best = HUGE_VAL;
  const Clock::time_point end = Clock::now() + std::chrono::milliseconds(700);
  for (int runs = 0; runs < 3 || Clock::now() < end; ++runs) {
    const Clock::time_point start = Clock::now();
    run();
    best = std::min(best, std::chrono::duration<double>(Clock::now() - start).count());
  }
  return best;
}

/// Doubles a second, read from this many or, with none, from the first cache.
double machine_limit(double* memory, std::size_t doubles) {
  std::fill_n(memory, std::max<std::size_t>(doubles, 96), 1.0);
  const std::size_t count = doubles > 0 ? doubles : 100'000'000;
  return static_cast<double>(count) /
         best_seconds([&] { HWY_DYNAMIC_DISPATCH(multiply_add)(memory, count, doubles > 0 ? 1 : 0); });
}

void measure(const Loop& loop, double peak) {
  const Strategy strategy =
      strategy_for({whole({named_network(loop.network)}), RelPolynomial{}}, {.engine = loop.engine});
  const Candidate& candidate = strategy.candidate.value();
  const std::unique_ptr<Kernel> kernel = dynamic_cast<const SumEngine&>(*candidate.engine)
                                             .kernel(strategy.instance.formulation->sum, candidate, {});
  std::vector<Lane> lanes(candidate.cost.lanes, {make_modulus(nth_prime(0)), 0, {{2, 3}}});
  const std::size_t doubles = kernel->cells() * lanes.size();
  const Memory memory = allocate_lanes(doubles);
  const double units = candidate.work * static_cast<double>(lanes.size()) /
                       best_seconds([&] { kernel->run(lanes, memory.get(), [](double /*part*/) {}); });
  const double bandwidth = machine_limit(memory.get(), doubles);
  fmt::print("{:12}{:12}{:8.1f}{:9.2f}{:12.0f}%{:9.1f}{:9.1f}{:7.0f}%\n", loop.engine, loop.network,
             8e-6 * static_cast<double>(doubles), 1e9 / units, 100 * units * loop.operations / peak,
             8e-9 * units * loop.cells, 8e-9 * bandwidth, 100 * units * loop.cells / bandwidth);
}

} // namespace
} // namespace relpoly

int main(int count, char** words) try {
  for (std::int64_t rest = hwy::SupportedTargets() & HWY_TARGETS; rest != 0; rest &= rest - 1) {
    const std::int64_t target = rest & -rest;
    if ((target & (HWY_SCALAR | HWY_EMU128)) != 0) continue;
    hwy::SetSupportedTargetsForTest(target);
    const double peak = relpoly::machine_limit(relpoly::allocate_lanes(96).get(), 0);
    fmt::print("{}: {:.1f} billion multiply-adds a second\n", hwy::TargetName(target), 1e-9 * peak);
    fmt::print("{:24}{:>8}{:>9}{:>13}{:>9}{:>9}{:>8}\n", "loop", "MB", "ns/unit", "arithmetic", "GB/s",
               "limit", "memory");
    for (const relpoly::Loop& loop : relpoly::loops)
      if (count < 2 || std::string_view(words[1]) == loop.engine) relpoly::measure(loop, peak);
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
#endif
