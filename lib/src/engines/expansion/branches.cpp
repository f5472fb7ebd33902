// Conditions on the component that the small sets use most, until few sets or few components are left. Few
// sets go by inclusion-exclusion, and few components by a truth table. Either way the result is a tally of
// terms xᵃ(1 − x)ᵇ, so no polynomial is formed until the end.
//
// Time: exponential, but about 2^20 leaves for 200 random sets of 40 components. Memory: next to none.
#include "engines/expansion/branches.hpp"

#include "engines/expansion/truth_table.hpp"
#include "runtime/control.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <random>

namespace relpoly {
namespace {

constexpr std::size_t few_sets = 8;

/// tally[b][a] is the coefficient of xᵃ(1 − x)ᵇ. A leaf adds at most 2^16 to it, so it would take years to
/// fill a word.
using Tally = std::array<std::array<long, 65>, 65>;

std::uint64_t used_by(const Branch& branch) {
  std::uint64_t used = 0;
  for (const std::uint64_t set : branch.sets) used |= set;
  return used;
}

/// By additions, since the baseline x86-64 has no instruction for it and the library's is a call.
int ones_in(std::uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<int>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

bool is_leaf(const Branch& branch) {
  return branch.sets.size() <= few_sets || ones_in(used_by(branch)) <= table_components;
}

/// Fills the branches in which the best component is on and off. No set has fewer than two components, and
/// none will have: a set of one has to be off.
void divide_branch(const Branch& branch, Branch& on, Branch& off) {
  static const auto weights = [] {
    std::array<float, 65> table{};
    for (int size = 0; size <= 64; ++size) table[size] = std::pow(1.9F, static_cast<float>(-size));
    return table;
  }();
  std::array<float, 64> score{};
  for (const std::uint64_t set : branch.sets) {
    const float weight = weights[ones_in(set)];
    for (std::uint64_t rest = set; rest != 0; rest &= rest - 1) score[std::countr_zero(rest)] += weight;
  }
  const std::uint64_t bit = std::uint64_t{1} << (std::ranges::max_element(score) - score.begin());

  on.on = branch.on | bit, on.off = branch.off, on.sets.clear();
  off.on = branch.on, off.off = branch.off | bit, off.sets.clear();
  for (const std::uint64_t set : branch.sets) {
    if ((set & bit) == 0)
      off.sets.push_back(set);
    else if (const std::uint64_t rest = set ^ bit; (rest & (rest - 1)) == 0)
      on.off |= rest;
    else
      on.sets.push_back(rest);
  }
  const std::size_t shortened = on.sets.size();
  for (const std::uint64_t set : off.sets) {
    bool needless = (set & on.off) != 0;
    for (std::size_t i = 0; i < shortened; ++i) needless |= (on.sets[i] & ~set) == 0;
    if (!needless) on.sets.push_back(set);
  }
}

void tally_leaf(const Branch& leaf, Tally& tally) {
  const int on = ones_in(leaf.on);
  const int off = ones_in(leaf.off);
  if (leaf.sets.size() <= few_sets) {
    std::array<std::uint64_t, 1U << few_sets> unions; // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::array<std::int8_t, 1U << few_sets> signs;    // NOLINT(cppcoreguidelines-pro-type-member-init)
    unions[0] = 0, signs[0] = 1, ++tally[off][on];
    std::size_t size = 1;
    for (const std::uint64_t set : leaf.sets) {
      for (std::size_t i = 0; i < size; ++i) {
        unions[size + i] = unions[i] | set;
        signs[size + i] = static_cast<std::int8_t>(-signs[i]);
        tally[off][on + ones_in(unions[size + i])] -= signs[i];
      }
      size *= 2;
    }
    return;
  }
  const std::uint64_t used = used_by(leaf);
  const int components = ones_in(used);
  std::array<std::int64_t, table_components + 1> counts{};
  count_open_states(leaf.sets, used, counts);
  for (int i = 0; i <= components; ++i) tally[off + components - i][on + i] += counts[i];
}

void tally_branch(const Branch& root, Tally& tally, const Options& options) {
  std::array<Branch, 66> stack{root}; // each step down fixes a component
  Branch branch;
  for (std::size_t size = 1, steps = 1; size > 0; ++steps) {
    if (steps % 4096 == 0) poll(options);
    if (is_leaf(stack[size - 1])) {
      tally_leaf(stack[--size], tally);
    } else {
      std::swap(branch, stack[size - 1]);
      divide_branch(branch, stack[size - 1], stack[size]);
      ++size;
    }
  }
}

Branch without_single_sets(Branch branch) {
  std::erase_if(branch.sets,
                [&](std::uint64_t set) { return std::has_single_bit(set) && (branch.off |= set) != 0; });
  return branch;
}

/// The logarithm of the work, roughly.
double branch_bulk(const Branch& branch) {
  if (is_leaf(branch)) return 0;
  return std::min(0.5 * (ones_in(used_by(branch)) - table_components),
                  4 * std::log2(static_cast<double>(branch.sets.size()) / few_sets));
}

} // namespace

std::vector<Branch> split_branch(const Branch& branch, std::size_t count) {
  std::vector<std::pair<double, Branch>> heap;
  const auto lighter = [](const auto& a, const auto& b) { return a.first < b.first; };
  const auto push = [&](Branch part) {
    heap.emplace_back(branch_bulk(part), std::move(part));
    std::ranges::push_heap(heap, lighter);
  };
  push(without_single_sets(branch));
  while (heap.size() < count && !is_leaf(heap.front().second)) {
    std::ranges::pop_heap(heap, lighter);
    Branch on;
    Branch off;
    divide_branch(heap.back().second, on, off);
    heap.pop_back();
    push(std::move(on));
    push(std::move(off));
  }
  std::vector<Branch> parts;
  parts.reserve(heap.size());
  for (auto& entry : heap) parts.push_back(std::move(entry.second));
  return parts;
}

// Knuth's estimate of the size of a tree, from walks that lean towards the bulkier side.
double expansion_seconds(const Branch& branch) {
  constexpr double seconds_a_branch = 2e-6;
  constexpr double seconds_a_set = 2e-8;
  constexpr double seconds_a_pair_of_sets = 2e-10;
  std::minstd_rand random;
  double seconds = 0;
  for (Branch walk : split_branch(branch, 128)) {
    Branch on;
    Branch off;
    double copies = 1;
    while (!is_leaf(walk)) {
      const auto sets = static_cast<double>(walk.sets.size());
      seconds += copies * (seconds_a_branch + sets * seconds_a_set + sets * sets * seconds_a_pair_of_sets);
      divide_branch(walk, on, off);
      const double chance = std::clamp(1 / (1 + std::exp2(branch_bulk(off) - branch_bulk(on))), 0.1, 0.9);
      const bool goes_on = static_cast<double>(random()) < chance * std::minstd_rand::max();
      copies /= goes_on ? chance : 1 - chance;
      std::swap(walk, goes_on ? on : off);
    }
  }
  return seconds;
}

Polynomial no_set_on(const Branch& branch, const Options& options) {
  if (std::ranges::count(branch.sets, 0) > 0) return {};
  const std::vector<Branch> parts = split_branch(branch, 512);
  std::vector<Tally> tallies(std::min<std::size_t>(thread_count(options), parts.size()));
  Progress progress(options, "expanding the system", static_cast<double>(parts.size()));
  parallel_for(parts.size(), static_cast<unsigned>(tallies.size()), [&](std::size_t part, unsigned worker) {
    tally_branch(parts[part], tallies[worker], options);
    progress.advance(1);
  });
  Polynomial sum;
  for (std::size_t off = 65; off-- > 0;) {
    sum *= Polynomial{1, -1};
    for (const Tally& tally : tallies)
      sum += Polynomial(std::vector<Integer>(tally[off].begin(), tally[off].end()));
  }
  return sum;
}

} // namespace relpoly
