// Plans for a core, with their prices.
#pragma once

#include "decomposition/core.hpp"
#include "decomposition/frontier.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

namespace relpoly {

/// Seeded, so that the same job has the same plan.
using PlanRandom = std::mt19937_64;

/// How a rule's tables grow, which is all that planning knows of it.
struct Growth {
  /// The most states of a frontier, by its size. Infinite past what the rule can encode.
  std::array<double, 2 * largest_bag + 2> states{};
  /// A join has one product for each state of its bag; or else one for each pair of states of its parts.
  bool pointwise = false;
  /// Whether the rule has a kernel that needs no recording.
  bool may_go_unrecorded = false;
  /// Without `pointwise`, the states that each edge of the core can multiply a table by.
  double per_edge = 2;
  /// Without `pointwise`, the labels of a node, 1 or 2. Only pairs that agree on those of their common nodes
  /// are joined.
  double labels = 1;
  /// Whether equal joins are recorded once.
  bool shares_joins = true;
  /// The longest list of states that is kept in the hope that it recurs.
  double remembered_states = 300'000;
  /// Below 1, edges are perfect, and each one within a frontier leaves this share of its states.
  double share_of_adjacent = 1;

  double states_with(std::size_t width, std::size_t adjacent) const {
    double count = states[width];
    for (std::size_t i = share_of_adjacent < 1 ? std::min(adjacent, width) : 0; i > 0; --i)
      count *= share_of_adjacent;
    return count;
  }
};

class Tree {
public:
  /// Eliminates the nodes in order: the tables that hold a node are joined when its turn comes.
  static Tree by_elimination(const Core& core, const Growth& growth, std::span<const Node> order);
  /// Sweeps the nodes in order: each brings its edges to the earlier ones into one growing table.
  static Tree by_sweep(const Core& core, const Growth& growth, std::span<const Node> order);

  /// In products, with a charge for each state. Infinite where a bag is too large.
  double price() const;

  /// Simulated annealing over rotations ((A B) C) → ((A C) B), which change only one frontier.
  void anneal(unsigned sweeps, double start_temperature, PlanRandom& random);

  /// Whether that is several times quicker, since a frontier fits in a few words.
  static bool anneals_quickly(const Core& core, const Growth& growth);

  Plan plan() const;

private:
  struct Size {
    std::size_t width = 2;
    std::uint32_t edges = 1;
    double states = 0;
    double price = 0;
  };

  struct Branch {
    Join parts;
    Frontier frontier;
    Size size;
  };

  class ListedRotations;
  class MaskedRotations;

  Tree(const Core& core, const Growth& growth);
  Size size_of(const Size& left, const Size& right, std::size_t bag, std::size_t width,
               std::size_t adjacent) const;
  void combine(const Branch& left, const Branch& right, Branch& result) const;
  template <class Rotations>
  void anneal_with(unsigned sweeps, double start_temperature, PlanRandom& random);
  TableId join(TableId left, TableId right);
  std::size_t adjacent_pairs(const Frontier& frontier) const;

  const Core* core_;
  const Growth* growth_;
  std::size_t leaves_;
  std::vector<std::uint64_t> degree_;
  std::array<double, 64> states_of_edges_{}; ///< The most that so many can make.
  std::vector<Branch> branches_;             ///< The root is the last.
};

inline Tree::Size Tree::size_of(const Size& left, const Size& right, std::size_t bag, std::size_t width,
                                std::size_t adjacent) const {
  constexpr double state_price = 2; // storing and reducing one costs about so many products
  Size size{width, left.edges + right.edges, HUGE_VAL, HUGE_VAL};
  if (bag > largest_bag) return size;
  size.states = growth_->states_with(width, adjacent);
  if (!growth_->pointwise && size.edges < states_of_edges_.size())
    size.states = std::min(size.states, states_of_edges_[size.edges]);
  const double agreeing =
      growth_->labels == 1 ? 1 : static_cast<double>(std::uint64_t{1} << (left.width + right.width - bag));
  size.price = (growth_->pointwise ? growth_->states[bag] : left.states * right.states / agreeing) +
               state_price * size.states;
  return size;
}

} // namespace relpoly
