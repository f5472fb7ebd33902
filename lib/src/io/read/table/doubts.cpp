// Almost any text can be cut into rows and columns. These checks stop a table whose columns do not behave as
// the ends of edges do, and point out columns that would change the answer.
#include "io/read/probabilities.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

constexpr std::size_t sampled_rows = 1000;

bool holds_arrow(std::string_view name) {
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"->", "<-", " -- ", "→", "←", "↔"},
      [&](std::string_view arrow) { return name.find(arrow) != std::string_view::npos; });
}

bool is_share(std::string_view cell) {
  return is_numeric(cell) && (cell.starts_with("0.") || cell.starts_with("0,") || cell.ends_with('%')) &&
         cell.find_first_of("123456789") != std::string_view::npos && std::ranges::count(cell, '.') < 2;
}

/// Mostly 0 and 1, or symmetric about a diagonal of zeros as far as the rows go.
bool resembles_matrix(Rows rows, Ends ends) {
  if (rows.size() < 3 || rows.back().size() < 3) return false;
  const auto is_bit = [](std::string_view cell) { return cell == "0" || cell == "1" || cell == "-1"; };
  const auto of_bits = [&](const Row& row) {
    return (row[ends.first] == "0" && row[ends.second] == "0") ||
           std::ranges::all_of(row.cells.subspan(rows.back().size() > 3 ? 1 : 0), is_bit);
  };
  const auto ends_at_zero = [&](const Row& row) {
    return row[ends.second] == "0" || row[ends.second].empty();
  };
  if (3 * static_cast<std::size_t>(std::ranges::count_if(rows, of_bits)) > 2 * rows.size())
    return std::ranges::any_of(rows, ends_at_zero);
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j <= i; ++j)
      if (rows[i][j] != (i == j ? "0" : rows[j][i])) return false;
  return true;
}

/// Whether some column holds the headings of the others.
bool heads_rows(const Row& header, Rows rows) {
  const auto headings = header.cells.first(std::min(header.size(), most_columns));
  if (rows.size() < 3 || headings.size() < 4 || rows.size() > headings.size()) return false;
  for (std::size_t column = 0; column < std::min(rows[0].size(), most_columns + 1); ++column) {
    const auto is_heading = [&](const Row& row) {
      return !row[column].empty() && std::ranges::count(headings, row[column]) > 0;
    };
    if (!is_numeric(rows[0][column]) &&
        static_cast<std::size_t>(std::ranges::count_if(rows, is_heading)) + 1 >= rows.size())
      return true;
  }
  return false;
}

/// As "12 13 23", "ab, bc, ca", or a row of first ends above a row of second ends.
bool lists_edges_across(Rows rows) {
  const auto cells = rows[0].cells.first(rows[0].plain_size());
  if (rows.size() > 2 || cells.size() < 3 || is_arrow(cells[1])) return false;
  const auto is_whole = [](std::string_view cell) { return whole_number(cell).has_value(); };
  if (cells.size() > 3 && std::ranges::all_of(cells, is_whole)) return true;
  if (rows.size() == 2 || std::ranges::any_of(cells.subspan(2), is_numeric)) return false;
  return cells.size() > 3 || cells[2].size() == cells[0].size() || !std::ranges::all_of(cells[2], is_letter);
}

/// Why the columns are unlikely to hold the ends; empty where they may.
std::string objection(const Layout& layout, Ends ends) {
  const Rows rows = layout.data.first(std::min(layout.data.size(), sampled_rows));
  const Row& first = rows[0];
  // A first row of words that was not taken as a header may be one all the same.
  if (resembles_matrix(rows, ends) || (!layout.header && heads_rows(first, rows.subspan(1))))
    return "this looks like a matrix, but is neither square nor one of incidence";
  if (layout.header && heads_rows(*layout.header, rows))
    return "the headings are the names of the rows, as in a matrix, but not every cell fits one";
  for (const std::size_t column : {ends.first, ends.second})
    if (layout.header && (*layout.header)[column].size() > 1 && names_probability((*layout.header)[column]))
      return fmt::format("the column {} holds no nodes", shown((*layout.header)[column]));
  if (!layout.header && lists_edges_across(rows))
    return "a row of so many cells is unlikely to be one edge; write edges as 1-2, 2-3";
  for (const std::size_t column : {ends.first, ends.second})
    if (std::ranges::all_of(rows, [&](const Row& row) { return is_share(row[column]); }) &&
        !share_names(rows, ends))
      return fmt::format("column {} holds numbers such as {}, and no nodes", column + 1,
                         shown(first[column]));
  const auto is_compound = [&](const Row& row) {
    return row[ends.first].find_first_of("-:=,", 1) != std::string_view::npos;
  };
  const auto has_number = [&](const Row& row) { return is_compound(row) && is_numeric(row[ends.second]); };
  if (rows.size() > 2 && std::ranges::all_of(rows, has_number) && !share_names(rows, ends))
    return fmt::format("{} may be an edge, and {} its value", shown(first[ends.first]),
                       shown(first[ends.second]));
  const bool wide = first.plain_size() > (is_arrow(first[1]) ? 3 : 2);
  const auto is_edge = [](std::string_view cell) { return cell.size() == 3 && cell[1] == '-'; };
  const bool doubtful = (rows.size() > 2 && (wide || std::ranges::any_of(rows, is_compound))) ||
                        std::ranges::any_of(first.cells, is_edge);
  if (doubtful && !repeats_names(layout.data, ends))
    return fmt::format("no name comes twice in columns {} and {}, so no two edges would meet", ends.first + 1,
                       ends.second + 1);
  return "";
}

} // namespace

void require_likely_ends(Reading& reading, const Layout& layout, Ends ends) {
  const std::string advice = "name the two columns with the ends by " + setting("columns", "1,2");
  if (const std::string cause = objection(layout, ends); !cause.empty())
    reading.fail_at(layout.data[0].line, cause + "; or " + advice);
  for (const Row& row : layout.data.first(std::min(layout.data.size(), sampled_rows)))
    for (std::size_t column = 0; column < row.plain_size(); ++column) {
      const bool is_end = column == ends.first || column == ends.second;
      const bool fans_out =
          is_end && row[column].find(',') != std::string_view::npos && row[column][0] != '(';
      const bool second_arrow =
          is_arrow(row[ends.first + 1]) && (fans_out || (column > ends.second && is_arrow(row[column])));
      if ((is_end && holds_arrow(row[column]) && !is_arrow(row[column]) && row[column] != "<-") ||
          second_arrow)
        reading.fail_at(row.line, fmt::format("{} is no name, and no edge; give every edge the form a -> b, "
                                              "or {}",
                                              shown(row[column]), advice));
    }
}

void require_likely_names(Reading& reading, const Layout& layout, Ends ends, const Builder& builder) {
  const std::vector<NodeName>& nodes = builder.nodes();
  const auto refuse = [&](std::string_view name, std::string_view cause) {
    const auto row = std::ranges::find_if(
        layout.data, [&](const Row& each) { return each[ends.first] == name || each[ends.second] == name; });
    reading.fail_at(row == layout.data.end() ? 0 : row->line, fmt::format("{} {}", shown(name), cause));
  };
  const auto has_point = [](const NodeName& node) {
    return node.id.find_first_of(".,%") != std::string::npos;
  };
  const auto share = std::ranges::find_if(nodes, is_share, &NodeName::id);
  if (share != nodes.end() &&
      std::ranges::all_of(nodes,
                          [&](const NodeName& node) { return !has_point(node) || is_share(node.id); }) &&
      !std::ranges::all_of(nodes, has_point))
    refuse(share->id, "is a probability where a node should be; a file holds one table, of edges");
  std::vector<std::string_view> parts;
  for (const NodeName& node : nodes) {
    if (node.id.find_first_of(",; ") == std::string::npos) continue;
    std::string spaced = node.id;
    std::ranges::replace_if(spaced, [](char c) { return c == ',' || c == ';'; }, ' ');
    split_words(spaced, parts);
    if (parts.size() > 1 &&
        std::ranges::all_of(parts, [&](auto part) { return builder.find(part).has_value(); }) &&
        !reading.how.columns)
      refuse(node.id, "names several nodes; give each edge a row, or " + setting("columns", "1,2") +
                          " if it is one name");
  }
}

void warn_of_unused_columns(const Reading& reading, const Layout& layout, Ends ends) {
  const Row& header = *layout.header;
  const auto names = attribute_names(reading.how);
  for (std::size_t column = 0; column < std::min(header.size(), most_columns); ++column) {
    if (column == ends.first || column == ends.second ||
        std::ranges::any_of(names,
                            [&](std::string_view name) { return find_column(header, name) == column; }))
      continue;
    const auto heading_has = [words = heading_words(header[column])](std::string_view list) {
      return std::ranges::any_of(words, [&](const std::string& word) { return is_listed(list, word); });
    };
    const auto warn_where = [&](auto test, std::string_view consequence) {
      const auto row = std::ranges::find_if(layout.data, [&](const Row& each) { return test(each[column]); });
      if (row != layout.data.end())
        reading.remark_at(row->line, fmt::format("{} under {} is not used: {}", shown((*row)[column]),
                                                 shown(header[column]), consequence));
    };
    if (heading_has(" node site station device router bus from to source target ") &&
        (names_probability(header[column]) || heading_has(" p q ")))
      warn_where(is_numeric, "only edges fail, and no node does");
    else if (heading_has(" status state service enabled active connected "))
      warn_where(
          [](std::string_view cell) {
            return same_word(cell, "out of service") ||
                   is_listed(" 0 false no off down planned inactive disabled decommissioning decommissioned "
                             "disconnected retired ",
                             lowercase(cell));
          },
          "every row is an edge");
    else if (heading_has(" circuits parallel multiplicity count quantity qty "))
      warn_where([](std::string_view cell) { return whole_number(cell).value_or(1) != 1; },
                 "every row is one edge");
  }
}

} // namespace relpoly::reading
