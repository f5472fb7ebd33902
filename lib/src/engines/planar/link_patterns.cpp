#include "engines/planar/link_patterns.hpp"

#include <algorithm>
#include <array>

namespace relpoly {
namespace {

constexpr unsigned most_pairs = most_strands / 2;

constexpr auto binomials = [] {
  std::array<std::array<std::size_t, most_strands + 1>, most_strands + 1> rows{};
  for (unsigned n = 0; n <= most_strands; ++n)
    for (unsigned k = 0; k <= n; ++k) rows[n][k] = k == 0 ? 1 : rows[n - 1][k - 1] + rows[n - 1][k];
  return rows;
}();

/// marked[w][k]: the patterns of w pairs with at most k marks. Narayana's numbers count them by their
/// clusters.
constexpr auto marked_patterns = [] {
  std::array<std::array<double, most_pairs + 1>, most_pairs + 1> counts{};
  for (unsigned w = 1; w <= most_pairs; ++w) {
    for (unsigned k = 0; k <= most_pairs; ++k) {
      std::size_t exactly = 0;
      for (unsigned clusters = 1; clusters <= w; ++clusters)
        exactly += binomials[w][clusters] * binomials[w][clusters - 1] / w * binomials[clusters][k];
      counts[w][k] = (k > 0 ? counts[w][k - 1] : 0) + static_cast<double>(exactly);
    }
  }
  return counts;
}();

} // namespace

std::size_t link_patterns(unsigned strands) { return binomials[strands][strands / 2] / (strands / 2 + 1); }

unsigned Pattern::partner(unsigned strand) const {
  const int step = opens(strand) ? 1 : -1;
  for (int depth = step; depth != 0; depth += opens(strand) ? 1 : -1) strand += step;
  return strand;
}

unsigned Pattern::region(unsigned gap) const {
  for (int depth = 0; gap > 0; --gap) {
    depth += opens(gap - 1) ? -1 : 1;
    if (depth < 0) break;
  }
  return gap;
}

Pattern Pattern::capped(unsigned strand, unsigned strands) const {
  const unsigned next = (strand + 1) % strands;
  const unsigned beyond = partner(next);
  const auto [low, high] = std::minmax({partner(strand), beyond});
  Pattern result{(word | Word{1} << low) & ~(Word{1} << high)};
  for (const unsigned gone : {std::max(strand, next), std::min(strand, next)})
    result.word = (result.word & before(gone)) | (result.word >> 1 & ~before(gone));
  for (Word rest = marks; rest != 0; rest &= rest - 1) {
    unsigned gap = std::countr_zero(rest);
    if (gap == next) gap = beyond + 1; // the gap under the cap goes, and its region goes on there
    gap -= (gap > strand ? 1 : 0) + (gap > next ? 1 : 0);
    result.marks |= Word{1} << result.region(gap);
  }
  return result;
}

Pattern Pattern::rotated(unsigned first, unsigned strands) const {
  const auto moved = [&](unsigned position) { return (position + strands - first) % strands; };
  Pattern result;
  for (unsigned strand = 0; strand < strands; ++strand)
    if (opens(strand)) result.word |= Word{1} << std::min(moved(strand), moved(partner(strand)));
  for (Word rest = marks; rest != 0; rest &= rest - 1)
    result.marks |= Word{1} << result.region(moved(std::countr_zero(rest)));
  return result;
}

Shape Shape::capped(unsigned strand) const {
  Shape small = *this;
  small.strands -= 2;
  if (terminals > 0 && strand + 1 == strands) small.outer_cluster = !outer_cluster;
  return small;
}

double Shape::patterns() const {
  const auto& at_most = marked_patterns[strands / 2];
  if (terminals == 0) return at_most[0] - (anchored ? static_cast<double>(link_patterns(strands - 2U)) : 0);
  return at_most[std::min<unsigned>(terminals, most_pairs)] -
         (complete ? at_most[1] - at_most[0] : at_most[0]);
}

PatternTable::PatternTable(Shape shape)
    : shape_(shape), heights_(shape.strands / 2 + 2), counts_(shape.terminals + 2U),
      ways_((shape.strands + 1U) * heights_ * counts_) {
  for (unsigned marks = 0; marks <= shape.terminals; ++marks)
    ways(shape.strands, 0, marks) = shape.terminals == 0 || marks != (shape.complete ? 1 : 0) ? 1 : 0;
  for (unsigned gap = shape.strands; gap-- > 0;) {
    if (shape.anchored && gap == 1) ways(2, 0, 0) = 0;
    for (unsigned h = gap % 2; h <= std::min(gap, shape.strands - gap); h += 2)
      for (unsigned marks = 0; marks <= shape.terminals; ++marks)
        ways(gap, h, marks) = (h > 0 ? ways(gap + 1, h - 1, marks) : 0) + ways(gap + 1, h + 1, marks) +
                              (is_cluster(gap + 1) ? ways(gap + 1, h + 1, marks + 1) : 0);
  }
}

// A strand that closes a pair comes first, then one that opens it, and then one that opens a marked region.
std::size_t PatternTable::rank(Pattern pattern, unsigned first, unsigned last) const {
  std::size_t sum = 0;
  unsigned marks = std::popcount(pattern.head(first).marks);
  for (unsigned i = first, h = pattern.height(first); i < last; h += pattern.opens(i++) ? 1 : -1) {
    sum += pattern.opens(i) && h > 0 ? ways(i + 1, h - 1, marks) : 0;
    if ((pattern.marks >> (i + 1) & 1) != 0) sum += ways(i + 1, h + 1, marks++);
  }
  return sum;
}

std::size_t PatternTable::head_rank(Pattern pattern, unsigned split) const {
  return (pattern.marks % 2 == 1 ? ways(0, 0, 0) : 0) + rank(pattern, 0, split);
}

// The depth is at most the number of strands.
void PatternTable::extend(Pattern pattern, unsigned gap, unsigned last,
                          const std::function<void(Pattern)>& visit) const {
  const unsigned h = pattern.height(gap);
  if (ways(gap, h, std::popcount(pattern.marks)) == 0) return;
  if (gap == last) return visit(pattern);
  const Pattern::Word bit = Pattern::Word{1} << gap;
  if (h > 0) extend(pattern, gap + 1, last, visit);
  extend(pattern | Pattern{bit}, gap + 1, last, visit);
  if (is_cluster(gap + 1)) extend(pattern | Pattern{bit, 2 * bit}, gap + 1, last, visit);
}

void PatternTable::for_each_head(unsigned split, const std::function<void(Pattern)>& visit) const {
  extend({}, 0, split, visit);
  if (is_cluster(0)) extend({0, 1}, 0, split, visit);
}

std::vector<Pattern> PatternTable::tails_after(Pattern head, unsigned split) const {
  std::vector<Pattern> tails;
  extend(head, split, shape_.strands, [&](Pattern pattern) { tails.push_back(pattern.tail(split)); });
  return tails;
}

std::size_t PatternTable::most_tails(unsigned split) const {
  const auto first = ways_.begin() + static_cast<std::ptrdiff_t>(split * heights_ * counts_);
  return *std::max_element(first, first + static_cast<std::ptrdiff_t>(heights_ * counts_));
}

} // namespace relpoly
