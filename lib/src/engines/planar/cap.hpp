// A cap ties a strand to the next, and the last to the first. That maps each pattern of a large table to one
// of a small table, which has two strands fewer. Where the two were a pair already, it closes a loop. A
// pattern in which that cuts a terminal off goes nowhere.
//
// The patterns that share their first half are adjacent: a *row*. What a cap does to one half depends on the
// other only through the few strands and regions that link the two. Hence all rows share a few lists of
// moves, and a cap takes memory and time to list that are near the square root of the table's size.
//
// A table that outgrows the cache is cut into *blocks*, by how a window of strands on one side of the cap is
// paired. The cap turns at most one of those, always the same way. So a block feeds only later ones, with a
// few cells that it copies to a *log*, and a run of edges can finish one block before it starts the next.
#pragma once

#include "engines/planar/link_patterns.hpp"

#include <span>

namespace relpoly {

class Cap {
public:
  /// The strands from `first` to before `last`. Caps with the same shape and window have the same blocks.
  struct Window {
    std::uint8_t first = 0;
    std::uint8_t last = 0;

    bool empty() const { return first == last; }
    friend auto operator<=>(const Window&, const Window&) = default;
  };

  /// From a cell of a large row to one of a small row.
  struct Move {
    std::uint16_t from;
    std::uint16_t to;
  };

  /// Some cells of the large row at `start`.
  struct Cells {
    std::size_t start;
    std::uint32_t first_move;
    std::uint16_t moves;
    bool whole;          ///< Whether each cell of the large row goes to the same place in the small one.
    bool logged = false; ///< Whether they lie side by side from `start` in the log instead.
  };

  /// The small row at `start`. Each of its cells has exactly one pattern that closes a loop, and these are in
  /// the same order.
  struct Row {
    std::size_t start;
    Cells loops;
    std::uint32_t first_source;
    std::uint32_t sources;
    /// The first so many sources are read together with the loops: all that are whole where those are, and
    /// else the one that lies in their row, by way of gather().
    std::uint32_t near_sources = 0;
    std::uint32_t first_gathered = 0;
  };

  struct Block {
    std::vector<Row> rows;
    std::vector<Cells> exports; ///< They fill the log from `log_start`.
    std::size_t log_start = 0;
  };

  /// The window that suits a cap.
  static Window window_for(Shape shape, unsigned position);

  Cap(Shape shape, unsigned position, Window window);

  /// Finds the near sources, for gather().
  void plan_gathers();

  const std::vector<Block>& blocks() const { return blocks_; }
  /// The patterns that come to this row without closing a loop. Without marks they are fewer than strands / 2
  /// for each cell.
  std::span<const Cells> sources(const Row& row) const {
    return {sources_.data() + row.first_source, row.sources};
  }
  std::span<const Move> moves(const Cells& cells) const { return {&moves_[cells.first_move], cells.moves}; }
  /// For loops that are not whole, the cells of the small row in runs with equally many near sources, which
  /// make the loops over them predictable. A run of no batches ends them.
  ///
  ///   batches sources | to loop source … source | to loop source … source | …
  ///
  /// Each of those names has a word for each cell of a batch, which may repeat one. It holds the cell's
  /// offset in a row of single doubles, in bytes.
  const std::uint32_t* gather(const Row& row) const { return &gathered_[row.first_gathered]; }
  static constexpr std::size_t batch = 4;

  std::size_t log_cells() const { return log_cells_; }
  std::size_t longest_row() const { return longest_row_; }
  double bytes() const;

private:
  void write_gather(std::span<const Move> loops, std::span<const Move> near);

  std::vector<Move> moves_;
  std::vector<Cells> sources_;
  std::vector<Block> blocks_;
  std::vector<std::uint32_t> gathered_;
  std::size_t log_cells_ = 0;
  std::size_t longest_row_ = 0;
};

} // namespace relpoly
