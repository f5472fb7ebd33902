// Edges that are listed one by one: as pairs, as triples with a value, or as records.
#include "io/read/json/values.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "io/read/table/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace relpoly::reading {
namespace {

using NamedEnds = std::pair<std::string, std::string>;

/// The fields with the ends. Cytoscape keeps them under "data".
std::optional<std::pair<Json, Json>> end_fields(Json link) {
  if (link.kind() != Tree::Kind::record) return std::nullopt;
  for (const auto& [from, to] : {std::pair("source", "target"), std::pair("from", "to")})
    if (const auto source = link.find(from), target = link.find(to); source && target)
      return std::pair(*source, *target);
  if (const auto data = link.find("data"); data && data->kind() == Tree::Kind::record)
    return end_fields(*data);
  const std::vector<Json> fields = json_items(link);
  std::vector<std::string_view> keys;
  keys.reserve(fields.size());
  for (const Json field : fields) keys.push_back(field.key());
  auto ends = named_ends({0, keys}, true);
  if (!ends) ends = sided_ends({0, keys});
  if (!ends) return std::nullopt;
  return std::pair(fields[ends->first], fields[ends->second]);
}

NamedEnds link_ends(Json link) {
  if (link.kind() == Tree::Kind::list) {
    const std::vector<Json> parts = json_items(link);
    // NetworkX lists the edges of a multigraph as (u, v, key, attributes).
    if (parts.size() == 2 || (parts.size() == 3 && parts[2].kind() != Tree::Kind::list) ||
        (parts.size() == 4 && parts[3].kind() == Tree::Kind::record))
      return {json_name(parts[0]), json_name(parts[1])};
    throw InputError(
        fmt::format("an edge has two nodes and perhaps a value, and this has {} items", parts.size()));
  }
  const auto fields = end_fields(link);
  if (!fields) throw InputError("a link needs a 'source' and a 'target'");
  return {json_name(fields->first), json_name(fields->second)};
}

/// Old NetworkX and D3 name a node by its position in the list, from 0.
bool links_use_positions(Reading& reading, const std::vector<Json>& links, const Builder& builder) {
  bool unknown = false;
  bool has_first = false;
  bool numbered = false;
  for (const Json link : links) {
    reading.line = link.line();
    reading.tick();
    const auto [from, to] = link_ends(link);
    for (const std::string& end : {from, to}) {
      if (whole_number(end).value_or(builder.nodes().size()) >= builder.nodes().size()) return false;
      (builder.find(end) ? numbered : unknown) = true;
      has_first = has_first || end == "0";
    }
  }
  // Where some ends are also ids, one wrong id is the likelier cause, unless the first position occurs.
  return unknown && (!numbered || (has_first && !builder.find("0")));
}

std::optional<bool> link_direction(Reading& reading, Json link) {
  std::optional<bool> directed;
  each_field(link, [&](Json field) {
    if ((field.key() != "directed" && field.key() != "undirected") || field.kind() == Tree::Kind::null)
      return;
    directed = is_true(reading, field) == (field.key() == "directed");
  });
  return directed;
}

void offer_link_fields(Builder& builder, Component edge, Json link) {
  const auto offer = [&](Json field) { builder.set_attribute(edge, field.key(), field.text()); };
  if (link.kind() == Tree::Kind::record) return each_field(link, offer);
  const std::vector<Json> parts = json_items(link);
  if (parts.size() == 2) return;
  if (parts.back().kind() == Tree::Kind::record) return each_field(parts.back(), offer);
  builder.set_attribute(edge, builder.probabilities().wants("3") ? "3" : "weight", parts.back().text());
}

/// A third name may be a node, of a set or a path.
void require_plain_triples(JsonGraph& graph, const std::vector<Json>& links) {
  for (const Json link : links) {
    if (link.kind() != Tree::Kind::list) continue;
    const std::vector<Json> parts = json_items(link);
    if (parts.size() == 3 && !is_numeric(parts[2].text()) && !parts[2].text().empty() &&
        graph.builder.find(parts[2].text()))
      graph.reading.fail_at(
          link.line(), fmt::format("the node {} follows the two ends of an edge", shown(parts[2].text())));
  }
}

} // namespace

bool is_link_record(Json value) {
  const auto fields = end_fields(value);
  return fields && fields->first.kind() == Tree::Kind::scalar;
}

void read_links(JsonGraph& graph, const std::vector<Json>& links) {
  Reading& reading = graph.reading;
  Builder& builder = graph.builder;
  const bool by_position = graph.has_nodes && links_use_positions(reading, links, builder);
  if (by_position)
    reading.remark("the links name no ids, so their ends are taken as positions in 'nodes', from 0");

  std::map<std::string_view, std::optional<Node>> labelled; // for nodes that have a name and no id
  for (Node node = 0; node < builder.nodes().size(); ++node)
    if (const auto& [id, label] = builder.nodes()[node]; !label.empty() && id == std::to_string(node))
      if (const auto [place, added] = labelled.try_emplace(label, node); !added) place->second.reset();
  const auto end = [&](const std::string& name) {
    if (by_position) return static_cast<Node>(*whole_number(name));
    const auto place = whole_number(name) ? labelled.end() : labelled.find(name);
    return place != labelled.end() && place->second && !builder.find(name) ? *place->second
                                                                           : graph.node(name);
  };
  bool has_lists = false;
  for (const Json link : links) {
    reading.line = link.line();
    const auto [source, target] = link_ends(link);
    const Node from = end(source);
    const bool listed = link.kind() == Tree::Kind::list;
    has_lists = has_lists || listed;
    const Component edge =
        builder.add_edge(from, end(target), listed ? std::nullopt : link_direction(reading, link));
    if (builder.wants_attributes()) offer_link_fields(builder, edge, link);
  }
  if (has_lists) require_plain_triples(graph, links);
  if (!graph.has_nodes) warn_of_alike_names(reading, builder);
  builder.finish();
}

} // namespace relpoly::reading
