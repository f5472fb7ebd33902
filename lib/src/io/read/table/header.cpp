// Whether the first rows of a table are data. The names of an edge's ends nearly always come again in other
// rows, and headings do not. Where that leaves a doubt, the user is asked.
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace relpoly::reading {
namespace {

std::string header_advice() {
  return fmt::format("give {} to skip it, or {} to take it as an edge", setting("header"),
                     setting("no-header"));
}

bool recurs(std::string_view cell, Rows rows) {
  return !cell.empty() &&
         std::ranges::any_of(rows, [&](const Row& row) { return std::ranges::count(row.cells, cell) > 0; });
}

bool holds_numbers(Rows rows, std::size_t column) {
  rows = rows.first(std::min<std::size_t>(rows.size(), 100));
  const auto numbers = std::ranges::count_if(rows, [&](const Row& row) { return is_numeric(row[column]); });
  const auto gaps = std::ranges::count_if(rows, [&](const Row& row) { return row[column].empty(); });
  return numbers > 0 && static_cast<std::size_t>(numbers + gaps) == rows.size();
}

/// Whether some cell is text above a column of numbers.
bool heads_numbers(const Row& row, Rows below) {
  for (std::size_t column = 0; column < std::min<std::size_t>(row.size(), 100); ++column)
    if (!row[column].empty() && !is_numeric(row[column]) && holds_numbers(below, column)) return true;
  return false;
}

/// "n12" and "n7" have one shape, and so have "a" and "c", or "Site A" and "Site C".
std::string name_shape(std::string_view name) {
  if (!name.empty() && is_letter(name.back()) && (name.size() == 1 || name[name.size() - 2] == ' '))
    return std::string(name.substr(0, name.size() - 1)) + "a";
  std::string shape;
  for (const char c : name)
    if (!is_digit(c) || !shape.ends_with('0')) shape += is_digit(c) ? '0' : c;
  return shape;
}

/// A row "NODES EDGES", "NODES NODES EDGES" or "NODES" that fits the nodes below it. Where the count of edges
/// is wrong, as when terminals follow them, it must at least be unlike the name of a node.
std::optional<std::uint64_t> counted_nodes(const Row& row, Rows below) {
  const auto nodes = whole_number(row[0]);
  const auto edges = whole_number(row.cells.back());
  if (!nodes || !edges || below.empty() || row.size() > 3 || (row.size() == 3 && row[0] != row[1]))
    return std::nullopt;
  if (row.size() > 1 && *edges != below.size()) {
    const bool rows_follow = below.size() > *edges && below.size() <= *edges + 2;
    if (*edges <= *nodes || (*edges == *nodes + 1 && !rows_follow) || *nodes < 3 ||
        *nodes > below.size() + 1 || *edges > 2 * below.size())
      return std::nullopt;
  }
  std::set<std::string_view> names;
  for (const Row& edge : below)
    for (const std::string_view end : {edge[0], edge[1]})
      if (whole_number(end) > nodes ||
          (!whole_number(end) && names.insert(end).second && names.size() > *nodes))
        return std::nullopt;
  const auto has = [&](std::string_view name) {
    return std::ranges::any_of(below, [&](const Row& edge) { return edge[0] == name || edge[1] == name; });
  };
  return has("0") && has(row[0]) ? std::nullopt : nodes;
}

class HeaderFinder {
public:
  HeaderFinder(Reading& reading, Rows rows) : reading_(reading), layout_{rows} {}

  Layout find() {
    if (reading_.how.header == false) return layout_;
    for (std::size_t i = 0; i < std::min(most_titles, layout_.data.size()); ++i)
      if (is_named_header(i)) {
        skip_titles(i);
        take_header();
        return layout_;
      }
    const Rows top = layout_.data.first(std::min(most_titles, layout_.data.size()));
    if (const auto row = std::ranges::find_if_not(top, is_title); row != top.end())
      skip_titles(row - top.begin());
    if (take_counts()) return layout_;
    take_unnamed_header();
    if (layout_.header && !layout_.data.empty() && first().size() > 1 && counted_nodes(first(), below()))
      reading_.remark_at(first().line,
                         "this row is taken as an edge; if it counts the nodes and edges, remove the "
                         "rows above it and give " +
                             setting("header"));
    return layout_;
  }

private:
  const Row& first() const { return layout_.data[0]; }
  Rows below() const { return layout_.data.subspan(1); }

  bool is_named_header(std::size_t i) {
    const Row& row = layout_.data[i];
    const auto& columns = reading_.how.columns;
    if (columns && !whole_number(columns->first) && find_column(row, columns->first) &&
        find_column(row, columns->second))
      return true;
    const auto ends = named_ends(row, false);
    const Rows after = layout_.data.subspan(i + 1);
    if (!ends) return is_sided_header(row, after);
    // "Site A" is a node where "Site C" stands below it.
    const std::string_view heading = row[ends->first];
    const auto is_sibling = [&](const Row& other) {
      const std::string_view name = other[ends->first];
      return name != heading && name.size() == heading.size() &&
             name.starts_with(heading.substr(0, heading.size() - 1));
    };
    if (!reading_.how.header && std::ranges::any_of(after, is_sibling) && !heads_numbers(row, after))
      return false;
    // Nodes may be called "source" and "target". Joined files repeat their header whole.
    const auto names_nodes = [&](const Row& other) {
      return other.line != row.line && !std::ranges::equal(other.cells, row.cells) &&
             (std::ranges::count(other.cells, row[ends->first]) > 0 ||
              std::ranges::count(other.cells, row[ends->second]) > 0);
    };
    if (std::ranges::none_of(layout_.data, names_nodes)) return true;
    if (i > 0) return false;
    if (reading_.how.header || heads_numbers(row, after)) return true;
    reading_.fail_at(
        row.line,
        fmt::format("the first row looks like a header, but its words are also nodes; {}", header_advice()));
  }

  /// "Switch 1" and "Switch 2" may be nodes too, but not beside other words that never come again.
  static bool is_sided_header(const Row& row, Rows after) {
    if (row.size() < 3 || row.plain_size() < row.size() || after.empty() ||
        std::ranges::any_of(row.cells, is_numeric))
      return false;
    const auto ends = sided_ends(row);
    return ends && name_shape(row[ends->first]) != name_shape(after[0][ends->first]) &&
           std::ranges::none_of(row.cells, [&](std::string_view cell) { return recurs(cell, after); });
  }

  static bool is_title(const Row& row) {
    const auto filled = std::ranges::count_if(row.cells, [](std::string_view cell) { return !cell.empty(); });
    return filled == 1 && row.cells.back().find_first_not_of("0123456789 \t,;") != std::string_view::npos;
  }

  void skip_titles(std::size_t count) {
    for (const Row& title : layout_.data.first(count))
      reading_.remark_at(title.line, fmt::format("{} is taken as a title",
                                                 shown(title[0].empty() ? title.cells.back() : title[0])));
    layout_.data = layout_.data.subspan(count);
  }

  void take_header() {
    layout_.header = first();
    layout_.data = below();
  }

  bool take_counts() {
    layout_.node_count = counted_nodes(first(), below());
    if (!layout_.node_count) return false;
    if (first().size() > 1 && whole_number(first().cells.back()) != below().size())
      reading_.fail_at(
          first().line,
          fmt::format("the first row may count the nodes and {} edges, yet {} rows follow; remove any "
                      "that is no edge, or give {} to take them all as edges",
                      first().cells.back(), below().size(), setting("no-header")));
    if (!reading_.how.header)
      reading_.fail_at(
          first().line,
          fmt::format("the first row may count the nodes and the {} edges; {}", below().size(),
                      first().size() > 1 ? header_advice() : "give " + setting("header") + " to take it so"));
    layout_.data = below();
    return true;
  }

  void take_unnamed_header() {
    if (reading_.how.header) {
      take_header();
      // Numbers name no columns.
      if (std::ranges::all_of(layout_.header->cells, is_numeric)) layout_.header.reset();
      return;
    }
    for (std::size_t taken = 0; taken < most_titles && is_unnamed_header(); ++taken) {
      reading_.remark_at(first().line,
                         "this row is taken as a header; " + setting("no-header") + " takes it as an edge");
      take_header();
      if (below().empty() || !heads_numbers(first(), below())) return;
    }
  }

  bool is_unnamed_header() {
    const Row& row = first();
    if (below().empty() || row.size() < 2 || row.plain_size() < row.size() || is_arrow(row[1])) return false;
    // pandas leaves the heading of its index empty, and so does a matrix with names.
    if (row[0].empty() && !row[1].empty() && row.size() > 2 && !below()[0][0].empty()) return true;
    if (recurs(row[0], below()) || recurs(row[1], below())) return false;
    if (std::ranges::none_of(row.cells, is_numeric) && heads_numbers(row, below())) return true;
    if (is_numeric(row[0]) || is_numeric(row[1])) return false;
    if (!holds_numbers(below(), 0) && std::ranges::any_of(row.cells, is_numeric)) return false;
    if (row.size() > 2 && recurs(row[2], below())) return false;
    const bool alike =
        name_shape(row[0]) == name_shape(below()[0][0]) && name_shape(row[1]) == name_shape(below()[0][1]);
    const bool named = named_ends(row, true) || sided_ends(row);
    if (alike && (!named || below().size() < 3)) return false;
    if (named && !alike) return true;
    reading_.fail_at(row.line,
                     fmt::format("{} and {} occur in no other row, so the first row may be a header; {}",
                                 shown(row[0]), shown(row[1]), header_advice()));
  }

  Reading& reading_;
  Layout layout_;
};

} // namespace

Layout find_layout(Reading& reading, Rows rows, const std::optional<Row>& comment) {
  Layout layout = HeaderFinder(reading, rows).find();
  if (!layout.header && comment && !layout.data.empty() && comment->size() == layout.data[0].size() &&
      named_ends(*comment, true))
    layout.header = comment;
  return layout;
}

} // namespace relpoly::reading
