// Where a value keeps the nodes and the edges of a network: node-link and adjacency data of NetworkX and D3,
// Cytoscape.js, graphology, the JSON Graph Format, and plain lists and records.
#include "io/read/json/values.hpp"
#include "io/read/strings.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace relpoly::reading {
namespace {

constexpr std::string_view link_keys = " links edges arcs connections ";
constexpr std::string_view list_keys = " adjacency adj adjacency_list neighbors neighbours ";
constexpr std::string_view matrix_keys = " matrix adjacency_matrix ";

/// The child with the edges. "links" and "edges" come first, since the rest may be an attribute.
std::optional<Json> edges_in(Reading& reading, Json graph) {
  if (graph.kind() != Tree::Kind::record) return std::nullopt;
  if (const auto links = json_part(reading, graph, {"links", "edges", "arcs"})) return links;
  for (const Json child : graph)
    if (const std::string key = lowercase(child.key());
        child.has_items() && (is_listed(link_keys, key) || is_listed(list_keys, key) ||
                              is_listed(matrix_keys, key) || key == "elements" || key == "incidence"))
      return child;
  return std::nullopt;
}

std::optional<bool> stated_direction(Reading& reading, Json graph) {
  for (const Json holder :
       {graph, graph.find("options").value_or(graph), graph.find("graph").value_or(graph)}) {
    if (const auto flag = holder.find("directed"); flag && flag->kind() == Tree::Kind::scalar)
      return is_true(reading, *flag);
    // In a mixed graph of graphology, an edge is directed unless it says otherwise.
    if (const auto type = holder.find("type");
        type && is_listed(" directed undirected mixed ", lowercase(type->text())))
      return !same_word(type->text(), "undirected");
  }
  return std::nullopt;
}

void declare_json_nodes(JsonGraph& graph, const std::vector<Json>& nodes) {
  Builder& builder = graph.builder;
  std::vector<std::string> parents;
  graph.has_nodes = true;
  for (const Json item : nodes) {
    graph.reading.line = item.line();
    graph.reading.tick();
    // NetworkX lists a node with its attributes as a pair.
    const bool paired = item.kind() == Tree::Kind::list && json_items(item).size() == 2 &&
                        json_items(item)[1].kind() == Tree::Kind::record;
    const Json fields = paired ? json_items(item)[1] : item;
    if (fields.kind() != Tree::Kind::record) {
      const Node node = builder.declare(item.key().empty() ? json_name(item) : std::string(item.key()));
      if (!item.key().empty() && is_numeric(item.text()) && item.text().starts_with("0."))
        builder.set_node_attribute(node, "p", item.text());
      continue;
    }
    std::optional<Json> id = fields.find("id");
    if (!id) id = fields.find("key");
    const Json data = fields.find("data").value_or(fields.find("attributes").value_or(fields));
    if (!id && data != fields) id = data.find("id");
    const std::string name = paired                ? json_name(*item.begin())
                             : !item.key().empty() ? std::string(item.key())
                             : id                  ? json_name(*id)
                                                   : std::to_string(builder.nodes().size());
    const Node node = builder.declare(name, label_in(fields).empty() ? label_in(data) : label_in(fields));
    each_field(fields, [&](Json field) { builder.set_node_attribute(node, field.key(), field.text()); });
    if (const auto parent = data.find("parent"); parent && data != fields && !fields.find("id"))
      parents.emplace_back(parent->text()); // a compound node of Cytoscape.js
  }
  for (const std::string& parent : parents)
    if (const auto group = builder.find(parent)) builder.mark_group(*group);
}

/// Cytoscape.js may mix nodes and edges in one list.
void read_items(JsonGraph& graph, Json list) {
  std::vector<Json> links = json_items(list);
  const auto is_node = [](Json item) {
    const auto data = item.kind() == Tree::Kind::record ? item.find("data") : std::nullopt;
    return data && data->find("id") && !data->find("source") && !data->find("target") &&
           !is_link_record(item);
  };
  std::vector<Json> nodes;
  if (!graph.has_nodes) std::ranges::copy_if(links, std::back_inserter(nodes), is_node);
  if (!nodes.empty()) {
    declare_json_nodes(graph, nodes);
    std::erase_if(links, is_node);
  }
  read_links(graph, links);
}

void read_edges(JsonGraph& graph, Json edges) {
  const std::string key = lowercase(edges.key());
  graph.reading.line = edges.line();
  const std::vector<Json> items = json_items(edges);
  if (key == "incidence") graph.reading.shape = Shape::incidence;
  if (is_listed(matrix_keys, key)) return read_json_matrix(graph, edges);
  if (is_listed(list_keys, key)) {
    const auto is_entry = [](Json cell) { return is_numeric(cell.text()); };
    const auto is_full = [&](Json row) {
      const std::vector<Json> cells = json_items(row);
      return row.kind() == Tree::Kind::list && cells.size() == items.size() &&
             std::ranges::all_of(cells, is_entry);
    };
    return std::ranges::all_of(items, is_full) ? read_json_matrix(graph, edges)
                                               : read_neighbours(graph, edges);
  }
  if (read_grid(graph, edges)) return;
  const auto is_named_link = [&](Json item) {
    return is_link_record(item) && !edges.find((*item.begin()).key());
  };
  if (edges.kind() == Tree::Kind::list || (!items.empty() && std::ranges::all_of(items, is_named_link)))
    return read_items(graph, edges);
  read_neighbours(graph, edges);
}

/// A list of links under another key would be lost.
void warn_of_other_links(const Reading& reading, Json graph, Json edges) {
  for (const Json child : graph)
    if (child != edges && child.kind() == Tree::Kind::list && child.begin() != child.end() &&
        is_link_record(*child.begin()))
      reading.remark_at(child.line(), fmt::format("{} is not read as edges", shown(child.key())));
}

/// `directed` is what holds where the value says nothing.
void read_graph(Reading& reading, Json value, std::optional<Json> edges, std::optional<bool> directed,
                bool merges) {
  reading.line = value.line();
  JsonGraph graph{reading};
  std::optional<std::uint64_t> counted;
  if (edges) {
    if (const auto stated = stated_direction(reading, value)) directed = stated;
    if (edges->key() == "elements" && edges->kind() == Tree::Kind::record) {
      value = *edges;
      edges = json_list(reading, value, {"edges"});
      if (!edges) throw InputError("'elements' has no 'edges'");
    }
    if (!directed && edges->key() == "arcs") directed = true;
    warn_of_other_links(reading, value, *edges);
    auto nodes = json_part(reading, value, {"nodes"});
    if (!nodes) nodes = json_part(reading, value, {"vertices"});
    if (!nodes && !is_listed(link_keys, lowercase(edges->key())))
      nodes = json_part(reading, value, {"labels", "names"});
    if (nodes) declare_json_nodes(graph, json_items(*nodes));
    for (const char* key : {"nodes", "vertices", "n"})
      if (const auto count = value.find(key); !nodes && count && whole_number(count->text()))
        counted = whole_number(count->text());
  }
  graph.directed = directed;
  graph.builder.set_directed(directed.value_or(false));
  if (merges) graph.builder.merge_repeats();
  const std::size_t before = reading.inputs.size();
  read_edges(graph, edges.value_or(value));
  const Network& network = std::get<Connection>(reading.inputs.at(before).structure).network;
  if (counted && *counted != network.nodes.size() && !reading.how.largest_component)
    reading.fail_at(value.line(), fmt::format("it counts {} nodes, and its edges name {}; list the nodes",
                                              *counted, network.nodes.size()));
}

/// The JSON Graph Format is directed by default. Other files put a network under "graph" too.
std::optional<bool> default_direction(Reading& reading, Json outer, Json graph, Json edges) {
  if (const auto stated = stated_direction(reading, outer)) return stated;
  if (stated_direction(reading, graph) ||
      !is_listed(" graph graphs ", graph.key().empty() ? "graphs" : graph.key()))
    return std::nullopt;
  const auto nodes = graph.find("nodes");
  const bool standard = (nodes && nodes->kind() == Tree::Kind::record) || graph.key().empty() ||
                        (edges.begin() != edges.end() && (*edges.begin()).find("relation"));
  if (!reading.how.directed)
    reading.remark(fmt::format("it does not say whether it is directed, and is taken as {}; see {}",
                               standard ? "directed, as in the JSON Graph Format" : "undirected",
                               either_setting("directed", "undirected")));
  return standard ? std::optional(true) : std::nullopt;
}

} // namespace

void read_network(Reading& reading, Json value, bool merges_repeats) {
  const auto edges = edges_in(reading, value);
  if (edges || value.kind() == Tree::Kind::list)
    return read_graph(reading, value, edges, std::nullopt, merges_repeats);
  const std::size_t before = reading.inputs.size();
  bool only_lists = value.begin() != value.end() && !value.find("nodes");
  for (const Json child : value) {
    only_lists = only_lists && child.kind() != Tree::Kind::scalar;
    for (const Json graph : child.key() == "graphs" ? json_items(child) : std::vector{child})
      if (const auto inner = edges_in(reading, graph))
        read_graph(reading, graph, inner, default_direction(reading, value, graph, *inner), merges_repeats);
  }
  if (reading.inputs.size() > before) return;
  if (const auto inner = json_part(reading, value, {"graph", "network"});
      inner && inner->begin() != inner->end() && (!only_lists || json_items(value).size() == 1))
    return read_graph(reading, value, inner, std::nullopt, merges_repeats);
  if (!only_lists)
    throw InputError(
        "expected a network with 'nodes' and 'links' or 'edges', lists of neighbours, or a system with "
        "'minpaths' or 'mincuts'");
  read_graph(reading, value, std::nullopt, std::nullopt, merges_repeats);
}

} // namespace relpoly::reading
