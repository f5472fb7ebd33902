// Link patterns: the ways to pair the strands that cross a closed curve without crossings, written as
// balanced words such as (()()). For 2w strands they number Catalan(w).
//
// The pairs cut the inside of the curve into *regions*, which are clusters and faces by turns. Gap g, just
// before strand g, lies in one of them. A cluster that holds a terminal is *marked*, at its first gap.
#pragma once

#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace relpoly {

/// A table of more would have over 10^10 cells.
inline constexpr unsigned most_strands = 40;

std::size_t link_patterns(unsigned strands);

struct Pattern {
  using Word = std::uint64_t;

  static constexpr Word before(unsigned position) { return (Word{1} << position) - 1; }

  bool opens(unsigned strand) const { return (word >> strand & 1) != 0; }
  /// The pairs that are open at a gap.
  unsigned height(unsigned gap) const { return 2 * std::popcount(word & before(gap)) - gap; }
  unsigned partner(unsigned strand) const;
  /// The first gap of the region in which this one lies.
  unsigned region(unsigned gap) const;
  /// Its regions that are clusters, given whether gap 0 lies in one.
  int clusters(bool outer_cluster) const {
    constexpr Word even = 0x5555'5555'5555'5555;
    return outer_cluster ? 1 + std::popcount(word & ~even) : std::popcount(word & even);
  }
  bool is_marked(unsigned gap) const { return marks != 0 && (marks >> region(gap) & 1) != 0; }

  /// The strands before `split`, with the marks of the regions that start among them; and the rest.
  Pattern head(unsigned split) const { return {word & before(split), marks & before(split + 1)}; }
  Pattern tail(unsigned split) const { return {word & ~before(split), marks & ~before(split + 1)}; }
  friend Pattern operator|(Pattern a, Pattern b) { return {a.word | b.word, a.marks | b.marks}; }

  /// With a strand tied to the next, or the last to the first. Where that closes a loop, it is not marked.
  Pattern capped(unsigned strand, unsigned strands) const;
  /// Read from another first strand.
  Pattern rotated(unsigned first, unsigned strands) const;

  friend auto operator<=>(const Pattern&, const Pattern&) = default;

  Word word = 0; ///< Bit i says that strand i opens a pair.
  Word marks = 0;
};

/// Which patterns a table has.
struct Shape {
  std::uint8_t strands = 4;
  std::uint8_t terminals =
      0; ///< Those that are marked so far. Some cluster has a mark, unless there is none.
  /// Whether no terminal is to come. One mark then says that all are joined, and is dropped.
  bool complete = false;
  bool outer_cluster = false; ///< With terminals, whether gap 0 lies in a cluster.
  /// Whether the first two strands hold a terminal between them, so that they must not be a pair.
  bool anchored = false;

  /// What is left by a cap on this strand and the next.
  Shape capped(unsigned strand) const;
  bool cuts_off(Pattern pattern) const { return anchored && (pattern.word & 3) == 1; }
  Pattern settled(Pattern pattern) const {
    return complete && std::has_single_bit(pattern.marks) ? Pattern{pattern.word} : pattern;
  }
  /// Exact below 2^53.
  double patterns() const;
  std::size_t size() const { return static_cast<std::size_t>(patterns()); }

  friend auto operator<=>(const Shape&, const Shape&) = default;
};

/// Lists the patterns of a shape in lexicographic order, so that those with the same head are adjacent.
class PatternTable {
public:
  explicit PatternTable(Shape shape);

  const Shape& shape() const { return shape_; }
  /// What a head, and what the tail after it, adds to the place of a pattern.
  std::size_t head_rank(Pattern pattern, unsigned split) const;
  std::size_t tail_rank(Pattern pattern, unsigned split) const {
    return rank(pattern, split, shape_.strands);
  }
  std::size_t place(Pattern pattern) const { return head_rank(pattern, shape_.strands); }

  void for_each_head(unsigned split, const std::function<void(Pattern)>& visit) const;
  /// In order.
  std::vector<Pattern> tails_after(Pattern head, unsigned split) const;
  std::size_t most_tails(unsigned split) const;

private:
  /// The ways to go on from a gap, with this height and so many marks.
  std::size_t& ways(unsigned gap, unsigned height, unsigned marks) {
    return ways_[(gap * heights_ + height) * counts_ + marks];
  }
  std::size_t ways(unsigned gap, unsigned height, unsigned marks) const {
    return ways_[(gap * heights_ + height) * counts_ + marks];
  }
  bool is_cluster(unsigned gap) const {
    return shape_.terminals > 0 && (gap % 2 == 0) == shape_.outer_cluster;
  }
  std::size_t rank(Pattern pattern, unsigned first, unsigned last) const;
  void extend(Pattern pattern, unsigned gap, unsigned last, const std::function<void(Pattern)>& visit) const;

  Shape shape_;
  std::size_t heights_;
  std::size_t counts_;
  std::vector<std::size_t> ways_;
};

} // namespace relpoly
