// Whether a table is an adjacency or an incidence matrix, and where its names stand. Each frame of titles, a
// row of names and a column of names is tried, and must account for every cell.
#include "io/read/adjacency.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "model/unicode.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace relpoly::reading {
namespace {

using Labels = std::vector<std::string_view>;

/// Whether they count from 0 or 1, bare or as R does: V1, V2, … or [1,], [2,], ….
bool are_positions(const Labels& labels) {
  const auto number = [](std::string_view label) {
    const std::size_t first = std::min(label.find_first_not_of("VX[,"), label.size());
    return whole_number(label.substr(first, label.find_last_not_of("],") + 1 - first));
  };
  const auto first = number(labels[0]);
  for (std::size_t i = 0; i < labels.size(); ++i)
    if (!first || *first > 1 || number(labels[i]) != *first + i) return false;
  return true;
}

bool are_distinct(Labels labels) {
  std::ranges::sort(labels);
  return (labels.empty() || !labels[0].empty()) && std::ranges::adjacent_find(labels) == labels.end();
}

struct Frame {
  Rows rows;
  Labels row_labels;
  Labels column_labels;
  std::size_t width = 0;
  std::vector<std::size_t> columns; ///< For each row, the column of the same node.
  bool labels_agree = false;

  std::string_view at(std::size_t i, std::size_t j) const {
    return rows[i][j + (row_labels.empty() ? 0 : 1)];
  }

  template <class Test>
  bool all_cells(const Test& test) const {
    for (std::size_t i = 0; i < rows.size(); ++i)
      for (std::size_t j = 0; j < width; ++j)
        if (!test(i, j)) return false;
    return true;
  }

  bool holds_only(Entry last) const {
    return all_cells([&](std::size_t i, std::size_t j) { return entry_in(at(i, j)) <= last; });
  }

  /// Sets `columns`. False unless the matrix is square, with the same nodes on both sides.
  bool match_sides() {
    if (width != rows.size()) return false;
    columns.resize(width);
    std::iota(columns.begin(), columns.end(), 0);
    if (row_labels.empty() || column_labels.empty()) return true;
    std::map<std::string, std::size_t> places;
    for (std::size_t j = 0; j < width; ++j) places[composed(column_labels[j])] = j;
    labels_agree = places.size() == width && std::ranges::all_of(row_labels, [&](auto label) {
                     return places.contains(composed(label));
                   });
    for (std::size_t i = 0; labels_agree && i < width; ++i) columns[i] = places[composed(row_labels[i])];
    return labels_agree || are_positions(column_labels) || are_positions(row_labels);
  }

  bool is_symmetric() const {
    return all_cells([&](std::size_t i, std::size_t j) {
      const std::string_view cell = at(i, columns[j]);
      const std::string_view image = at(j, columns[i]);
      return cell == image || (entry_in(cell) != Entry::number && entry_in(cell) == entry_in(image));
    });
  }

  bool has_empty_diagonal() const {
    for (std::size_t i = 0; i < width; ++i)
      if (const Entry entry = entry_in(at(i, columns[i])); entry != Entry::zero && entry != Entry::infinite)
        return false;
    return true;
  }
};

std::optional<Frame> frame_of(Rows rows, bool has_header, bool has_labels) {
  if (rows.size() < (has_header ? 2 : 1)) return std::nullopt;
  Frame frame{rows.subspan(has_header ? 1 : 0)};
  const std::size_t skipped = has_labels ? 1 : 0;
  for (const Row& row : frame.rows) frame.width = std::max(frame.width, row.width - skipped);
  if (has_header) {
    // A triangle leaves cells out, and the corner may be missing.
    const Row& header = rows[0];
    const bool has_corner = has_labels && (header[0].empty() || header.size() > frame.width);
    frame.column_labels.assign(header.cells.begin() + (has_corner ? 1 : 0), header.cells.end());
    frame.width = frame.column_labels.size();
  } else if (std::ranges::all_of(rows, [&](const Row& row) { return row.size() < frame.width + skipped; })) {
    frame.width -= frame.width == rows.size() ? 0 : 1; // a separator ends each row
  }
  for (const Row& row : frame.rows) {
    if (row.size() > frame.width + skipped || row.width < frame.width + skipped) return std::nullopt;
    if (has_labels) frame.row_labels.push_back(row[0]);
  }
  if (frame.width == 0 || !frame.holds_only(Entry::infinite) || !are_distinct(frame.row_labels) ||
      !are_distinct(frame.column_labels))
    return std::nullopt;
  return frame;
}

/// For each column the rows of its entries, -1 before 1; or the same for each row. None unless each has two.
std::optional<std::vector<Edge>> incident_pairs(const Frame& frame, bool by_columns) {
  std::vector<Edge> edges;
  for (std::size_t e = 0; e < (by_columns ? frame.width : frame.rows.size()); ++e) {
    std::vector<Node> ends;
    for (Node node = 0; node < (by_columns ? frame.rows.size() : frame.width); ++node) {
      const std::string_view cell = by_columns ? frame.at(node, e) : frame.at(e, node);
      const Entry entry = entry_in(cell);
      if (entry == Entry::zero) continue;
      if (entry > Entry::minus_one && cell != "2") return std::nullopt;
      ends.insert(entry == Entry::minus_one ? ends.begin() : ends.end(), cell == "2" ? 2 : 1, node);
    }
    if (ends.size() != 2) return std::nullopt;
    edges.push_back({ends[0], ends[1]});
  }
  return edges;
}

void declare_labelled(Builder& builder, const Labels& labels, std::size_t count) {
  if (labels.empty() || labels[0].starts_with('[')) return builder.number_nodes(count);
  for (const std::string_view label : labels) builder.declare(label);
}

void read_adjacency(Reading& reading, const Frame& frame) {
  Builder builder(reading);
  const bool by_rows = !frame.row_labels.empty() && (frame.column_labels.empty() || frame.labels_agree ||
                                                     are_positions(frame.column_labels));
  declare_labelled(builder, by_rows ? frame.row_labels : frame.column_labels, frame.width);
  if (builder.nodes().size() != frame.width) throw InputError("two rows of the matrix have one name");
  MatrixEntries entries(reading, builder);
  for (Node from = 0; from < frame.width; ++from) {
    reading.line = frame.rows[from].line;
    for (Node to = 0; to < frame.width; ++to) entries.add(from, to, frame.at(from, frame.columns[to]));
  }
  reading.format = "matrix";
  entries.finish();
}

/// False where the entries do not pair off.
bool read_incidence(Reading& reading, const Frame& frame) {
  const auto by_columns = incident_pairs(frame, true);
  const auto edges = by_columns ? by_columns : incident_pairs(frame, false);
  if (!edges) return false;
  std::size_t minuses = 0;
  frame.all_cells([&](std::size_t i, std::size_t j) {
    minuses += entry_in(frame.at(i, j)) == Entry::minus_one ? 1 : 0;
    return true;
  });
  reading.line = frame.rows[0].line;
  if (minuses > 0 && minuses != edges->size()) throw InputError("an edge with signs needs one 1 and one -1");
  if (minuses > 0 && !reading.how.directed)
    throw InputError("the signs of this incidence matrix may be directions; give " +
                     either_setting("directed", "undirected"));
  Builder builder(reading);
  const std::size_t count = by_columns ? frame.rows.size() : frame.width;
  declare_labelled(builder, by_columns ? frame.row_labels : frame.column_labels, count);
  if (builder.nodes().size() != count) throw InputError("two nodes of the matrix have one name");
  for (const auto [from, to] : *edges) builder.add_edge(from, to);
  reading.remark(fmt::format("it is taken as an incidence matrix, with a {} for each {}",
                             by_columns ? "column" : "row",
                             minuses > 0 && reading.how.directed == true ? "arc, from -1 to 1" : "edge"));
  reading.format = "incidence";
  builder.finish();
  return true;
}

/// False where the frame is no likelier than a list of edges.
bool read_frame(Reading& reading, Frame frame) {
  const bool square = frame.match_sides();
  if (reading.shape == Shape::incidence) return read_incidence(reading, frame);
  const std::size_t size = frame.width;
  bool adjacency =
      square && (reading.shape == Shape::matrix ||
                 (frame.labels_agree && size > 1 && !std::ranges::all_of(frame.row_labels, is_numeric)));
  if (!adjacency && (reading.shape == Shape::matrix || size < 3 || frame.rows.size() < 3)) return false;
  const bool signs = frame.holds_only(Entry::minus_one);
  if (square && !adjacency) {
    const bool symmetric = frame.is_symmetric();
    const bool hollow = frame.has_empty_diagonal();
    if (signs && !(symmetric && hollow) && (incident_pairs(frame, true) || incident_pairs(frame, false))) {
      if (!frame.holds_only(Entry::one)) return read_incidence(reading, frame);
      reading.fail_at(frame.rows[0].line,
                      fmt::format("this may be an adjacency or an incidence matrix; give {} or {}",
                                  setting("from", "matrix"), setting("from", "incidence")));
    }
    const bool laplacian =
        symmetric && !frame.all_cells([&](std::size_t i, std::size_t j) { return frame.at(i, j) != "-1"; });
    adjacency = signs || laplacian || (symmetric && hollow) || (size > 3 && (symmetric || hollow));
    if (!adjacency && hollow)
      reading.fail_at(frame.rows[0].line,
                      fmt::format("this may be an adjacency matrix, or list edges; give {} or {}",
                                  setting("from", "matrix"), setting("columns", "1,2")));
  }
  if (adjacency) read_adjacency(reading, frame);
  return adjacency || read_incidence(reading, frame);
}

/// Without the titles above a matrix, and the row that gives its size.
Rows below_titles(Rows rows) {
  for (std::size_t i = 0; i + 1 < std::min(rows.size(), most_titles); ++i) {
    const auto is_text = [](std::string_view cell) { return entry_in(cell) == Entry::text; };
    const auto filled = std::ranges::count_if(rows[i].cells, [](auto cell) { return !cell.empty(); });
    const bool title = std::ranges::any_of(rows[i].cells, is_text) &&
                       (filled == 1 || rows[i].size() + 1 < rows.back().width);
    const bool size =
        rows[i].size() <= 2 && rows[i + 1].width > 2 && whole_number(rows[i][0]) == rows.size() - i - 1;
    if (!title && !size) return rows.subspan(i);
  }
  return rows;
}

/// A cheap test that spares long lists of edges the frames.
bool may_be_matrix(Rows rows) {
  const Row& last = rows.back();
  return rows.size() <= last.width + 1 ||
         (last.width > 2 && std::ranges::all_of(last.cells.subspan(1), [](std::string_view cell) {
            return entry_in(cell) <= Entry::minus_one || cell == "2";
          }));
}

} // namespace

bool read_matrix(Reading& reading, Rows all) {
  const Rows rows = below_titles(all);
  const bool asked = reading.shape != Shape::unknown;
  if (!asked && !may_be_matrix(rows)) return false;
  for (const auto& [has_header, has_labels] :
       {std::pair(true, true), {false, false}, {false, true}, {true, false}}) {
    if (reading.how.header == !has_header) continue;
    auto frame = frame_of(rows, has_header, has_labels);
    // A corner that is a number is an entry, unless the matrix is large enough to show otherwise.
    if (!frame || (has_header && has_labels && is_numeric(rows[0][0]) && frame->width < 3)) continue;
    // Rows of numbers with no header may as well be edges, so their first cells must count.
    const auto is_names = [](const Labels& labels) {
      return labels.empty() || are_positions(labels) || !std::ranges::all_of(labels, is_numeric);
    };
    frame->match_sides();
    const bool named = is_names(frame->row_labels) && is_names(frame->column_labels) &&
                       !(has_header && named_ends(rows[0], false));
    if (!(named || frame->labels_agree) || !read_frame(reading, std::move(*frame))) continue;
    for (const Row& title : all.first(all.size() - rows.size()))
      reading.remark_at(title.line, "this row is taken as a title");
    return true;
  }
  if (!asked) return false;
  reading.fail_at(rows[0].line,
                  reading.shape == Shape::matrix
                      ? "an adjacency matrix is square, with numbers, and the same names on both sides"
                      : "an incidence matrix has two entries 1, or 1 and -1, for each edge");
}

} // namespace relpoly::reading
