#include "engines/planar/cap.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace relpoly {
namespace {

/// The strands of a head. Rows of 14 strands are long enough to stream, and short enough for the first cache.
/// Marks make them longer.
unsigned split_of(const PatternTable& table) {
  constexpr double longest_row = 60'000; // its places are 16 bits wide
  const Shape shape = table.shape();
  const unsigned strands = shape.strands;
  unsigned split = strands - std::clamp(14U, strands / 2 - 1, strands / 2 + 1);
  const double longest = std::min(6 * std::sqrt(shape.patterns()), longest_row);
  while (shape.terminals > 0 && split + 2 < strands && static_cast<double>(table.most_tails(split)) > longest)
    ++split;
  return std::max(split, shape.anchored ? 2U : 1U);
}

/// Cells, with the small row that they come to and the head of their patterns.
struct Arrival {
  std::size_t row;
  bool closes_loop;
  Cap::Cells cells;
  Pattern::Word head;
};

class ArrivalLister {
public:
  ArrivalLister(Shape shape, unsigned position, std::vector<Cap::Move>& moves)
      : large_(shape), small_(shape.capped(position)), first_(position),
        second_((position + 1) % shape.strands), split_(split_of(large_)),
        small_split_(split_ - (first_ < split_ ? 1 : 0) - (second_ < split_ ? 1 : 0)), moves_(moves) {}

  unsigned split() const { return split_; }

  /// By row, with the loops first.
  std::vector<Arrival> list() && {
    std::map<std::pair<unsigned, int>, std::vector<Pattern>> heads; // those that have the same tails
    large_.for_each_head(split_, [&](Pattern head) {
      heads[{head.height(split_), std::popcount(head.marks)}].push_back(head);
    });
    for (const auto& [key, alike] : heads) {
      const std::vector<Pattern> tails = large_.tails_after(alike.front(), split_);
      std::map<Effect, std::vector<Pattern>> classes;
      for (const Pattern head : alike) classes[effect_on(tails.front(), head)].push_back(head);
      for (const auto& [effect, some] : classes) add(some, tails);
    }
    std::ranges::sort(arrivals_, {},
                      [](const Arrival& a) { return std::tuple{a.row, !a.closes_loop, a.cells.start}; });
    return std::move(arrivals_);
  }

private:
  using Effect = std::tuple<Pattern, int, unsigned>;

  bool closes_loop(Pattern pattern) const {
    return pattern.opens(first_) != pattern.opens(second_) && pattern.partner(first_) == second_;
  }
  bool cuts_off(Pattern pattern) const { return closes_loop(pattern) && pattern.is_marked(second_); }
  Pattern capped(Pattern pattern) const { return pattern.capped(first_, large_.shape().strands); }
  Pattern image(Pattern pattern) const { return small_.shape().settled(capped(pattern)); }

  /// All that a head has to do with what becomes of any tail, as one tail shows it.
  Effect effect_on(Pattern tail, Pattern head) const {
    const Pattern pattern = head | tail;
    if (first_ < split_ && second_ < split_) {
      if (cuts_off(pattern)) return {{}, -1, 0};
      const Pattern result = capped(pattern);
      return {result.tail(small_split_), std::popcount(result.marks), closes_loop(pattern) ? 1 : 0};
    }
    Pattern shared; // the marks of the regions that go on into the tail, by their height
    for (Pattern::Word rest = head.marks; rest != 0; rest &= rest - 1)
      if (const unsigned gap = std::countr_zero(rest); gap == 0 || pattern.partner(gap - 1) >= split_)
        shared.marks |= Pattern::Word{1} << head.height(gap);
    const unsigned own = std::min(first_, second_);
    if (own >= split_) return {shared, 0, 0};
    return {shared, pattern.partner(own) < split_ ? 1 : 0,
            (pattern.is_marked(own) ? 1 : 0) + (pattern.is_marked(own + 1) ? 2 : 0)};
  }

  /// Heads with the same effect. Their tails are sorted by what they do to one of them.
  void add(std::span<const Pattern> heads, std::span<const Pattern> tails) {
    std::map<std::pair<Pattern, bool>, std::vector<Cap::Move>> classes;
    for (std::size_t from = 0; from < tails.size(); ++from) {
      const Pattern pattern = heads.front() | tails[from];
      if (cuts_off(pattern)) continue;
      const Pattern result = image(pattern);
      classes[{result.head(small_split_), closes_loop(pattern)}].push_back(
          {static_cast<std::uint16_t>(from),
           static_cast<std::uint16_t>(small_.tail_rank(result, small_split_))});
    }
    for (const auto& [effect, moves] : classes) {
      const bool whole = moves.size() == tails.size() &&
                         std::ranges::all_of(moves, [](Cap::Move move) { return move.from == move.to; });
      Cap::Cells cells{0, static_cast<std::uint32_t>(moves_.size()), static_cast<std::uint16_t>(moves.size()),
                       whole};
      moves_.insert(moves_.end(), moves.begin(), moves.end());
      for (const Pattern head : heads) {
        const Pattern result = image(head | tails[moves.front().from]);
        if (small_.shape().cuts_off(result)) continue;
        cells.start = large_.head_rank(head, split_);
        arrivals_.push_back({small_.head_rank(result, small_split_), effect.second, cells, head.word});
      }
    }
  }

  PatternTable large_;
  PatternTable small_;
  unsigned first_;
  unsigned second_;
  unsigned split_;
  unsigned small_split_;
  std::vector<Cap::Move>& moves_;
  std::vector<Arrival> arrivals_;
};

} // namespace

// A longer window makes smaller blocks, and longer logs.
Cap::Window Cap::window_for(Shape shape, unsigned position) {
  constexpr std::size_t cached_cells = 210'000;
  constexpr std::size_t cells_a_block = 12'000;
  if (shape.size() <= cached_cells || position + 1 == shape.strands) return {};
  const auto split = static_cast<std::uint8_t>(split_of(PatternTable(shape)));
  const auto size = static_cast<std::uint8_t>(
      std::min<unsigned>(std::bit_width(shape.size() / cells_a_block), split / 2U - 1));
  return position >= size ? Window{0, size} : Window{static_cast<std::uint8_t>(split - size), split};
}

Cap::Cap(Shape shape, unsigned position, Window window) {
  // The cap makes a later strand open a pair, and an earlier one close it.
  const unsigned size = window.last - window.first;
  const auto block_of = [&](Pattern::Word head) {
    return (window.first > position ? head : ~head) >> window.first & Pattern::before(size);
  };
  blocks_.resize(std::size_t{1} << size);

  std::vector<std::size_t> logged(blocks_.size());
  std::vector<std::pair<std::size_t, std::size_t>> imports; // a source, and the block that it comes from
  std::size_t block = 0;
  for (const Arrival& arrival : ArrivalLister(shape, position, moves_).list()) {
    if (arrival.closes_loop) {
      block = block_of(arrival.head);
      blocks_[block].rows.push_back(
          {arrival.row, arrival.cells, static_cast<std::uint32_t>(sources_.size()), 0});
      longest_row_ = std::max<std::size_t>(longest_row_, arrival.cells.moves);
      continue;
    }
    ++blocks_[block].rows.back().sources;
    Cells& source = sources_.emplace_back(arrival.cells);
    if (const std::size_t home = block_of(arrival.head); home != block) {
      blocks_[home].exports.push_back(source);
      imports.emplace_back(sources_.size() - 1, home);
      source.start = std::exchange(logged[home], logged[home] + source.moves);
      source.logged = true;
    }
  }
  for (block = 0; block < blocks_.size(); ++block)
    blocks_[block].log_start = std::exchange(log_cells_, log_cells_ + logged[block]);
  for (const auto& [source, home] : imports) sources_[source].start += blocks_[home].log_start;
}

void Cap::write_gather(std::span<const Move> loops, std::span<const Move> near) {
  std::vector<std::uint32_t> counts(loops.size());
  for (const Move move : near) ++counts[move.to];
  std::vector<std::uint32_t> ends(loops.size());
  std::exclusive_scan(counts.begin(), counts.end(), ends.begin(), 0U);
  std::vector<std::uint32_t> froms(near.size());
  for (const Move move : near) froms[ends[move.to]++] = move.from;
  std::vector<std::vector<std::uint32_t>> runs(std::ranges::max(counts) + 1);
  for (std::uint32_t to = 0; to < loops.size(); ++to) runs[counts[to]].push_back(to);

  for (std::uint32_t sources = 0; sources < runs.size(); ++sources) {
    std::vector<std::uint32_t>& run = runs[sources];
    if (run.empty()) continue;
    while (run.size() % batch != 0) run.push_back(run.back());
    gathered_.insert(gathered_.end(), {static_cast<std::uint32_t>(run.size() / batch), sources});
    for (std::size_t first = 0; first < run.size(); first += batch)
      for (std::uint32_t name = 0; name < 2 + sources; ++name)
        for (const std::uint32_t to : std::span(run).subspan(first, batch))
          gathered_.push_back(sizeof(double) * (name == 0   ? to
                                                : name == 1 ? loops[to].from
                                                            : froms[ends[to] + 1 - name]));
  }
  gathered_.push_back(0);
}

void Cap::plan_gathers() {
  std::map<std::pair<std::uint32_t, const Move*>, std::uint32_t> known;
  for (Block& block : blocks_) {
    for (Row& row : block.rows) {
      const std::span all(sources_.data() + row.first_source, row.sources);
      const bool whole = row.loops.whole;
      const auto far = std::ranges::partition(all, [&](const Cells& cells) {
        return whole ? cells.whole && cells.moves == row.loops.moves
                     : !cells.logged && cells.start == row.loops.start;
      });
      row.near_sources = static_cast<std::uint32_t>(all.size() - far.size());
      if (whole) continue;
      const std::span<const Move> near = row.near_sources > 0 ? moves(all.front()) : std::span<const Move>();
      const auto [entry, is_new] = known.try_emplace({row.loops.first_move, near.data()}, gathered_.size());
      if (is_new) write_gather(moves(row.loops), near);
      row.first_gathered = entry->second;
    }
  }
}

double Cap::bytes() const {
  std::size_t bytes = moves_.size() * sizeof(Move) + sources_.size() * sizeof(Cells) +
                      gathered_.size() * sizeof(gathered_[0]);
  for (const Block& block : blocks_)
    bytes += sizeof(Block) + block.rows.size() * sizeof(Row) + block.exports.size() * sizeof(Cells);
  return static_cast<double>(bytes);
}

} // namespace relpoly
