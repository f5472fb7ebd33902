#include "io/read/builder.hpp"

#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "model/subnetwork.hpp"
#include "model/unicode.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace relpoly::reading {
namespace {

constexpr Node no_node = ~Node{0};

/// Drops the items at the positions that are not kept. An empty list stays empty.
template <class Item>
void keep_positions(std::vector<Item>& items, const std::vector<bool>& kept) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < items.size(); ++i)
    if (kept[i]) std::swap(items[count++], items[i]);
  items.resize(count);
}

} // namespace

bool says_two_way(std::string_view name, std::string_view value) {
  return (same_word(name, "oneway") || same_word(name, "one_way") || same_word(name, "one-way")) &&
         is_listed(" false no 0 ", lowercase(value));
}

void Builder::check_room(std::size_t added) const {
  if (added % 1024 != 1023) return;
  const auto nodes = static_cast<double>(network_.nodes.size());
  const auto edges = static_cast<double>(network_.edges.size());
  require_size(nodes, edges, reading_.options);
  reading_.require_room(nodes * (by_name_.empty() ? 64 : 160) + edges * (probabilities_.wanted() ? 200 : 32));
}

std::optional<std::size_t> Builder::small_number(std::string_view id) const {
  if (id.size() > 7 || (id.size() > 1 && id[0] == '0')) return std::nullopt;
  const auto number = whole_number(id);
  return number && *number < reading_.text.size() / 4 ? number : std::nullopt;
}

Node Builder::node(std::string_view id) {
  const auto number = small_number(id);
  if (number && *number >= by_number_.size()) by_number_.resize(*number + 1, no_node);
  Node& place = number ? by_number_[*number] : by_name_.try_emplace(composed(id), no_node).first->second;
  if (place == no_node) {
    check_room(nodes().size());
    place = static_cast<Node>(nodes().size());
    network_.nodes.push_back({std::string(id), ""});
  }
  return place;
}

Node Builder::declare(std::string_view id, std::string_view label) {
  const std::size_t count = nodes().size();
  const Node added = node(id);
  if (added < count && nodes()[added].id == id)
    throw InputError(fmt::format("a second node has the id {}", shown(id)));
  if (added == count || !label.empty()) set_label(added, label);
  return added;
}

void Builder::set_node_attribute(Node node, std::string_view name, std::string_view value) {
  if (node_values_.wants(name)) return node_values_.set(node, name, value);
  auto known = node_attributes_.find(name);
  if (known == node_attributes_.end()) {
    if (!probabilities_.wants(name) && !names_probability(name) && node_attributes_.size() >= 100) return;
    known = node_attributes_.emplace(name, probabilities_.wants(name) || names_probability(name)).first;
  }
  if (!known->second || !is_numeric(trimmed(value).substr(0, trimmed(value).find(' ')))) return;
  known->second = false;
  reading_.remark(fmt::format(
      "the node {} has a value for {}, which is not used: {}", shown(nodes()[node].id), shown(name),
      reading_.how.fail == Failing::edges ? "only edges fail, unless " + setting("fail", "both") + " is given"
                                          : either_setting("p-attribute", "q-attribute") + " would name it"));
}

void Builder::set_terminals(const std::vector<Node>& terminals) {
  for (const Node node : terminals) terminals_.push_back(nodes()[node].id);
}

std::optional<Node> Builder::find(std::string_view id) const {
  if (const auto number = small_number(id)) {
    if (*number >= by_number_.size() || by_number_[*number] == no_node) return std::nullopt;
    return by_number_[*number];
  }
  const auto place = by_name_.find(composed(id));
  return place == by_name_.end() ? std::nullopt : std::optional(place->second);
}

Node Builder::declared(std::string_view id) const {
  if (const auto found = find(id)) return *found;
  throw InputError(fmt::format("an edge ends at {}, which is not the id of a node", shown(id)));
}

void Builder::number_nodes(std::uint64_t count) {
  require_size(static_cast<double>(count), 0, reading_.options);
  network_.nodes = make_network(static_cast<Node>(count), {}).nodes;
}

Node Builder::numbered(std::string_view number) const {
  const auto value = whole_number(number);
  if (!value || *value < 1 || *value > nodes().size())
    throw InputError(
        fmt::format("{} is not a node: they are numbered 1 to {}", shown(number), nodes().size()));
  return static_cast<Node>(*value - 1);
}

Component Builder::add_edge(Node from, Node to, std::optional<bool> directed) {
  check_room(edge_count());
  reading_.tick();
  network_.edges.push_back({from, to});
  origins_.push_back({static_cast<std::uint32_t>(reading_.line), directed.value_or(network_.directed)});
  return static_cast<Component>(edge_count() - 1);
}

void Builder::set_attribute(Component edge, std::string_view name, std::string_view value) {
  probabilities_.set(edge, name, value);
  if (origins_[edge].directed && says_two_way(name, value)) mark_two_way(edge);
}

void Builder::remove_groups() {
  std::vector<bool> plain(nodes().size(), true);
  for (const Node group : groups_) plain[group] = false;
  for (Component e = 0; e < edge_count(); ++e)
    if (!plain[network_.edges[e].from] || !plain[network_.edges[e].to])
      reading_.fail_at(origins_[e].line,
                       edge_name(e) + " ends at a group of nodes; join it to one of the group's members");
  keep_only(plain);
  reading_.remark(
      fmt::format("groups are boxes round nodes, and are left out: {}", plain.size() - nodes().size()));
}

void Builder::keep_only(const std::vector<bool>& nodes) {
  keep_nodes(network_, nodes);
  keep_positions(node_q_, nodes);
  keep_positions(node_types_, nodes);
}

void Builder::keep_edges(const std::vector<bool>& kept) {
  keep_positions(network_.edges, kept);
  keep_positions(listed_, kept);
  keep_positions(q_, kept);
}

std::string Builder::edge_name(Component edge) const {
  const auto [from, to] = network_.edges[edge];
  return fmt::format("the edge from {} to {}", shown(nodes()[from].id), shown(nodes()[to].id));
}

void Builder::settle_direction() {
  const auto arcs = static_cast<std::size_t>(std::ranges::count(origins_, true, &Origin::directed));
  network_.directed = reading_.how.directed.value_or(origins_.empty() ? network_.directed : arcs > 0);
  if (!network_.directed || arcs == 0 || arcs == origins_.size()) return;
  // A search from the source meets an edge from one side only, so two independent arcs give the same Rel.
  reading_.remark(fmt::format("it mixes {} arcs with {} undirected edges; each of these is taken as two "
                              "opposite arcs, which keeps Rel ({} ignores all directions)",
                              arcs, origins_.size() - arcs, setting("undirected")));
  for (Component e = 0; e < origins_.size(); ++e)
    if (const auto [from, to] = network_.edges[e]; !origins_[e].directed && from != to) {
      network_.edges.push_back({to, from});
      listed_.push_back(e);
    }
}

void Builder::keep_largest_component() {
  const std::vector<bool> inside = largest_piece(network_);
  std::vector<bool> kept;
  kept.reserve(edge_count());
  for (const Edge& edge : network_.edges) kept.push_back(inside[edge.from]);
  keep_positions(listed_, kept);
  keep_only(inside);
  if (nodes().size() < inside.size())
    reading_.remark(fmt::format("the largest component has {} of {} nodes and {} of {} edges", nodes().size(),
                                inside.size(), edge_count(), kept.size()));
}

void Builder::read_probabilities() {
  if (edge_count() > 0) probabilities_.require_present();
  for (Component e = 0; e < edge_count(); ++e) {
    reading_.line = origins_[listed_[e]].line;
    reading_.tick();
    q_.push_back(probabilities_.failure(listed_[e], [&] { return edge_name(e); }));
  }
}

void Builder::read_node_values() {
  if (node_values_.offers_values()) node_values_.require_present();
  for (Node node = 0; node < nodes().size(); ++node) {
    if (node_values_.offers_values())
      node_q_.push_back(
          node_values_.own_failure(node, [&] { return "the node " + shown(nodes()[node].id); }));
    if (node_values_.offers_types()) node_types_.push_back(node_values_.type(node));
  }
}

void Builder::require_one_type(Component edge, Component other) {
  if (probabilities_.type(listed_[edge]) != probabilities_.type(listed_[other]))
    reading_.fail_at(origins_[listed_[edge]].line,
                     edge_name(edge) + " is listed with two types, so it cannot be one edge");
}

void Builder::merge_parallels() {
  const std::vector<Component> first = first_parallels(network_);
  std::vector<bool> kept(first.size());
  for (Component e = 0; e < first.size(); ++e) {
    kept[e] = first[e] == e;
    if (!kept[e]) require_one_type(e, first[e]);
    if (q_.empty() || q_[e] == q_[first[e]]) continue;
    const std::uint32_t line = origins_[listed_[first[e]]].line;
    reading_.fail_at(
        origins_[listed_[e]].line,
        fmt::format("{} has another probability than its parallel{}, so {} cannot make them one edge",
                    edge_name(e), line == 0 ? "" : fmt::format(" on line {}", line), setting("simple")));
  }
  keep_edges(kept);
  if (!reading_.how.simple && edge_count() < kept.size())
    reading_.remark(fmt::format("a repeated pair is one edge in this format, so its {} pairs are {} edges",
                                kept.size(), edge_count()));
}

void Builder::finish() {
  const std::size_t end = std::exchange(reading_.line, start_);
  if (node_values_.wanted()) read_node_values();
  if (!groups_.empty()) remove_groups();
  if (nodes().empty()) throw InputError("the network is empty: it has no node");
  require_size(static_cast<double>(nodes().size()), static_cast<double>(edge_count()), reading_.options);
  by_name_ = {};
  listed_.resize(edge_count());
  std::iota(listed_.begin(), listed_.end(), Component{0});
  if (adjacency_) settle_adjacency();
  settle_direction();
  if (reading_.how.largest_component) keep_largest_component();
  if (probabilities_.wants_values()) read_probabilities();
  if (!network_.directed) join_two_way_edges();
  if (reading_.how.simple || merges_repeats_)
    merge_parallels();
  else if (!network_.directed)
    warn_of_opposites();
  reading_.add(Connection{std::move(network_)}, std::move(q_), start_);
  Input& input = reading_.inputs.back();
  input.terminals = std::move(terminals_);
  input.node_q = std::move(node_q_);
  input.node_types = std::move(node_types_);
  for (std::size_t e = 0; probabilities_.offers_types() && e < listed_.size(); ++e)
    input.types.push_back(probabilities_.type(listed_[e]));
  reading_.line = end;
}

} // namespace relpoly::reading
