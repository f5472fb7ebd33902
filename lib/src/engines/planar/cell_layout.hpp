// Where a sweep on whole polynomials keeps its tables, and a cell the digits of its coefficients.
// engines/planar/counts.hpp says what the powers count.
#pragma once

#include "engines/planar/cell_sums.hpp"
#include "engines/planar/sweep.hpp"

namespace relpoly {

/// For each digit, the powers of x whose coefficients may have it.
struct Digits {
  struct Powers {
    long first;
    long last; ///< Past it.

    std::size_t size() const { return static_cast<std::size_t>(last - first); }
  };

  /// With `some_terminals` Q is 1, and otherwise 0.
  Digits(const Sweep::Disc& disc, bool some_terminals);

  void include(const Digits& other);
  /// In a cell, a zero comes before and after each digit's words, for a product by x or 1 / x to read.
  std::size_t place(std::size_t digit, long power) const;
  std::size_t words() const { return place(powers.size() - 1, powers.back().last) + 1; }

  std::vector<Powers> powers;
};

struct CellLayout {
  struct Table {
    Digits digits; ///< All that it needs while it lasts, and for the sums that make the next.
    std::size_t cells;
    std::size_t start = 0;
  };

  CellLayout(const Sweep& sweep, bool some_terminals);

  std::vector<Table> tables; ///< They lie at the two ends of memory by turns.
  std::vector<Digits> after; ///< Each step.
  std::size_t words = 0;
  double moved_bytes = 0;
};

} // namespace relpoly
