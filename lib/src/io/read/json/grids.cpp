// Values that are no list of links: matrices, lists of neighbours, and tables by rows or by columns.
#include "io/read/adjacency.hpp"
#include "io/read/json/values.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace relpoly::reading {
namespace {

/// The cells of a table, which stay in their Tree.
class Grid {
public:
  void add_row(std::size_t line) { lines_.push_back(line), lists_.emplace_back(); }
  void add(std::string_view cell) { lists_.back().push_back(cell); }

  /// False unless the value is a list of lists of scalars.
  bool add_rows(Json value) {
    for (const Json row : value) {
      if (row.kind() != Tree::Kind::list) return false;
      add_row(row.line());
      for (const Json cell : row) {
        if (cell.has_items()) return false;
        add(cell.text());
      }
    }
    return value.kind() == Tree::Kind::list && !lists_.empty();
  }

  std::vector<std::span<const std::string_view>> lists() const { return {lists_.begin(), lists_.end()}; }

  std::vector<Row> rows() const {
    std::vector<Row> rows;
    for (std::size_t i = 0; i < lists_.size(); ++i) {
      std::span<const std::string_view> cells = lists_[i];
      while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
      if (!cells.empty()) rows.push_back({lines_[i], cells, lists_[i].size()});
    }
    return rows;
  }

private:
  std::vector<std::size_t> lines_;
  std::vector<std::vector<std::string_view>> lists_;
};

/// As {"source": […], "target": […]}, or pandas' records of the same by row number.
bool read_columns(Reading& reading, Json table) {
  const std::vector<Json> columns = json_items(table);
  Grid grid;
  grid.add_row(table.line());
  for (const Json column : columns) grid.add(column.key());
  const std::vector<Row> header = grid.rows();
  const auto ends = header.empty() ? std::nullopt : named_ends(header[0], true);
  if (!ends) return false;
  std::vector<std::vector<Json>> cells;
  for (const Json column : columns) {
    cells.push_back(json_items(column));
    if (!column.has_items() || cells.back().size() != cells[0].size()) return false;
    for (const Json cell : column)
      for (const std::size_t end : {ends->first, ends->second})
        if (cell.has_items() || cell.text() == header[0][end] || cell.key() == header[0][end]) return false;
  }
  for (std::size_t i = 0; i < cells[0].size(); ++i) {
    grid.add_row(cells[0][i].line());
    for (const std::vector<Json>& column : cells) {
      if (column[i].key() != cells[0][i].key()) return false;
      grid.add(column[i].text());
    }
  }
  const std::vector<Row> rows = grid.rows();
  if (rows.size() < 2) throw InputError("the list of edges is empty");
  read_edge_rows(reading, {Rows(rows).subspan(1), rows[0]}, '\t');
  return true;
}

/// Whether each record has a number for every key, as pandas writes a matrix.
bool is_full_matrix(Json value) {
  const std::size_t size = json_items(value).size();
  for (const Json row : value) {
    if (row.kind() != Tree::Kind::record || json_items(row).size() != size) return false;
    for (const Json cell : row)
      if (cell.has_items()) return false;
  }
  return size > 1;
}

void add_neighbour(JsonGraph& graph, Node from, Json entry, bool keyed) {
  Builder& builder = graph.builder;
  graph.reading.line = entry.line();
  std::vector<Json> values{entry}; // one for each parallel edge
  std::string name(entry.key());
  if (keyed) {
    // A multigraph of NetworkX has a record for each key, and one of Sage a list of labels.
    const std::vector<Json> inner = json_items(entry);
    const auto is_record = [](Json item) { return item.kind() == Tree::Kind::record; };
    if (entry.kind() == Tree::Kind::list || (!inner.empty() && std::ranges::all_of(inner, is_record)))
      values = inner;
    if (entry.kind() == Tree::Kind::scalar && entry_in(entry.text()) == Entry::zero &&
        !builder.probabilities().wanted())
      throw InputError(
          fmt::format("{} for {} may mean no edge, or one of no weight; give {} if it means none",
                      shown(entry.text()), shown(name), setting("from", "matrix")));
  } else if (entry.kind() == Tree::Kind::record) {
    const auto id = std::ranges::find_if(values = json_items(entry), [](Json field) {
      return is_listed(" id node to target neighbor neighbour name ", field.key());
    });
    if (id == values.end()) throw InputError("a neighbour needs an 'id'");
    name = json_name(entry.find("id").value_or(*id));
    values = {entry};
  } else if (name = json_name(entry); entry.kind() == Tree::Kind::list && !builder.find(name)) {
    // Where no node is such a tuple, it is a neighbour and a weight.
    values = json_items(entry);
    if (values.size() != 2 || !builder.find(json_name(values[0])))
      throw InputError(fmt::format("the neighbour {} has no list of its own", shown(name)));
    name = json_name(values[0]);
    values.erase(values.begin());
    keyed = true;
  }
  for (const Json value : values) {
    const Component edge = builder.add_edge(from, graph.node(name));
    if (value.kind() == Tree::Kind::record)
      each_field(value, [&](Json field) { builder.set_attribute(edge, field.key(), field.text()); });
    else if (keyed)
      builder.set_attribute(edge, "weight", value.text());
  }
}

/// The node of each list: by its key, else by its position among the nodes, else numbered from `first`.
std::vector<Node> list_owners(JsonGraph& graph, Json lists, std::size_t first) {
  std::vector<Node> owners;
  std::set<std::string_view> keys;
  for (const Json list : lists) {
    graph.reading.line = list.line();
    const auto position = static_cast<Node>(owners.size());
    if (lists.kind() == Tree::Kind::list)
      owners.push_back(graph.has_nodes ? position : graph.builder.node(std::to_string(first + position)));
    else if (keys.insert(list.key()).second)
      owners.push_back(graph.node(std::string(list.key())));
    else
      throw InputError(fmt::format("the key {} is repeated", shown(list.key())));
  }
  if (lists.kind() == Tree::Kind::list && owners.size() != graph.builder.nodes().size())
    throw InputError(
        fmt::format("there are {} nodes, and rows for {}", graph.builder.nodes().size(), owners.size()));
  return owners;
}

} // namespace

void read_json_matrix(JsonGraph& graph, Json rows) {
  const std::vector<Node> owners = list_owners(graph, rows, 1);
  MatrixEntries entries(graph.reading, graph.builder);
  std::size_t i = 0;
  for (const Json row : rows) {
    graph.reading.line = row.line();
    const std::vector<Json> cells = json_items(row);
    if (row.kind() != Tree::Kind::record && cells.size() != owners.size())
      throw InputError(
          fmt::format("the matrix has {} rows, and this has {} entries", owners.size(), cells.size()));
    for (std::size_t j = 0; j < cells.size(); ++j) {
      if (cells[j].has_items()) throw InputError("an entry of a matrix is a number");
      const Node to = row.kind() == Tree::Kind::record ? graph.builder.declared(cells[j].key()) : owners[j];
      entries.add(owners[i], to, cells[j].text());
    }
    ++i;
  }
  entries.finish(graph.directed == false);
}

void read_neighbours(JsonGraph& graph, Json lists) {
  const bool keyed = lists.kind() == Tree::Kind::record;
  if (keyed && (graph.reading.shape == Shape::matrix || is_full_matrix(lists)))
    return read_json_matrix(graph, lists);
  Grid grid;
  const bool from_one = !keyed && grid.add_rows(lists) && mirror_each_other(grid.lists(), 1);
  const std::vector<Node> owners = list_owners(graph, lists, from_one ? 1 : 0);
  graph.has_nodes = graph.has_nodes || !keyed;
  std::size_t i = 0;
  bool all_pairs = keyed && owners.size() > 1 && !graph.has_nodes;
  for (const Json list : lists) {
    graph.reading.line = list.line();
    if (list.kind() == Tree::Kind::scalar)
      throw InputError(fmt::format("{} has no list of neighbours", shown(list.key())));
    const std::vector<Json> entries = json_items(list);
    for (const Json entry : entries) {
      const std::string_view name = list.kind() == Tree::Kind::record ? entry.key() : entry.text();
      all_pairs = all_pairs && entries.size() == 2 && !name.empty() &&
                  graph.builder.find(name).value_or(owners.size()) >= owners.size();
      add_neighbour(graph, owners[i], entry, list.kind() == Tree::Kind::record);
    }
    all_pairs = all_pairs && !entries.empty();
    ++i;
  }
  if (all_pairs && graph.reading.shape != Shape::lists && !graph.directed)
    graph.reading.fail_at(lists.line(),
                          fmt::format("each key may name an edge with its two ends, or a node with two "
                                      "neighbours; list the pairs alone, or give {}",
                                      setting("from", "adjlist")));
  graph.builder.set_adjacency(graph.directed == false ? Adjacency::undirected : Adjacency::lists);
  graph.builder.finish();
}

bool read_grid(JsonGraph& graph, Json value) {
  Reading& reading = graph.reading;
  if (value.kind() == Tree::Kind::record)
    return !graph.has_nodes && graph.directed != true && reading.shape == Shape::unknown &&
           read_columns(reading, value);
  const std::vector<Json> items = json_items(value);
  const auto is_pair = [](Json item) {
    return item.kind() != Tree::Kind::list || json_items(item).size() == 2;
  };
  if (items.size() > 2 && reading.shape == Shape::unknown && std::ranges::all_of(items, is_pair) &&
      (items[0].kind() != Tree::Kind::list ||
       !is_listed(" source from ", lowercase((*items[0].begin()).text()))))
    return false;
  Grid grid;
  if (!grid.add_rows(value)) return false;
  const auto lists = grid.lists();
  const std::vector<Row> rows = grid.rows();
  const auto has_size = [&](std::size_t size) {
    return std::ranges::all_of(lists, [&](auto list) { return list.size() == size; });
  };
  const auto refuse = [&](std::string_view shape, std::string_view format) {
    reading.fail_at(value.line(),
                    fmt::format("these may be {} or edges; give {}, or write the edges as a-b, b-c", shape,
                                setting("from", format)));
  };
  if (reading.shape == Shape::matrix && has_size(lists.size())) return read_json_matrix(graph, value), true;
  if (reading.shape == Shape::lists) return read_neighbours(graph, value), true;
  if (rows.empty()) return false;
  if (reading.shape == Shape::unknown) {
    if (!graph.directed && lists.size() == 2 && has_size(2) && lists[0][0] == "0" && lists[1][1] == "0" &&
        lists[0][1] == lists[1][0])
      refuse("a matrix", "matrix");
    const auto is_whole = [](std::string_view cell) { return whole_number(cell).has_value(); };
    if (lists.size() == 2 && lists[0].size() > 2 && has_size(lists[0].size()) && !reading.how.columns &&
        std::ranges::all_of(lists[0], is_whole) && std::ranges::all_of(lists[1], is_whole))
      reading.fail_at(value.line(),
                      "these may be two edges, or all first ends and all second ends; list pairs, or give " +
                          setting("columns", "1,2"));
    if (!has_size(2) && (mirror_each_other(lists, 0) || mirror_each_other(lists, 1))) {
      if (has_size(3)) refuse("lists of neighbours", "adjlist");
      return read_neighbours(graph, value), true;
    }
  }
  if (graph.has_nodes || graph.directed == true) {
    if (lists.size() < 4 || !has_size(lists.size())) return false;
    return read_json_matrix(graph, value), true;
  }
  if (!reading.how.columns && read_matrix(reading, rows)) return true;
  const bool wide = lists[0].size() > 3 && has_size(lists[0].size());
  if (!wide && !reading.how.columns && !named_ends(rows[0], false)) return false;
  read_rows(reading, rows);
  return true;
}

} // namespace relpoly::reading
