// Joins two listed tables pair by pair: numbers the states that the pairs lead to, and makes their rows.
#pragma once

#include "circuit/recorder.hpp"
#include "runtime/control.hpp"
#include "runtime/large_pages.hpp"
#include "runtime/parallel.hpp"

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace relpoly {

/// One term of a join, and the state that it leads to.
template <class State>
struct Arrival {
  State state;
  std::uint32_t left;
  std::uint32_t right;
  std::uint32_t factor;
};

/// Gives states their numbers in the order in which they are met. This is bound by cache misses, so it
/// fetches the slots of a whole batch ahead of their turn, which no library's table allows. Hash must mix
/// into its high bits.
template <class State, class Hash>
class StateNumbers {
public:
  explicit StateNumbers(std::size_t expected) { resize(std::bit_ceil(2 * expected + 16)); }

  void file(std::span<const Arrival<State>> batch, Recorder& recorder, std::vector<Entry>& entries) {
    constexpr std::size_t ahead = 12;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (i + ahead < batch.size()) __builtin_prefetch(&slots_[home(batch[i + ahead].state)]);
      const auto& [state, left, right, factor] = batch[i];
      Slot& slot = find(state);
      if (slot.number == vacant) slot = {state, count_++};
      entries.push_back({slot.number, recorder.term(left, right, factor)});
      if (3 * std::size_t{count_} > 2 * slots_.size()) resize(2 * slots_.size());
    }
  }

  std::uint32_t size() const { return count_; }

  /// The states in ascending order, so that equal layers come out equal; and the place of each number there.
  std::pair<std::vector<State>, std::vector<std::uint32_t>> sorted() && {
    std::vector<Slot> slots = std::move(slots_);
    std::erase_if(slots, [](const Slot& slot) { return slot.number == vacant; });
    boost::sort::pdqsort_branchless(slots.begin(), slots.end(),
                                    [](const Slot& a, const Slot& b) { return a.state < b.state; });
    std::vector<State> states = large_vector<State>(slots.size());
    std::vector<std::uint32_t> places = large_vector<std::uint32_t>(slots.size());
    for (std::uint32_t i = 0; i < slots.size(); ++i) {
      states[i] = slots[i].state;
      places[slots[i].number] = i;
    }
    return {std::move(states), std::move(places)};
  }

private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};

  struct Slot {
    State state{};
    std::uint32_t number = vacant;
  };

  std::size_t home(const State& state) const { return Hash()(state) >> shift_; }

  Slot& find(const State& state) {
    std::size_t i = home(state);
    while (slots_[i].number != vacant && slots_[i].state != state) i = (i + 1) & (slots_.size() - 1);
    return slots_[i];
  }

  void resize(std::size_t size) {
    shift_ = 64 - std::countr_zero(size);
    for (const Slot& slot : std::exchange(slots_, large_vector<Slot>(size)))
      if (slot.number != vacant) find(slot.state) = slot;
  }

  std::vector<Slot> slots_;
  unsigned shift_ = 0;
  std::uint32_t count_ = 0;
};

/// The memory that collect() holds for each term, at its peak.
template <class State>
inline constexpr double collecting_bytes = sizeof(Entry) + sizeof(Term) + sizeof(State);

/// expand(first, last, arrivals) appends the terms of the left states from last − 1 down to first, each with
/// every right state. It runs on several threads, while one of them files the batches of the round before.
///
/// Rows are replayed in the order in which they are met. Merging mostly raises a state, so that in descending
/// order a row is met with the states that give most of its terms, while those are in cache.
template <class State, class Hash, class Expand>
std::vector<State> collect(std::size_t left, std::size_t right, const Expand& expand, Recorder& recorder) {
  constexpr std::size_t batch_pairs = 1 << 13;
  const std::size_t step = 1 + batch_pairs / std::max<std::size_t>(right, 1);
  const unsigned threads =
      left * right > 4 * batch_pairs ? std::min(thread_count(recorder.options()), 8U) : 1;
  StateNumbers<State, Hash> numbers(left);
  std::vector<Entry> entries;
  reserve_large(entries, left * right);
  std::vector<std::vector<Arrival<State>>> filling(threads > 1 ? 4 * threads : 1);
  auto full = filling;
  for (std::size_t rest = left, waiting = 0; rest > 0 || waiting > 0; std::swap(filling, full)) {
    const std::size_t batches = std::min(filling.size(), (rest + step - 1) / step);
    parallel_for(1 + batches, threads, [&](std::size_t task, unsigned /*worker*/) {
      if (task == 0) {
        for (const auto& batch : std::span(full).first(waiting)) numbers.file(batch, recorder, entries);
      } else {
        std::vector<Arrival<State>> batch = std::move(filling[task - 1]); // off the others' cache lines
        const std::size_t last = rest - (task - 1) * step;
        batch.clear();
        expand(static_cast<std::uint32_t>(last - std::min(last, step)), static_cast<std::uint32_t>(last),
               batch);
        filling[task - 1] = std::move(batch);
      }
    });
    poll(recorder.options());
    rest -= std::min(rest, batches * step);
    waiting = batches;
  }

  const std::size_t count = numbers.size();
  std::pair<std::vector<State>, std::vector<std::uint32_t>> sorted;
  Rows rows;
  parallel_for(2, threads, [&](std::size_t task, unsigned /*worker*/) {
    if (task == 0)
      sorted = std::move(numbers).sorted();
    else
      rows = Rows::of(count, std::exchange(entries, {}));
  });
  const std::size_t share = count / recorder.threads() + 1;
  recorder.share((count + share - 1) / share, [&](std::size_t task, Recorder::Part& part) {
    const std::size_t first = task * share;
    part.tape().add_rows(rows, std::span(sorted.second).subspan(first, std::min(share, count - first)),
                         first);
  });
  return std::move(sorted.first);
}

/// Fibonacci hashing, with the high half folded in first.
inline std::uint64_t mix_bits(std::uint64_t x) { return (x ^ x >> 29) * 0x9E3779B97F4A7C15; }

} // namespace relpoly
