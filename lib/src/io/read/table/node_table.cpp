// A second table, with a row for each node and a column for each of its attributes.
#include <relpoly/read.hpp>

#include "io/read/file.hpp"
#include "io/read/table/layout.hpp"
#include "io/read/text.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace relpoly {
namespace reading {
namespace {

/// By its heading, or else the first that holds no wanted attribute.
std::size_t column_of_nodes(const Row& header, const Probabilities& values) {
  for (const std::string_view heading : {"id", "node", "name", "label"})
    for (std::size_t column = 0; column < header.size(); ++column)
      if (same_word(header[column], heading) && !values.wants(header[column])) return column;
  return std::ranges::find_if_not(
             header.cells,
             [&](std::string_view heading) { return heading.empty() || values.wants(heading); }) -
         header.cells.begin();
}

void read_node_rows(Reading& reading, Rows rows, Input& input) {
  const auto* connection = std::get_if<Connection>(&input.structure);
  if (connection == nullptr) throw InputError("only a network has nodes");
  if (rows.size() < 2) throw InputError("a table of nodes needs a header, and a row for each node");
  const Network& network = connection->network;
  ReadOptions how = reading.how;
  how.fail = Failing::both;
  if (!reads_attribute(how)) std::tie(how.p_attribute, how.q_attribute) = std::pair("p", "q");
  Probabilities values(how);
  const Row& header = rows.front();
  const std::size_t key = column_of_nodes(header, values);
  std::vector<std::pair<std::size_t, std::string_view>> columns;
  for (const std::string_view name : attribute_names(how)) {
    if (const auto column = find_column(header, name); column && column != key) {
      columns.emplace_back(*column, name);
      values.set_heading(name, header[*column]);
    }
  }
  for (const std::string_view heading : header.cells)
    if (!values.wants(heading)) values.set(0, heading, "");

  std::unordered_map<std::string_view, Node> by_id;
  for (Node node = 0; node < network.nodes.size(); ++node) by_id.emplace(network.nodes[node].id, node);
  std::vector<std::size_t> lines(network.nodes.size());
  for (const Row& row : rows.subspan(1)) {
    reading.line = row.line;
    reading.tick();
    if (row.size() > header.size()) throw InputError("the row has more cells than the header");
    const auto known = by_id.find(row[key]);
    const auto is_label = [&](const NodeName& name) { return name.label == row[key]; };
    if (known == by_id.end() && how.largest_component && std::ranges::none_of(network.nodes, is_label))
      continue;
    const Node node = known != by_id.end() ? known->second : find_node(network, row[key]);
    if (const std::size_t earlier = std::exchange(lines[node], row.line); earlier != 0)
      throw InputError(fmt::format("the node {} has a row already, on line {}", shown(row[key]), earlier));
    for (const auto& [column, name] : columns) values.set(node, name, row[column]);
  }
  reading.line = 0;
  if (values.offers_values() || !values.offers_types()) values.require_present();
  if (values.offers_values()) input.node_q.resize(network.nodes.size());
  if (values.offers_types()) input.node_types.resize(network.nodes.size());
  for (Node node = 0; node < network.nodes.size(); ++node) {
    reading.line = lines[node];
    if (auto q = values.own_failure(node, [&] { return "the node " + shown(network.nodes[node].id); }))
      input.node_q[node] = std::move(q);
    if (!values.type(node).empty()) input.node_types[node] = values.type(node);
  }
}

} // namespace
} // namespace reading

void read_node_table(const std::string& path, Input& input, const ReadOptions& how, const Options& options) {
  const std::string text = read_text(path, options);
  reading::Reading reading(reading::input_name(path), how, options);
  reading.text = text;
  reading.with_place([&] {
    std::string_view rest = text;
    const bool hinted = rest.starts_with("sep=") && rest.size() > 5 && rest[5] == '\n'; // by Excel
    if (hinted) rest.remove_prefix(5);
    reading::Cells cells(rest, hinted ? text[4] : detect_separator(reading, rest));
    cells.split(reading, std::numeric_limits<std::size_t>::max());
    if (const std::size_t line = cells.doubtful_comment(); line > 1)
      reading.remark_at(line, "'#', '%' or '//' is taken to start a comment; a name with it needs quotes");
    reading::read_node_rows(reading, cells.rows(), input);
  });
}

} // namespace relpoly
