// A cost c is an upper bound on a magnitude, kept as an integer that adds under products. For a series it
// says that the valuation is at least c. For a number it says that the number is at most 2^(−c /
// cost_per_bit).
#pragma once

#include <relpoly/polynomial.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace relpoly::truncation {

using Cost = std::int64_t;

inline constexpr Cost cost_per_bit = 1 << 14;
/// Tables by cost have an entry for each multiple of this.
inline constexpr Cost cost_per_entry = cost_per_bit / 128;
/// The cost of an empty sum.
inline constexpr Cost infinite_cost = std::numeric_limits<Cost>::max() / 4;

/// The cost of each component's q, and the rule for sums.
class Costs {
public:
  static Costs valuations(std::size_t edges);
  /// No edge costs more than `most_units` times the unit, which bounds the cost of q = 0.
  static Costs probabilities(std::span<const Rational> q, Cost most_units);

  bool are_valuations() const { return loss_.empty(); }
  /// A perfect one is past the end, and costs so much that nothing is kept with it.
  Cost of_edge(std::size_t edge) const { return edge < of_edge_.size() ? of_edge_[edge] : Cost{1} << 36; }
  /// That of a typical edge, and positive.
  Cost unit() const { return unit_; }

  Cost of_sum(Cost a, Cost b) const {
    const auto [least, most] = std::minmax(a, b);
    if (are_valuations() || most == infinite_cost) return least;
    return least - loss_[std::min<std::size_t>(static_cast<std::size_t>(most - least) / cost_per_entry,
                                               loss_.size() - 1)];
  }

  Cost of_multiple(Cost a, unsigned times) const {
    Cost sum = a;
    for (unsigned i = 1; i < times && !are_valuations(); ++i) sum = of_sum(sum, a);
    return sum;
  }

  /// The chance that either of two events occurs, which is at most 1.
  Cost of_union(Cost a, Cost b) const { return std::max<Cost>(0, of_sum(a, b)); }

private:
  std::vector<Cost> of_edge_;
  Cost unit_ = 1;
  /// By the difference of two costs, how far that of the sum can be below the lesser. It descends.
  std::span<const Cost> loss_;
};

} // namespace relpoly::truncation
