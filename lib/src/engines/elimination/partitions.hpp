// A partition of a frontier into clusters, as one word with a digit for each position, the first position
// highest. The first position of a block has the block's tag as its digit: 0, or 1 where it is marked, or 2
// for a dead node. With T tags, each other position has T + j, where its block starts at j:
//
//   {0 2}* {1} {3 4}   is   1 0 2 0 5   with two tags.
#pragma once

#include "algebra/set_partitions.hpp"
#include "circuit/collector.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <vector>

namespace relpoly {

inline std::vector<std::uint8_t> positions_of(Mask mask) {
  std::vector<std::uint8_t> positions;
  for (; mask != 0; mask &= mask - 1) positions.push_back(static_cast<std::uint8_t>(std::countr_zero(mask)));
  return positions;
}

/// About how many partitions of a frontier occur. On a planar network they are the non-crossing ones.
inline double likely_partitions(unsigned width, bool planar) {
  double catalan = 1;
  for (unsigned i = 0; i < width; ++i) catalan *= 2.0 * (2 * i + 1) / (i + 2);
  return planar ? catalan : std::sqrt(catalan * bell_number(width));
}

/// About how many ways there are to mark the blocks of a partition, for this many terminals.
inline double likely_markings(unsigned width, double terminals) {
  return std::min(std::pow(1 + 0.25 * width, terminals), std::pow(1.55, width + 1));
}

/// The digits fill the word from the top.
template <class Code, unsigned Tags, unsigned Widest>
struct Partitions {
  static constexpr unsigned widest = Widest;
  static constexpr std::uint32_t dead_tag = 2;

  struct Digit {
    unsigned shift;
    Code one;
    Code field;
  };

  static constexpr auto digits = [] {
    std::array<Digit, Widest> result{};
    unsigned shift = 8 * sizeof(Code);
    for (unsigned i = 0; i < Widest; ++i) {
      const unsigned bits = std::bit_width(i + Tags - 1);
      shift -= bits;
      result[i] = {shift, Code{1} << shift, ((Code{1} << bits) - 1) << shift};
    }
    return result;
  }();

  struct Hash {
    std::uint64_t operator()(Code code) const {
      if constexpr (sizeof(Code) > 8) code ^= mix_bits(static_cast<std::uint64_t>(code >> 64));
      return mix_bits(static_cast<std::uint64_t>(code));
    }
  };

  /// A block of positions of the bag.
  struct Cluster {
    Mask members = 0;
    std::uint32_t tag = 0;
    Code ones = 0; ///< A 1 in the digit of each kept member.

    void absorb(const Cluster& other) {
      members |= other.members;
      tag |= other.tag;
      ones |= other.ones;
    }
  };

  /// What the clusters of a bag come to. It is a sum over them, so that a merger only corrects it.
  struct Tally {
    Code code = 0;
    std::uint32_t counts =
        0; ///< A byte each: closed clusters, marked ones, those that are both, and open ones.

    unsigned closed() const { return counts & 0xFF; }
    unsigned marked() const { return counts >> 8 & 0xFF; }
    unsigned lost() const { return counts >> 16 & 0xFF; }
    unsigned open() const { return counts >> 24; }

    /// Of one that is not dead.
    static Tally of(const Cluster& cluster) {
      if (cluster.ones == 0) return {0, 1 + cluster.tag * 0x10100};
      const unsigned first = std::countr_zero(cluster.members);
      return {(cluster.ones - digits[first].one) * (Tags + first) + cluster.tag * digits[first].one,
              cluster.tag << 8 | 1U << 24};
    }
    void operator+=(Tally other) {
      code += other.code;
      counts += other.counts;
    }
    void operator-=(Tally other) {
      code -= other.code;
      counts -= other.counts;
    }
  };

  /// One side's state, spread over the bag.
  struct Clusters {
    /// Each position alone.
    Clusters(const Bag& bag, Mask marked) : leaders(bag.kept_mask() | bag.forgotten_mask()) {
      for (std::uint8_t i = 0; i < bag.size; ++i) {
        leader[i] = i;
        led[i] = {Mask{1} << i, marked >> i & 1, i < bag.kept ? digits[i].one : 0};
      }
    }

    void decode(Code code, std::span<const std::uint8_t> positions, const Clusters& singletons) {
      leaders = singletons.leaders;
      dead = 0;
      for (std::size_t i = 0; i < positions.size(); ++i) {
        const std::uint8_t position = positions[i];
        const auto digit = static_cast<unsigned>((code & digits[i].field) >> digits[i].shift);
        const Mask follows = digit >= Tags ? ~Mask{0} : 0; // a branch here would be a toss of a coin
        Cluster alone = singletons.led[position];
        alone.tag |= digit & ~follows;
        if constexpr (Tags > dead_tag) dead |= static_cast<Mask>(digit == dead_tag) << position;
        leaders &= ~(alone.members & follows);
        leader[position] = positions[((digit - Tags) & follows) | (i & ~follows)];
        led[position] = {};
        led[leader[position]].absorb(alone);
      }
    }

    std::array<std::uint8_t, largest_bag> leader{};
    std::array<Cluster, largest_bag> led{}; ///< Valid at leaders.
    Mask leaders;
    Mask dead = 0;
  };

  /// The blocks of each state of the smaller table that change anything: those that join positions, or have a
  /// tag.
  class Mergers {
  public:
    Mergers(Mask side, const Clusters& singletons)
        : positions_(positions_of(side)), singletons_(singletons), clusters_(singletons) {}

    /// Returns the dead positions. The other table knows of those that are `shared`.
    Mask add(Code code, Mask shared = 0) {
      clusters_.decode(code, positions_, singletons_);
      const Mask news = clusters_.leaders & ~(clusters_.dead & shared);
      for (const std::uint8_t i : positions_)
        if (const Cluster& block = clusters_.led[i];
            (news >> i & 1) != 0 && (block.tag != 0 || !std::has_single_bit(block.members)))
          blocks_.push_back(block);
      starts_.push_back(blocks_.size());
      return clusters_.dead;
    }

    std::span<const Cluster> operator[](std::size_t state) const {
      return {blocks_.data() + starts_[state], blocks_.data() + starts_[state + 1]};
    }

  private:
    std::vector<std::uint8_t> positions_;
    const Clusters& singletons_;
    Clusters clusters_;
    std::vector<Cluster> blocks_;
    std::vector<std::size_t> starts_{0};
  };

  /// One state of the larger table, to be merged with several of the smaller. TallyOf takes one cluster.
  template <class TallyOf>
  class Merging {
  public:
    Merging(const Clusters& singletons, TallyOf tally_of)
        : singletons_(singletons), clusters_(singletons), tally_of_(tally_of) {}

    /// Returns the dead positions.
    Mask start(Code code, std::span<const std::uint8_t> positions) {
      clusters_.decode(code, positions, singletons_);
      alone_ = {};
      for (Mask rest = clusters_.leaders; rest != 0; rest &= rest - 1)
        alone_ += tallies_[std::countr_zero(rest)] = tally_of_(clusters_.led[std::countr_zero(rest)]);
      return clusters_.dead;
    }

    /// The tally after `blocks` have merged the clusters that they meet.
    Tally with(std::span<const Cluster> blocks) {
      Tally tally = alone_;
      std::size_t count = 0;
      Mask touched = 0;
      for (Cluster group : blocks) {
        const Mask block = group.members;
        for (std::size_t g = 0; (block & touched) != 0 && g < count;) {
          if ((groups_[g].members & block) == 0) {
            ++g;
          } else {
            group.absorb(groups_[g]);
            groups_[g] = groups_[--count];
          }
        }
        for (Mask fresh = block & ~touched; fresh != 0;) {
          const std::uint8_t leader = clusters_.leader[std::countr_zero(fresh)];
          group.absorb(clusters_.led[leader]);
          tally -= tallies_[leader];
          fresh &= ~clusters_.led[leader].members;
        }
        touched |= group.members;
        groups_[count++] = group;
      }
      for (std::size_t g = 0; g < count; ++g) tally += tally_of_(groups_[g]);
      return tally;
    }

  private:
    const Clusters& singletons_;
    Clusters clusters_;
    TallyOf tally_of_;
    Tally alone_;
    std::array<Tally, largest_bag> tallies_{};
    std::array<Cluster, largest_bag> groups_{};
  };
};

} // namespace relpoly
