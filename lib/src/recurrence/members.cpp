#include "recurrence/members.hpp"

#include <relpoly/error.hpp>

#include "graph/state_sum.hpp"
#include "model/limits.hpp"
#include "model/structure.hpp"
#include "runtime/settings.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

namespace relpoly {
namespace {

/// A terminal of a named family lies within so many nodes of an end.
constexpr std::size_t farthest_terminal = 60;

std::size_t place_of_n(std::string_view name) {
  const std::size_t colon = name.find(':');
  return colon == std::string_view::npos ? colon : name.find_first_of("nN", colon);
}

LayeredMember named_member(const std::string& name, std::size_t n, const Options& options) {
  const std::size_t at = place_of_n(name);
  if (at == std::string::npos)
    throw InputError(
        fmt::format("'{}' is one network; a family has the letter n for one size, as in grid:3xn", name));
  std::string word = name.substr(0, name.find(':'));
  for (char& c : word) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (word == "complete" || word == "hypercube" || name.find_first_of("nN", at + 1) != std::string::npos)
    throw InputError(fmt::format("{} repeats no cell, and has no such recurrence: its edges grow faster than "
                                 "n, and under a linear recurrence the "
                                 "degree of a polynomial grows only as n does",
                                 name));
  LayeredMember result{
      {named_network(name.substr(0, at) + std::to_string(n) + name.substr(at + 1), options)}};
  const std::size_t nodes = result.connection.network.nodes.size();
  const bool counts_rows = at + 1 < name.size();
  const std::size_t layered = word == "wheel" || word == "fan" || word == "star" ? nodes - 1
                              : word == "crossing"                               ? nodes - 2
                                                                                 : nodes;
  for (std::size_t node = 0; node < nodes; ++node) {
    // The n nodes of a bipartite network come first or last.
    const std::size_t place = word != "bipartite" ? (counts_rows ? node / (layered / n) : node % n)
                              : counts_rows       ? node
                                                  : node - (nodes - n);
    result.layers.push_back(node < layered && place < n ? static_cast<long>(place) : LayeredMember::hub);
  }
  return result;
}

void validate(const Cell& cell) {
  relpoly::validate(cell.network);
  if (cell.left.empty() || cell.left.size() != cell.right.size())
    throw InputError(fmt::format("a cell needs as many nodes in {} as in {}, and at least one",
                                 setting("left"), setting("right")));
  for (const std::vector<Node>* side : {&cell.left, &cell.right})
    if (std::set(side->begin(), side->end()).size() < side->size() ||
        std::ranges::max(*side) >= cell.network.nodes.size())
      throw InputError("the nodes by which a cell joins the next must be its own, and differ");
  for (std::size_t start = 0; start < cell.left.size(); ++start) {
    std::size_t i = start;
    for (std::size_t steps = 0; steps < cell.left.size() && i < cell.left.size(); ++steps) {
      i = static_cast<std::size_t>(std::ranges::find(cell.left, cell.right[i]) - cell.left.begin());
      if (i == start && cell.left[i] != cell.right[i])
        throw InputError("the cell's joining nodes only change places, so that it repeats every few copies; "
                         "join those into one cell");
    }
  }
}

/// For each edge, whether the next copy has it too.
std::vector<bool> shared_edges(const Cell& cell) {
  const auto key = [&](Node from, Node to) {
    return cell.network.directed || from < to ? Edge{from, to} : Edge{to, from};
  };
  std::multiset<Edge> unmatched;
  for (const auto [from, to] : cell.network.edges) unmatched.insert(key(from, to));
  std::vector<Node> in_next(cell.network.nodes.size(), no_node);
  for (std::size_t i = 0; i < cell.left.size(); ++i) in_next[cell.right[i]] = cell.left[i];
  std::vector<bool> shared;
  for (const auto [from, to] : cell.network.edges) {
    const auto twin = unmatched.find(key(in_next[from], in_next[to]));
    shared.push_back(twin != unmatched.end());
    if (shared.back()) unmatched.erase(twin);
  }
  return shared;
}

/// `terminals` are nodes of the cell, and become nodes of the member: the first in the first copy, the others
/// in the last.
LayeredMember repeated(const Cell& cell, std::size_t n, std::span<Node> terminals, const Options& options) {
  validate(cell);
  if (n == 0) throw InputError("a family of cells starts with one copy");
  const std::size_t size = cell.network.nodes.size();
  require_size(static_cast<double>(n) * static_cast<double>(size),
               static_cast<double>(n) * static_cast<double>(cell.network.edges.size()), options);
  boost::disjoint_sets_with_storage<> same(n * size);
  for (std::size_t copy = 0; copy + (cell.ring ? 0 : 1) < n; ++copy)
    for (std::size_t i = 0; i < cell.left.size(); ++i)
      same.union_set(copy * size + cell.right[i], (copy + 1) % n * size + cell.left[i]);
  LayeredMember result;
  std::vector<Node> numbers(n * size, no_node);
  const auto node_of = [&](std::size_t copy, Node node) -> Node& {
    return numbers[same.find_set(copy * size + node)];
  };
  for (std::size_t copy = 0; copy < n; ++copy) {
    for (Node node = 0; node < size; ++node) {
      if (node_of(copy, node) != no_node) continue;
      node_of(copy, node) = static_cast<Node>(result.layers.size());
      result.layers.push_back(static_cast<long>(copy));
    }
  }
  const auto is_hub = [&](Node node) {
    const auto place = std::ranges::find(cell.left, node);
    return place != cell.left.end() && cell.right[place - cell.left.begin()] == node;
  };
  const std::vector<bool> shared = shared_edges(cell);
  std::vector<Edge> edges;
  for (std::size_t copy = 0; copy < n; ++copy)
    for (std::size_t e = 0; const auto [from, to] : cell.network.edges)
      if (!shared[e++] || (copy + 1 == n && (!cell.ring || (is_hub(from) && is_hub(to)))))
        edges.push_back({node_of(copy, from), node_of(copy, to)});
  result.connection.network =
      make_network(static_cast<Node>(result.layers.size()), std::move(edges), cell.network.directed);
  for (Node& terminal : terminals) terminal = node_of(&terminal == terminals.data() ? 0 : n - 1, terminal);
  return result;
}

} // namespace

bool has_size_n(std::string_view name) { return place_of_n(name) != std::string_view::npos; }

LayeredMember layered_member(const StructureSequence& sequence, std::size_t n, const Options& options) {
  LayeredMember result = sequence.cell ? LayeredMember{} : named_member(sequence.name, n, options);
  std::vector<Node> terminals;
  const Network& named = sequence.cell ? sequence.cell->network : result.connection.network;
  if (sequence.source) terminals.push_back(find_node(named, *sequence.source));
  for (const std::string& target : sequence.targets) terminals.push_back(find_node(named, target));
  if (sequence.cell) result = repeated(*sequence.cell, n, terminals, options);

  auto& [network, source, targets, fail, fail_terminals, all_pairs] = result.connection;
  network.directed = network.directed || sequence.directed;
  if (sequence.both_ways) network = both_ways(std::move(network));
  if (!terminals.empty()) source = terminals.front(), targets.assign(terminals.begin() + 1, terminals.end());
  fail = sequence.fail;
  fail_terminals = sequence.fail_terminals;
  all_pairs = sequence.strong || (terminals.empty() && fail != Failing::edges);
  return result;
}

Structure member(const StructureSequence& sequence, std::size_t n, const Options& options) {
  if (!sequence.system) return layered_member(sequence, n, options).connection;
  if (n > limits::edges) throw LimitError(fmt::format("a system has at most {} components", limits::edges));
  return KOutOfN{sequence.system->k, static_cast<std::uint32_t>(n), sequence.system->consecutive};
}

std::size_t first_size(const StructureSequence& sequence, const Options& options) {
  if ((sequence.name.empty() ? 0 : 1) + (sequence.cell ? 1 : 0) + (sequence.system ? 1 : 0) != 1)
    throw InputError("a family is a name, a cell or a system");
  if (sequence.system) return std::max<std::size_t>({sequence.system->k, sequence.first, 1});
  const bool directed = sequence.directed || (sequence.cell && sequence.cell->network.directed);
  if (directed && sequence.both_ways)
    throw InputError(setting("both-ways") + " is for an undirected network");
  if (sequence.strong ? !directed && !sequence.both_ways
                      : (directed || sequence.both_ways) && !sequence.source)
    throw InputError(sequence.strong ? setting("strong") + " is for a directed network"
                                     : "a directed network needs a " + either_setting("source", "strong"));
  if (!sequence.source && !sequence.targets.empty() && (sequence.cell || sequence.targets.size() == 1))
    throw InputError("the targets need a " + setting("source"));
  const std::size_t last = sequence.cell ? 1 : farthest_terminal;
  for (std::size_t n = 1;; ++n) {
    try {
      validate(member(sequence, n, options));
      return std::max(n, sequence.first);
    } catch (const InputError&) {
      if (n == last) throw;
    }
  }
}

Margins margins_of(const StructureSequence& sequence, const Options& options) {
  if (sequence.cell) { // a node may be passed on from copy to copy
    const auto passed = static_cast<std::size_t>(std::ranges::count_if(
        sequence.cell->right, [&](Node node) { return std::ranges::count(sequence.cell->left, node) > 0; }));
    return {passed + 1, passed + 1};
  }
  // Its number may name a node of the first row that a small member has in a later one.
  const auto [connection, layers] = layered_member(sequence, 4 * farthest_terminal, options);
  const long count = std::ranges::max(layers) + 1;
  std::vector<Node> terminals = connection.targets;
  terminals.push_back(connection.source);
  Margins margins;
  for (const Node terminal : terminals) {
    const long layer = layers[terminal];
    std::size_t& margin = 2 * layer < count ? margins.head : margins.tail;
    margin = std::max(margin, static_cast<std::size_t>(2 * layer < count ? layer + 1 : count - layer));
  }
  if (std::max(margins.head, margins.tail) > farthest_terminal)
    throw LimitError(fmt::format("a terminal must lie within {} cells of an end", farthest_terminal));
  return margins;
}

} // namespace relpoly
