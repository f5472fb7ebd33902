// Finding a node by the name that a user gave it.
#include <relpoly/error.hpp>
#include <relpoly/network.hpp>

#include "model/unicode.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace relpoly {
namespace {

constexpr std::size_t names_shown = 5;

/// Levenshtein's distance between the first bytes of two names, whatever their letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  a = a.substr(0, 64);
  b = b.substr(0, 64);
  const auto fold = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (fold(c) == fold(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string nearest_names(const Network& network, std::string_view name) {
  const auto distance = [&](std::string_view other) {
    // A name that was cut short, as "Wash" for "Washington, DC", is as near as one slip.
    const std::size_t prefix =
        name.size() < 3 ? name.size() + other.size() : edit_distance(name, other.substr(0, name.size())) + 1;
    return std::min(edit_distance(name, other), prefix);
  };
  std::vector<std::pair<std::size_t, Node>> ranked;
  for (Node node = 0; node < network.nodes.size(); ++node) {
    const auto& [id, label] = network.nodes[node];
    ranked.emplace_back(label.empty() ? distance(id) : std::min(distance(id), distance(label)), node);
  }
  const std::size_t count = std::min(names_shown, ranked.size());
  std::partial_sort(ranked.begin(), ranked.begin() + static_cast<std::ptrdiff_t>(count), ranked.end());
  std::string list;
  for (std::size_t i = 0; i < count && ranked[i].first <= ranked[0].first + 1; ++i) {
    const auto& [id, label] = network.nodes[ranked[i].second];
    list += i == 0 ? "; the nearest names are " : ", ";
    list += label.empty() || label == id ? fmt::format("'{}'", id) : fmt::format("'{}' (id {})", label, id);
  }
  return list;
}

std::optional<Node> counted_from_last(const Network& network, std::string_view name) {
  if (!name.starts_with("last")) return std::nullopt;
  std::optional<Node> found;
  for (Node node = 0; node < network.nodes.size(); ++node) {
    if (network.nodes[node].id != std::to_string(node + 1)) return std::nullopt;
    const std::size_t later = network.nodes.size() - 1 - node;
    if (name == (later == 0 ? "last" : fmt::format("last-{}", later))) found = node;
  }
  return found;
}

} // namespace

Node find_node(const Network& network, std::string_view name) {
  if (const auto node = std::ranges::find(network.nodes, name, &NodeName::id); node != network.nodes.end())
    return static_cast<Node>(node - network.nodes.begin());
  std::vector<Node> labelled;
  for (Node node = 0; node < network.nodes.size(); ++node) {
    if (same_name(network.nodes[node].id, name)) return node;
    if (!name.empty() && same_name(network.nodes[node].label, name)) labelled.push_back(node);
  }
  if (labelled.size() == 1) return labelled[0];
  if (labelled.empty()) {
    if (const std::optional<Node> node = counted_from_last(network, name)) return *node;
    throw InputError(fmt::format("no node is named '{}'{}", name, nearest_names(network, name)));
  }
  std::string ids;
  for (std::size_t i = 0; i < std::min(labelled.size(), 4 * names_shown); ++i)
    ids += (i == 0 ? "" : ", ") + network.nodes[labelled[i]].id;
  throw InputError(fmt::format("{} nodes have the label '{}'; name one by its id: {}{}", labelled.size(),
                               name, ids, labelled.size() > 4 * names_shown ? ", ..." : ""));
}

} // namespace relpoly
