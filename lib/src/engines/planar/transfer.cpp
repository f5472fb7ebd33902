#include "engines/planar/transfer.hpp"

#include "runtime/control.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

namespace relpoly {
namespace {

using Step = Sweep::Step;

/// The window of each step. Edges that share no strand commute, so each is first made to be followed by all
/// that have its window and need not wait.
std::vector<Cap::Window> group_by_window(std::vector<Step>& steps) {
  std::vector<std::pair<Step, Cap::Window>> all;
  all.reserve(steps.size());
  for (const Step& step : steps)
    all.emplace_back(step, step.kind == Step::Kind::cross ? Cap::window_for(step.shape, step.position)
                                                          : Cap::Window{});
  for (auto next = all.begin(); next != all.end();) {
    const Cap::Window window = next++->second;
    std::uint64_t waiting = 0; // the strands of the steps that were passed over
    for (auto other = next; !window.empty() && other != all.end(); ++other) {
      const Step& step = other->first;
      if (step.kind != Step::Kind::cross || std::popcount(waiting) + 1 >= step.shape.strands) break;
      const std::uint64_t strands =
          std::uint64_t{1} << step.position | std::uint64_t{1} << (step.position + 1) % step.shape.strands;
      if (other->second == window && (waiting & strands) == 0)
        std::rotate(next++, other, other + 1);
      else
        waiting |= strands;
    }
  }
  std::vector<Cap::Window> windows;
  for (const auto& [step, window] : all) {
    steps[windows.size()] = step;
    windows.push_back(window);
  }
  return windows;
}

std::vector<std::uint32_t> new_places(Shape before, const Step& step, const Options& options) {
  const PatternTable after(step.shape);
  std::vector<std::uint32_t> places;
  places.reserve(before.size());
  PatternTable(before).for_each_head(before.strands, [&](Pattern pattern) {
    if (step.kind == Step::Kind::rotate)
      pattern = pattern.rotated(step.position, before.strands);
    else
      pattern.marks |= Pattern::Word{1} << pattern.region(step.position + 1);
    places.push_back(step.shape.cuts_off(pattern)
                         ? Transfer::nowhere
                         : static_cast<std::uint32_t>(after.place(step.shape.settled(pattern))));
    if (places.size() % 0x10000 == 0) poll(options);
  });
  return places;
}

} // namespace

Cost sweep_cost(const Sweep& sweep, const Bundles& bundles) {
  constexpr double seconds_a_cached_pattern = 1.2e-9;
  constexpr double cached_patterns = 1e5;
  constexpr double seconds_a_step = 2e-7;
  constexpr double seconds_a_weight = 2e-8;
  constexpr double seconds_a_pass = 3e-6;
  constexpr double setup_seconds_a_move = 1.5e-7;
  constexpr double setup_seconds_a_step = 2e-6;
  constexpr double patterns_without_blocks = 2.1e5; // a larger table needs room for the logs of its blocks
  const double table = sweep.largest;
  const auto steps = static_cast<double>(sweep.steps.size());
  const auto weights = static_cast<double>(bundles.edges + bundles.pairs.size());
  double moves = std::min(steps, 3.0 * sweep.widest) * 8 * std::sqrt(table);
  for (const Sweep::Step& step : sweep.steps) moves += step.relabels() ? step.shape.patterns() / 2 : 0;
  // A pattern takes longer as its table falls out of each cache.
  const double pattern =
      seconds_a_cached_pattern * std::clamp(std::pow(table / cached_patterns, 0.12), 1.0, 1.6);
  return {.setup_seconds = setup_seconds_a_move * moves + setup_seconds_a_step * std::min(steps, 100.0),
          .pass_seconds =
              pattern * sweep.price + seconds_a_step * steps + seconds_a_weight * weights + seconds_a_pass,
          .shared_bytes = 30 * moves + 100 * steps,
          .lane_bytes = 8 * ((table < patterns_without_blocks ? 1.3 : 1.75) * table + 2 * weights + steps),
          .lanes = native_lanes()};
}

Transfer::Transfer(Bundles all_bundles, Sweep best, bool only_joined, Use use, const Options& options)
    : bundles(std::move(all_bundles)), sweep(std::move(best)), terminals(only_joined),
      gradient(use == Use::gradient), gives_table(use == Use::table) {
  const std::vector<Cap::Window> windows = gradient || use == Use::counts // these have no blocks
                                               ? std::vector<Cap::Window>(sweep.steps.size())
                                               : group_by_window(sweep.steps);
  list_operands(windows, use != Use::floats && use != Use::counts, options);
  lay_out(windows);
}

void Transfer::list_operands(const std::vector<Cap::Window>& windows, bool gathers, const Options& options) {
  // Equal steps share their operands. Only a step that relabels depends on its kind and on the table before.
  using Likeness = std::tuple<Shape, unsigned, Cap::Window, Step::Kind, Shape>;
  std::map<Likeness, Operands> known;
  std::vector<const Operands*> shared;
  Shape before = sweep.start.shape;
  for (const Step& step : sweep.steps) {
    shared.push_back(
        &known[{step.shape, step.position, windows[shared.size()],
                step.relabels() ? step.kind : Step::Kind::cap, step.relabels() ? before : Shape{}}]);
    before = step.result();
  }
  constexpr double patterns_worth_threads = 20'000;
  parallel_for(known.size(), sweep.largest < patterns_worth_threads ? 1 : thread_count(options),
               [&](std::size_t i, unsigned /*worker*/) {
                 poll(options);
                 auto& [key, made] = *std::next(known.rbegin(), static_cast<std::ptrdiff_t>(i));
                 const auto [shape, position, window, kind, earlier] = key;
                 if (kind == Step::Kind::cap) {
                   Cap cap(shape, position, window);
                   if (gathers) cap.plan_gathers();
                   made.cap = std::make_shared<Cap>(std::move(cap));
                 } else {
                   made.places = std::make_shared<std::vector<std::uint32_t>>(
                       new_places(earlier, {kind, true, shape, position}, options));
                 }
               });
  for (const auto& [key, made] : known) {
    if (made.cap) longest_row = std::max(longest_row, made.cap->longest_row());
    bytes += made.cap ? made.cap->bytes() : static_cast<double>(made.places->size() * sizeof(nowhere));
  }
  for (const Operands* made : shared) operands.push_back(*made);
}

void Transfer::lay_out(const std::vector<Cap::Window>& windows) {
  std::size_t size = sweep.start.shape.size();
  std::size_t log = 0;
  for (std::size_t i = 0; const Step& step : sweep.steps) {
    const std::size_t logged = step.relabels() ? 0 : operands[i].cap->log_cells();
    if (windows[i].empty() || windows[i] != windows[i - 1] || 4 * (log + logged) > 3 * size) {
      stages.push_back({i, i});
      log = 0;
    }
    ++stages.back().last;
    operands[i++].log = std::exchange(log, log + logged);
    tied.push_back(tied.back() + (step.kind == Step::Kind::cap ? size : 0));
    table_cells = std::max(table_cells, size + (step.kind == Step::Kind::cross ? log : step.result().size()));
    size = step.result().size();
  }
  bool at_start = true;
  for (std::size_t i = 0; const Step& step : sweep.steps) {
    Operands& at = operands[i++];
    if (step.kind != Step::Kind::cross) at_start = !at_start;
    size = step.result().size();
    at.table = last_table;
    at.result = last_table = at_start ? 0 : table_cells - size;
    at.log += at_start ? size : 0;
  }
}

} // namespace relpoly
