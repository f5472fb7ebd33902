// Sums of polynomials with long non-negative coefficients. A cell holds the lowest digit of each coefficient,
// then the next digit of those that may have one, and so on. Words have room to spare, so that a sum carries
// only once, and by one digit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace relpoly {

struct CellSums {
  using Word = std::uint64_t;

  static constexpr unsigned digit_bits = 58;
  /// A word is below 2^58 + 64, so that this many do not overflow, and carry less than 64.
  static constexpr std::size_t most_terms = 63;
  /// The words of a run are a multiple of this.
  static constexpr long stride = 4;

  /// One digit of some coefficients, which are among those of the run before. No other word of a sum may be
  /// other than zero.
  struct Run {
    std::size_t from; ///< Its place in a term.
    std::size_t to;   ///< In a result.
    std::size_t words;
    std::size_t skipped; ///< The coefficients of the run before that come before its first.
  };

  struct Sum {
    Word* result; ///< It may be a term too.
    std::size_t end;
  };

  void end_sum(Word* result) { sums.push_back({result, terms.size()}); }
  /// Does the sums, and forgets them.
  void flush();

  std::vector<Run> runs;
  std::size_t cleared = 0; ///< The words of each result that are first set to zero.
  std::vector<const Word*> terms;
  std::vector<Sum> sums;
  std::vector<Word> totals;
};

} // namespace relpoly
