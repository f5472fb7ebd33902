// Which two columns of a table hold the ends of the edges.
#include "io/read/probabilities.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "model/subnetwork.hpp"
#include "model/unicode.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

namespace relpoly::reading {
namespace {

std::string columns_advice() {
  return fmt::format("name the two columns with the ends by {}, as in {}", setting("columns"),
                     setting("columns", "1,2"));
}

/// Whether the columns give a connected network with no loop.
bool is_plausible(Rows rows, Ends ends) {
  std::unordered_map<std::string_view, Node> nodes;
  const auto node = [&](std::string_view name) {
    return nodes.try_emplace(name, static_cast<Node>(nodes.size())).first->second;
  };
  Network network;
  for (const Row& row : rows) {
    if (row[ends.first] == row[ends.second] || row[ends.first].empty() || row[ends.second].empty())
      return false;
    network.edges.push_back({node(row[ends.first]), node(row[ends.second])});
  }
  network.nodes.resize(nodes.size());
  return std::ranges::count(largest_piece(network), false) == 0;
}

[[noreturn]] void refuse_two_pairs(Reading& reading, const Layout& layout, Ends one, Ends other) {
  reading.fail_at(layout.header ? layout.header->line : layout.data[0].line,
                  fmt::format("the ends of the edges may be columns {} and {}, or {} and {}; {}",
                              one.first + 1, one.second + 1, other.first + 1, other.second + 1,
                              columns_advice()));
}

/// The columns that may hold ends: no index, arrow or probability.
std::vector<std::size_t> open_columns(const Reading& reading, const Layout& layout) {
  const Row& row = layout.data[0];
  const auto names = attribute_names(reading.how);
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < std::min(row.plain_size(), most_columns); ++i)
    if (!row[i].empty() && !is_arrow(row[i]) &&
        std::ranges::none_of(names,
                             [&](std::string_view name) { return find_column(layout.header, name) == i; }) &&
        !(layout.header && is_index_heading((*layout.header)[i])))
      columns.push_back(i);
  return columns;
}

/// The first two columns, unless they look like an index or data beside a better pair.
Ends guess_ends(Reading& reading, const Layout& layout) {
  const Rows rows = layout.data;
  const std::vector<std::size_t> columns = open_columns(reading, layout);
  if (columns.size() < 2) return {0, 1};
  const Ends first{columns[0], columns[1]};
  const bool counts = counts_rows(rows, first.first);
  if (columns.size() == 2 || rows.size() < 2 || (!counts && share_names(rows, first))) return first;
  if (counts && !is_numeric(rows[0][columns[1]]) && !is_numeric(rows[0][columns[2]]) &&
      (columns.size() == 3 || share_names(rows, {columns[1], columns[2]})))
    return {columns[1], columns[2]};

  const auto is_constant = [&](std::size_t column) {
    return std::ranges::all_of(rows, [&](const Row& row) { return row[column] == rows[0][column]; });
  };
  // Any two of the first columns that share names compete, and a connected network with no loop wins.
  std::vector<Ends> sharing;
  std::vector<Ends> plausible;
  const std::size_t tried = std::min<std::size_t>(columns.size(), 8);
  for (std::size_t gap = 1; gap < tried && plausible.empty(); ++gap)
    for (std::size_t i = gap == 1 || counts ? 1 : 0; i + gap < tried; ++i)
      if (const Ends other{columns[i], columns[i + gap]}; share_names(rows, other)) {
        // Words between the two may be parts of their names.
        const bool apart =
            gap == 1 || layout.header || is_numeric(rows[0][columns[i + 1]]) || is_constant(columns[i + 1]);
        if (gap == 1 || !is_numeric(rows[0][other.first])) sharing.push_back(other);
        if (apart && (gap == 1 || rows.size() > 3 || !is_numeric(rows[0][other.first])) &&
            is_plausible(rows, other))
          plausible.push_back(other);
      }
  const bool first_fits = is_plausible(rows, first);
  if (plausible.empty() && (first_fits || sharing.empty())) return first;
  if (plausible.empty() || first_fits) {
    // A constant, such as the name of a relation, joins everything and means nothing.
    if (plausible.empty() || !is_constant(first.second) || is_numeric(rows[0][first.second]))
      refuse_two_pairs(reading, layout, first, plausible.empty() ? sharing[0] : plausible[0]);
  }
  if (plausible.size() > 1) refuse_two_pairs(reading, layout, plausible[0], plausible[1]);
  return plausible[0];
}

/// Whether the columns are two ways to name the same nodes.
bool name_alike(Rows rows, Ends one, Ends other) {
  std::unordered_map<std::string_view, std::string_view> there;
  std::unordered_map<std::string_view, std::string_view> back;
  const auto agree = [&](std::string_view a, std::string_view b) {
    return there.try_emplace(a, b).first->second == b && back.try_emplace(b, a).first->second == a;
  };
  return std::ranges::all_of(rows, [&](const Row& row) {
    return agree(row[one.first], row[other.first]) && agree(row[one.second], row[other.second]);
  });
}

/// Plain headings such as "from" and "to" decide alone. "Site A" must not contradict "Device A".
std::optional<Ends> ends_by_headings(Reading& reading, const Layout& layout) {
  const Row& header = *layout.header;
  const Rows rows = layout.data;
  const auto known = named_ends(header, false);
  const std::vector<Sided> sided = sided_columns(header);
  const auto names_nodes = [&](const Sided& pair) { return pair.kind == Sided::Kind::node; };
  if (known && heading_words(header[known->first]).size() == 1 &&
      (!same_word(header[known->first], "start") || std::ranges::none_of(sided, names_nodes)))
    return known;
  std::optional<Sided> best;
  for (const Sided& pair : sided) {
    if (pair.kind > (known ? Sided::Kind::node : Sided::Kind::unknown) || (best && pair.kind > best->kind))
      break;
    if (pair.kind == Sided::Kind::unknown
            ? !is_plausible(rows, pair.columns) || !share_names(rows, pair.columns)
            : rows[0][pair.columns.first].empty())
      continue;
    if (best && !name_alike(rows, best->columns, pair.columns))
      refuse_two_pairs(reading, layout, best->columns, pair.columns);
    if (!best || pair.columns == known) best = pair;
  }
  if (known && !(best && same_word(header[known->first], "start"))) {
    if (best && !name_alike(rows, *known, best->columns))
      refuse_two_pairs(reading, layout, *known, best->columns);
    return known;
  }
  if (best) return best->columns;
  if (const auto weak = named_ends(header, true)) return weak;
  if (header.size() > 2 && std::ranges::count(sided, Sided::Kind::port, &Sided::kind) > 0)
    reading.fail_at(header.line,
                    "the headings name ports, but not the nodes that have them; " + columns_advice());
  return std::nullopt;
}

std::size_t required_column(Reading& reading, const Layout& layout, const std::string& name) {
  if (const auto column = find_column(layout.header, name)) return *column;
  reading.fail_at(layout.header ? layout.header->line : 0,
                  fmt::format("{}: no column is called {}", setting("columns"), shown(name)));
}

} // namespace

bool share_names(Rows rows, Ends ends) {
  std::unordered_set<std::string_view> left;
  std::unordered_set<std::string_view> right;
  return std::ranges::any_of(rows, [&](const Row& row) {
    const std::string_view from = row[ends.first];
    const std::string_view to = row[ends.second];
    if (from.empty() || to.empty()) return false;
    const bool shared = right.contains(from) || left.contains(to);
    left.insert(from);
    right.insert(to);
    return shared;
  });
}

bool repeats_names(Rows rows, Ends ends) {
  std::unordered_set<std::string_view> names;
  return std::ranges::any_of(rows, [&](const Row& row) {
    return !names.insert(row[ends.first]).second || !names.insert(row[ends.second]).second;
  });
}

bool counts_rows(Rows rows, std::size_t column) {
  const auto first = whole_number(rows[0][column]);
  if (!first || *first > 1) return false;
  for (std::size_t i = 1; i < rows.size(); ++i)
    if (whole_number(rows[i][column]) != *first + i) return false;
  return true;
}

bool is_arrow(std::string_view cell) {
  if (cell.empty() || is_digit(cell[0]) || is_letter(cell[0])) return false;
  constexpr std::array<std::string_view, 10> arrows{"-", "--", "---", "<->", "–",
                                                    "↔", "->", "-->", "=>",  "→"};
  return std::ranges::count(arrows, cell) > 0;
}

std::optional<std::size_t> find_column(const std::optional<Row>& header, std::string_view name) {
  if (name.empty()) return std::nullopt;
  if (header) {
    auto found = std::ranges::find(header->cells, name);
    if (found == header->cells.end())
      found = std::ranges::find_if(
          header->cells, [&](std::string_view cell) { return same_word(composed(cell), composed(name)); });
    if (found != header->cells.end()) return found - header->cells.begin();
  }
  const auto number = whole_number(name);
  return number > 0 ? std::optional<std::size_t>(*number - 1) : std::nullopt;
}

Ends find_ends(Reading& reading, const Layout& layout) {
  if (const auto& columns = reading.how.columns) {
    const Ends ends{required_column(reading, layout, columns->first),
                    required_column(reading, layout, columns->second)};
    if (ends.first == ends.second) reading.fail_at(0, setting("columns") + " names one column twice");
    return ends;
  }
  if (layout.header)
    if (const auto ends = ends_by_headings(reading, layout)) {
      if (ends != named_ends(*layout.header, true)) require_likely_ends(reading, layout, *ends);
      return *ends;
    }
  const Ends ends = guess_ends(reading, layout);
  require_likely_ends(reading, layout, ends);
  const Row& row = layout.data[0];
  if (row.plain_size() > (is_arrow(row[1]) ? 3 : 2))
    reading.remark(fmt::format("columns {} and {} are taken as the ends of the edges; {} names others",
                               ends.first + 1, ends.second + 1, setting("columns")));
  return ends;
}

} // namespace relpoly::reading
