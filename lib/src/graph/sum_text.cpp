#include "graph/sum_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace relpoly {
namespace {

constexpr std::array<std::string_view, 7> kind_names{"connected", "potts",        "terminals",  "levels",
                                                     "bonds",     "nested-bonds", "each-target"};

/// Starts the text of a graph that is not plain.
constexpr std::string_view node_kinds_word = "node-kinds";

/// And that of one with edges that lead both ways.
constexpr std::string_view two_way_word = "two-way";

} // namespace

std::string sum_text(const StateSum& sum) {
  const Graph& graph = sum.graph;
  std::string text;
  for (const NodeKind kind : graph.kinds) text += static_cast<char>('0' + static_cast<int>(kind));
  if (!graph.is_plain())
    text = fmt::format("{} {} perfect-edges {:d} ", node_kinds_word, text, graph.perfect_edges);
  if (graph.two_way > 0) text = fmt::format("{} {} ", two_way_word, graph.two_way);
  text += fmt::format("{} levels {} gradient {:d} directed {:d} nodes {} source {} targets {}",
                      kind_names.at(static_cast<std::size_t>(sum.kind)),
                      sum.kind == StateSum::Kind::levels || sum.over_bonds() ? sum.colours : 0, sum.gradient,
                      graph.directed, graph.nodes, graph.source + 1, graph.targets());
  for (Node node = 0; node < graph.nodes; ++node)
    if (graph.is_target[node]) text += fmt::format(" {}", node + 1);
  text += fmt::format(" edges {}", graph.edges.size());
  for (const auto [from, to] : graph.edges) text += fmt::format(" {} {}", from + 1, to + 1);
  return text;
}

StateSum read_sum(std::istream& words) {
  StateSum sum;
  Graph& graph = sum.graph;
  std::string word;
  words >> word;
  if (word == two_way_word) words >> graph.two_way >> word;
  if (word == node_kinds_word) {
    words >> word;
    for (const char digit : word) graph.kinds.push_back(static_cast<NodeKind>(digit - '0'));
    words >> word >> graph.perfect_edges >> word;
  }
  sum.kind = static_cast<StateSum::Kind>(std::ranges::find(kind_names, word) - kind_names.begin());
  const auto next = [&] {
    Node number = 0;
    words >> number;
    return number;
  };
  const auto named = [&] { return words >> word, next(); };
  sum.colours = named();
  sum.gradient = named() != 0;
  graph.directed = named() != 0;
  graph.nodes = named();
  graph.source = named() - 1;
  graph.is_target.resize(graph.nodes);
  for (Node targets = named(); targets > 0; --targets) graph.is_target.at(next() - 1) = true;
  graph.edges.resize(named());
  for (Edge& edge : graph.edges) edge = {next() - 1, next() - 1};
  words >> sum.colours >> sum.distinct >> sum.invertible;
  return sum;
}

} // namespace relpoly
