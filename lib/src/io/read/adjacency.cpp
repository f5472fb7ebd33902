#include "io/read/adjacency.hpp"

#include "io/read/number.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

Rational entry_value(std::string_view cell) {
  if (entry_in(cell) == Entry::one) return 1;
  std::string plain(cell);
  std::ranges::replace(plain, ',', '.');
  return parse_number(plain);
}

} // namespace

Entry entry_in(std::string_view cell) {
  if (cell.empty() || cell == "0" || cell == "-" || cell == "." || cell == "–" || cell == "—")
    return Entry::zero;
  if (cell == "1") return Entry::one;
  if (!is_numeric(cell)) {
    const std::string word = lowercase(cell.substr(0, 12));
    if (is_listed(" false no na nan null none ", word)) return Entry::zero;
    if (is_listed(" true yes x ✓ ", word)) return Entry::one;
    return is_listed(" inf infinity ∞ ", word) ? Entry::infinite : Entry::text;
  }
  const bool negative = cell[0] == '-';
  if (negative || cell[0] == '+') cell.remove_prefix(1);
  const std::size_t mark = std::min(cell.find_first_of("eE"), cell.size());
  const std::string_view digits = cell.substr(0, mark);
  if (digits.find_first_not_of("0.,") == std::string_view::npos) return Entry::zero;
  const bool one = (digits == "1" || ((digits.starts_with("1.") || digits.starts_with("1,")) &&
                                      digits.find_first_not_of('0', 2) == std::string_view::npos)) &&
                   cell.find_first_not_of("eE+-0", mark) == std::string_view::npos;
  return !one ? Entry::number : negative ? Entry::minus_one : Entry::one;
}

void MatrixEntries::add(Node from, Node to, std::string_view cell) {
  reading_.tick();
  const Entry entry = entry_in(cell);
  if (entry == Entry::text) throw InputError(fmt::format("{} is not an entry of a matrix", shown(cell)));
  if (from != to && entry == Entry::infinite) infinite_line_ = reading_.line;
  if (from != to && entry == Entry::zero && is_numeric(cell)) zero_line_ = reading_.line;
  if (entry == Entry::zero || entry == Entry::infinite) return;
  if (cell[0] == '-')
    throw InputError(fmt::format("an adjacency matrix has no entry such as {}", shown(cell)));
  if (cells_.size() % 4096 == 4095)
    reading_.require_room(static_cast<double>(2 * cells_.size() * sizeof(Cell)));
  cells_.push_back({{from, to}, cell, reading_.line});
}

void MatrixEntries::finish(bool undirected) {
  if (infinite_line_ != 0 && zero_line_ != 0)
    reading_.fail_at(zero_line_,
                     "beside infinite entries, 0 may be an edge of no length; write 1 for an edge");
  const Cell* several = nullptr;
  bool whole = true;
  for (const Cell& cell : cells_) {
    reading_.line = cell.line;
    if (entry_in(cell.text) == Entry::one) continue;
    whole = entry_value(cell.text).get_den() == 1 && whole;
    if (several == nullptr && cell.ends.from != cell.ends.to) several = &cell;
  }
  const bool open = several != nullptr && !builder_.probabilities().wanted() && !reading_.how.simple;
  const bool counts = open && whole && infinite_line_ == 0;
  if (counts && reading_.shape != Shape::matrix)
    reading_.fail_at(
        several->line,
        fmt::format("the entry {} may count parallel edges, or be a weight; {} takes it as a count, "
                    "and {} as one edge",
                    shown(several->text), setting("from", "matrix"), setting("simple")));
  if (open)
    reading_.remark(counts ? "each entry is taken as a count of parallel edges"
                           : "each entry other than zero is one edge, whatever its value");
  for (const auto& [ends, text, line] : cells_) {
    reading_.line = line;
    const double count =
        counts && ends.from != ends.to ? std::min(entry_value(text), Rational(1e18)).get_d() : 1;
    if (count > 1) require_size(0, static_cast<double>(builder_.edge_count()) + count, reading_.options);
    for (auto left = static_cast<std::uint64_t>(count); left > 0; --left)
      builder_.set_attribute(builder_.add_edge(ends.from, ends.to), "weight", text);
  }
  builder_.set_adjacency(undirected ? Adjacency::undirected : Adjacency::matrix);
  builder_.finish();
}

bool mirror_each_other(const std::vector<std::span<const std::string_view>>& lists, std::uint64_t first) {
  std::vector<Edge> up;
  std::vector<Edge> down;
  for (Node from = 0; from < lists.size(); ++from)
    for (const std::string_view cell : lists[from]) {
      const auto number = whole_number(cell);
      if (!number || *number < first || *number - first >= lists.size() || *number - first == from)
        return false;
      const auto to = static_cast<Node>(*number - first);
      (from < to ? up : down).push_back({std::min(from, to), std::max(from, to)});
    }
  std::ranges::sort(up);
  std::ranges::sort(down);
  return !up.empty() && up == down;
}

} // namespace relpoly::reading
