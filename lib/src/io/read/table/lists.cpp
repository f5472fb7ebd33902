// Lists of neighbours: a row for each node, which it starts; or, as in METIS, counts and then a row for each
// node in turn.
#include "io/read/adjacency.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace relpoly::reading {
namespace {

using CellLists = std::vector<std::span<const std::string_view>>;

bool read_by_position(Reading& reading, Rows rows) {
  const Rows lists = rows.subspan(1);
  if (rows[0].size() > 3 || whole_number(rows[0][0]) != lists.size() ||
      (rows[0].size() == 3 && whole_number(rows[0][2]) != 0) ||
      std::ranges::all_of(lists, [](const Row& row) { return row.size() == 2; }))
    return false;
  CellLists cells;
  for (const Row& row : lists) cells.push_back(row.cells);
  if (!mirror_each_other(cells, 1)) return false;
  Builder builder(reading);
  builder.number_nodes(lists.size());
  for (Node node = 0; node < lists.size(); ++node) {
    reading.line = lists[node].line;
    for (const std::string_view cell : cells[node]) builder.add_edge(node, builder.numbered(cell));
  }
  if (rows[0].size() > 1 && whole_number(rows[0][1]) != builder.edge_count() / 2)
    reading.fail_at(rows[0].line, fmt::format("the header promises {} edges, and the lists have {}",
                                              rows[0][1], builder.edge_count() / 2));
  reading.format = "adjlist";
  builder.set_adjacency(Adjacency::lists);
  builder.finish();
  return true;
}

/// Whether every name starts exactly one row; and, where the rows are even, as those of weighted edges are,
/// whether the lists also mirror each other.
bool are_lists(Rows rows) {
  const auto longer = std::ranges::find_if(rows, [](const Row& row) { return row.size() > 2; });
  if (longer == rows.end() || rows.size() < 3) return false;
  const auto starts = [&](const Row& row) { return row[0] == longer->cells.back(); };
  if (std::ranges::count_if(rows, starts) != 1) return false;
  std::unordered_map<std::string_view, Node> places;
  for (const Row& row : rows)
    if (!places.emplace(row[0], places.size()).second) return false;
  std::vector<Edge> entries;
  std::vector<Edge> images;
  for (Node node = 0; node < rows.size(); ++node)
    for (const std::string_view cell : rows[node].cells.subspan(1)) {
      const auto place = places.find(cell);
      if (place == places.end() || place->second == node) return false;
      entries.push_back({node, place->second});
      images.push_back({place->second, node});
    }
  std::ranges::sort(entries);
  std::ranges::sort(images);
  return entries == images || std::ranges::any_of(rows, [](const Row& row) { return row.size() == 1; });
}

} // namespace

bool read_lists(Reading& reading, Rows rows) {
  const bool asked = reading.shape == Shape::lists;
  if (!asked && Probabilities(reading.how).wanted()) return false;
  if (read_by_position(reading, rows)) return true;
  bool has_header = reading.how.header == true;
  if (!asked) {
    if (named_ends(rows[0], false)) return false;
    if (!reading.how.header) has_header = !is_numeric(rows[0][0]) && !are_lists(rows);
    if (!are_lists(rows.subspan(has_header ? 1 : 0))) return false;
    // A first row that names a node is no header.
    const auto heads = [&](const Row& row) { return std::ranges::count(rows[0].cells, row[0]) > 0; };
    if (has_header && std::ranges::any_of(rows.subspan(1), heads)) return false;
    reading.remark(
        fmt::format("each row{} is taken as a node and its neighbours", has_header ? " but the first" : ""));
  }
  Builder builder(reading);
  for (const Row& row : rows.subspan(has_header ? 1 : 0)) {
    reading.line = row.line;
    if (row[0].empty()) throw InputError("the row does not start with a node");
    const Node from = builder.node(row[0]);
    for (const std::string_view cell : row.cells.subspan(1)) {
      if (cell.starts_with('{') || is_arrow(cell) || cell == ":")
        throw InputError(fmt::format("{} is not the name of a neighbour", shown(cell)));
      if (!cell.empty()) builder.add_edge(from, builder.node(cell));
    }
  }
  reading.format = "adjlist";
  builder.set_adjacency(Adjacency::once_or_twice);
  builder.finish();
  return true;
}

} // namespace relpoly::reading
