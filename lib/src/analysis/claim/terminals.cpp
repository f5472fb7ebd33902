#include "analysis/claim/terminals.hpp"

#include <relpoly/error.hpp>

#include "analysis/claim/notation.hpp"
#include "analysis/claim/symbol.hpp"
#include "io/read/strings.hpp"
#include "model/enum_names.hpp"
#include "model/structure.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

const Connection* connection_in(const Structure* structure) {
  return structure != nullptr ? std::get_if<Connection>(structure) : nullptr;
}

std::optional<Node> node_named(std::string_view text, const Network& network) {
  const auto is_named = [&](const NodeName& name) { return name.id == text || name.label == text; };
  if (!text.empty() && std::ranges::any_of(network.nodes, is_named)) return find_node(network, text);
  const std::string plain = plain_label(text);
  return plain != text ? node_named(plain, network) : std::nullopt;
}

std::vector<std::size_t> sorted_degrees(const Network& network) {
  std::vector<std::size_t> degrees(network.nodes.size());
  for (const Edge& edge : network.edges) {
    ++degrees[edge.from];
    ++degrees[edge.to];
  }
  std::ranges::sort(degrees);
  return degrees;
}

/// Whether K_4, K_{3,3}, C_5, P_4, W_5 or Q_3 can be this network, by its degrees. Authors differ on whether
/// the number of a path or a wheel counts all its nodes. Any other name can be any network.
bool can_be(const std::string& name, const Network& network) {
  const std::size_t comma = std::min(name.find(','), name.size());
  const auto first = reading::whole_number(name.substr(1, comma - 1));
  if (!first || std::string_view("KCPWQ").find(name[0]) == std::string_view::npos) return true;
  const std::size_t n = network.nodes.size();
  const auto is = [&](std::size_t count, std::size_t degree, std::size_t other_degree) {
    if (count > n) return false;
    std::vector<std::size_t> degrees(count, degree);
    degrees.resize(n, other_degree);
    std::ranges::sort(degrees);
    return degrees == sorted_degrees(network);
  };
  if (comma < name.size()) {
    const auto second = reading::whole_number(name.substr(comma + 1));
    return name[0] != 'K' || !second || (*first + *second == n && is(*first, *second, *first));
  }
  const bool about_n = *first == n || *first + 1 == n;
  switch (name[0]) {
  case 'K': return *first == n && is(0, 0, n - 1);
  case 'C': return *first == n && is(0, 0, 2);
  case 'P': return about_n && (n == 1 || is(2, 1, 2));
  case 'W': return about_n && is(1, n - 1, 3);
  default: return *first < 32 && std::size_t{1} << *first == n && is(0, 0, *first);
  }
}

std::string given_terminals(const Connection& connection) {
  const auto id = [&](Node node) { return connection.network.nodes[node].id; };
  if (connection.all_pairs) return setting("strong");
  std::string text = setting("source", id(connection.source));
  for (const Node target : connection.targets) text += ' ' + setting("target", id(target));
  return text;
}

/// Empty where these are the connection's own terminals; none where it has others.
std::optional<Terminals> chosen(Terminals nodes, const Connection& connection) {
  const auto as_set = [](Terminals all) {
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  };
  const bool directed = connection.network.directed;
  if (directed && (connection.all_pairs || nodes[0] != connection.source)) return std::nullopt;
  if (!is_plain(connection) && connection.targets.empty()) // a terminal is more than a survivor
    return connection.all_pairs || std::ranges::count(nodes, connection.source) > 0
               ? std::optional(std::move(nodes))
               : std::nullopt;
  Terminals own = proper_targets(connection);
  own.push_back(connection.source);
  if (as_set(own) == as_set(nodes)) return Terminals{};
  const bool keeps_source = connection.source == 0 || std::ranges::count(nodes, connection.source) > 0;
  return connection.targets.empty() && keeps_source ? std::optional(std::move(nodes)) : std::nullopt;
}

std::optional<Terminals> nodes_named(const std::vector<std::string>& names, const Network& network) {
  Terminals nodes;
  for (const std::string& name : names) {
    const std::optional<Node> node = node_named(name, network);
    if (!node) return std::nullopt;
    nodes.push_back(*node);
  }
  return nodes;
}

/// What is wrong with a lone qualifier, which chooses no terminals and can only agree with those given.
std::optional<std::string> fault_of(const std::string& word, const Structure* structure) {
  if (is_among(word, {"s", "S", "sys", "system", "net", "n"})) return std::nullopt;
  const Connection* connection = connection_in(structure);
  const std::string unknown = fmt::format("the {} of this name is not understood", reading::shown(word));
  if (connection == nullptr) return is_network_name(word) ? std::nullopt : std::optional(unknown);
  const Network& network = connection->network;
  const std::size_t terminals = proper_targets(*connection).size() + 1;
  const std::string given = connection->targets.empty() ? fmt::format("no {} is given", setting("target"))
                                                        : given_terminals(*connection) + " is given";
  const auto unless = [](bool fits, const std::string& fault) {
    return fits ? std::nullopt : std::optional(fault);
  };
  if (is_among(word, {"A", "V", "all", "All", "AT"}))
    return unless(terminals == network.nodes.size(), "the claim has every node as a terminal, but " + given);
  if (is_among(word, {"st", "s-t", "2"}))
    return unless(terminals == 2, "the claim has two terminals, but " + given);
  if (word == "K")
    return unless(!connection->targets.empty(), "the claim has a set of terminals, but " + given);
  if (is_network_name(word))
    return unless(can_be(word, network),
                  fmt::format("the claim is about {}, and the network given is not that", word));
  // As in R_5 for five nodes, or R_14 for the terminals that are given.
  if (reading::whole_number(word) == network.nodes.size()) return std::nullopt;
  const auto pair =
      word.size() == 2 ? nodes_named({word.substr(0, 1), word.substr(1)}, network) : std::nullopt;
  return unless(pair && chosen(*pair, *connection) == Terminals{},
                unknown + "; write terminals as in R_{1,4}");
}

} // namespace

bool names_node(std::string_view text, const Structure* structure) {
  const Connection* connection = connection_in(structure);
  return connection != nullptr && node_named(text, connection->network);
}

bool names_input(std::string_view text, const Collector& collector) {
  const std::string_view input = collector.own_input.substr(collector.own_input.rfind('/') + 1);
  return (!text.empty() && text == collector.own_input) ||
         (text.size() > 2 &&
          reading::same_word(plain_label(text), input.substr(0, input.find_first_of(":."))));
}

Terminals terminals_of(std::vector<std::string> qualifiers, const Passage& passage, std::string_view part,
                       const Collector& collector) {
  const Structure* structure = collector.structure;
  std::erase_if(qualifiers, [&](const std::string& word) {
    return names_input(word, collector) && !names_node(word, structure);
  });
  const auto check = [&](const std::string& word) {
    if (const auto fault = fault_of(plain_label(word), structure)) passage.fail(part, *fault);
  };
  std::erase_if(qualifiers, [&, several = qualifiers.size() > 1](const std::string& word) {
    const bool alone =
        (is_network_name(word) || is_among(word, {"all", "st"})) && !(several && names_node(word, structure));
    if (alone) check(word);
    return alone;
  });
  if (qualifiers.size() == 1 && !names_node(qualifiers[0], structure)) // as in R_{1-4}
    if (const auto ends = parts_of(qualifiers[0], {"-", "–"}); ends.size() == 2)
      qualifiers = {std::string(ends[0]), std::string(ends[1])};
  if (qualifiers.size() == 1) check(qualifiers[0]);
  if (qualifiers.size() < 2) return {};

  if (const auto* system = structure != nullptr ? std::get_if<KOutOfN>(structure) : nullptr;
      system != nullptr && qualifiers == std::vector{std::to_string(system->k), std::to_string(system->n)})
    return {};
  const Connection* connection = connection_in(structure);
  if (connection == nullptr) passage.fail(part, "the claim has terminals, and only a network has those");
  const std::optional<Terminals> nodes = nodes_named(qualifiers, connection->network);
  if (!nodes && qualifiers.size() == 2 && is_among(qualifiers[0] + qualifiers[1], {"st", "uv"})) {
    check("st");
    return {};
  }
  const std::string said = "the claim has the terminals " + joined(qualifiers, ", ");
  if (!nodes) passage.fail(part, said + ", and the network has no such nodes");
  const std::optional<Terminals> terminals = chosen(*nodes, *connection);
  if (!terminals) passage.fail(part, fmt::format("{}, but {} is given", said, given_terminals(*connection)));
  return *terminals;
}

} // namespace relpoly::claims
