// Which nodes of a frontier reach which, and how the relations of two tables join.
#pragma once

#include "circuit/collector.hpp"
#include "engines/elimination/leaves.hpp"

#include <array>
#include <bit>
#include <cstring>

namespace relpoly {

template <class Visit>
void for_each_bit(Mask mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(std::countr_zero(mask));
}

/// On as many positions as a Row has bits.
template <class Bits>
struct Relation {
  using Row = Bits;
  static constexpr unsigned widest = 8 * sizeof(Row);

  Row reached = 0;
  Row barred = 0;
  Row dead = 0;
  Row flag = 0;                      ///< 0 or 1, with a meaning of the rule's own.
  std::array<Row, widest> reaches{}; ///< Transitive, and never from a node to itself.

  friend bool operator==(const Relation& a, const Relation& b) { return std::memcmp(&a, &b, sizeof a) == 0; }
  /// By their bytes, the first highest. That keeps close together the states that a step turns into each
  /// other.
  friend bool operator<(const Relation& a, const Relation& b) {
    const auto x = a.words();
    const auto y = b.words();
    std::size_t i = 0;
    while (i + 1 < x.size() && x[i] == y[i]) ++i;
    return __builtin_bswap64(x[i]) < __builtin_bswap64(y[i]);
  }

  auto words() const {
    std::array<std::uint64_t, ((widest + 4) * sizeof(Row) + 7) / 8> all{};
    std::memcpy(all.data(), this, sizeof *this);
    return all;
  }

  struct Hash {
    std::uint64_t operator()(const Relation& state) const {
      std::uint64_t hash = 0;
      for (const std::uint64_t word : state.words()) hash = mix_bits(hash ^ word);
      return hash;
    }
  };

  /// An arc, or a node that is alone.
  static Relation of(LeafState state, const Bag& bag) {
    Relation relation{.dead = static_cast<Row>(state.dead)};
    if (state.joins) relation.reaches[bag.left == 1 ? 0 : 1] = static_cast<Row>(bag.right);
    if (state.joins && bag.two_way) relation.reaches[bag.left == 1 ? 1 : 0] = static_cast<Row>(bag.left);
    return relation;
  }
};

using NarrowRelation = Relation<std::uint8_t>;
using WideRelation = Relation<std::uint16_t>;
inline constexpr unsigned widest_reach = WideRelation::widest;

/// A bag has room for two frontiers.
template <class State>
using OnBag = Relation<std::conditional_t<std::is_same_v<State, NarrowRelation>, std::uint16_t, Mask>>;

/// Moves the positions of a frontier to those that it has in a bag.
template <class State>
class Spreading {
public:
  using Row = typename OnBag<State>::Row;

  explicit Spreading(Mask side) {
    for_each_bit(side, [&](int position) { positions_[count_++] = static_cast<std::uint8_t>(position); });
    for (std::size_t i = 0; i < count_; ++i)
      for (std::size_t set = 0, bit = std::size_t{1} << i % 8; set < bit; ++set)
        bytes_[i / 8][bit + set] = static_cast<Row>(bytes_[i / 8][set] | Mask{1} << positions_[i]);
  }

  Row operator()(typename State::Row set) const {
    return static_cast<Row>(bytes_.front()[set & 0xFF] | (sizeof set > 1 ? bytes_.back()[set >> 8] : 0));
  }
  OnBag<State> operator()(const State& state) const {
    OnBag<State> result{(*this)(state.reached), (*this)(state.barred), (*this)(state.dead), state.flag};
    for (std::size_t i = 0; i < count_; ++i) result.reaches[positions_[i]] = (*this)(state.reaches[i]);
    return result;
  }

private:
  std::array<std::uint8_t, State::widest> positions_{};
  std::size_t count_ = 0;
  std::array<std::array<Row, 256>, sizeof(typename State::Row)> bytes_{};
};

/// Its loops take all rows, so that they become a few vector operations.
template <class Row>
Relation<Row> closure(Relation<Row> state, const Relation<Row>& other, const Bag& bag) {
  state.reached |= other.reached;
  state.barred |= other.barred;
  state.dead |= other.dead;
  state.flag |= other.flag;
  for (std::size_t i = 0; i < state.widest; ++i) state.reaches[i] |= other.reaches[i];
  // Warshall's algorithm. Each side is transitive, so a path need turn only where the two meet.
  for_each_bit(bag.left & bag.right, [&](int via) {
    const Row onward = state.reaches[via];
    const auto bit = static_cast<Row>(Mask{1} << via);
    for (Row& row : state.reaches) row |= (row & bit) != 0 ? onward : 0;
  });
  for_each_bit(state.reached, [&](int i) { state.reached |= state.reaches[i]; });
  return state;
}

/// Calls arrive(both, emit) for each pair of states that agree on the dead nodes, and of which at most one
/// has the flag. That calls emit(state, factor) for each of at most `most_terms` terms.
template <class State, class Arrive>
std::vector<State> join_relations(const std::vector<State>& left, const std::vector<State>& right,
                                  const Bag& bag, std::span<const Polynomial> factors, double most_terms,
                                  Recorder& recorder, const Arrive& arrive) {
  const Spreading<State> from_left(bag.left);
  const Spreading<State> from_right(bag.right);
  std::vector<OnBag<State>> others;
  std::vector<Mask> dead;
  dead.reserve(right.size());
  for (const State& state : right) dead.push_back(others.emplace_back(from_right(state)).dead);
  const Partners partners(bag, dead);
  const std::size_t pairs =
      bag.failing == 0
          ? right.size()
          : partners.average(left.size(), [&](std::size_t a) { return from_left(left[a].dead); });
  recorder.open(factors, static_cast<double>(left.size()) * static_cast<double>(pairs) * most_terms,
                collecting_bytes<State>);
  const auto expand = [&](std::uint32_t first, std::uint32_t last, std::vector<Arrival<State>>& arrivals) {
    for (std::uint32_t a = last; a-- > first;) {
      const OnBag<State> own = from_left(left[a]);
      for (const Partners::Partner& partner : partners.of(own.dead))
        if (const OnBag<State>& other = others[partner.state]; (own.flag & other.flag) == 0)
          arrive(closure(own, other, bag), [&](const State& state, std::uint32_t factor) {
            arrivals.push_back({state, a, partner.state, factor});
          });
    }
  };
  return collect<State, typename State::Hash>(left.size(), pairs, expand, recorder);
}

/// Records with the smallest states that hold the plan's frontiers. RuleOn takes their type.
template <template <class> class RuleOn>
Circuit record_relations(const Rule& rule, const StateSum& sum, const Plan& plan, double terms,
                         const Options& options) {
  const auto recorded = [&](auto coded) {
    coded.watched = rule.watched;
    return Recording(coded, sum, terms, options).record(plan);
  };
  return rule.width_of(plan) <= NarrowRelation::widest ? recorded(RuleOn<NarrowRelation>(sum))
                                                       : recorded(RuleOn<WideRelation>(sum));
}

} // namespace relpoly
