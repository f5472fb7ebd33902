// The standard families of networks. docs/input.md gives each numbering.
#include <relpoly/error.hpp>
#include <relpoly/network.hpp>

#include "model/families.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace relpoly {
namespace {

using EdgeList = std::vector<Edge>;

void add_cycle(EdgeList& edges, Node n) {
  for (Node i = 0; i < n; ++i) edges.push_back({i, (i + 1) % n});
}

enum class Closed : std::uint8_t { nothing, rows, both };

EdgeList grid_edges(Node rows, Node columns, Closed closed = Closed::nothing) {
  EdgeList edges;
  for (Node r = 0; r < rows; ++r)
    for (Node c = 0; c < columns; ++c) {
      const Node node = r * columns + c;
      if (closed != Closed::nothing || c + 1 < columns)
        edges.push_back({node, r * columns + (c + 1) % columns});
      if (closed == Closed::both || r + 1 < rows) edges.push_back({node, (r + 1) % rows * columns + c});
    }
  return edges;
}

EdgeList king_edges(Node rows, Node columns) {
  EdgeList edges = grid_edges(rows, columns);
  for (Node node = 0; node + columns < rows * columns; ++node)
    if ((node + 1) % columns != 0)
      edges.insert(edges.end(), {{node, node + columns + 1}, {node + 1, node + columns}});
  return edges;
}

EdgeList crossing_edges(Node rows, Node columns) {
  EdgeList edges = grid_edges(rows, columns);
  for (Node c = 0; c < columns; ++c) edges.push_back({rows * columns, c});
  for (Node c = 0; c < columns; ++c) edges.push_back({(rows - 1) * columns + c, rows * columns + 1});
  return edges;
}

EdgeList antiprism_edges(Node n, Node /*unused*/) {
  EdgeList edges = grid_edges(2, n, Closed::rows);
  for (Node i = 0; i < n; ++i) edges.push_back({i, n + (i + 1) % n});
  return edges;
}

EdgeList moebius_edges(Node n, Node /*unused*/) {
  EdgeList edges;
  add_cycle(edges, 2 * n);
  for (Node i = 0; i < n; ++i) edges.push_back({i, n + i});
  return edges;
}

/// Joins the last of n nodes to all others.
EdgeList with_hub(EdgeList edges, Node n) {
  for (Node i = 0; i + 1 < n; ++i) edges.push_back({i, n - 1});
  return edges;
}

/// The generalised Petersen graph GP(n, 2): an outer cycle, spokes, and inner edges that skip one node.
EdgeList petersen_edges(Node n) {
  EdgeList edges;
  add_cycle(edges, n);
  for (Node i = 0; i < n; ++i) edges.push_back({i, n + i});
  for (Node i = 0; i < n; ++i) edges.push_back({n + i, n + (i + 2) % n});
  return edges;
}

EdgeList complete_edges(Node n, Node /*unused*/) {
  EdgeList edges;
  for (Node u = 0; u < n; ++u)
    for (Node v = u + 1; v < n; ++v) edges.push_back({u, v});
  return edges;
}

EdgeList bipartite_edges(Node a, Node b) {
  EdgeList edges;
  for (Node u = 0; u < a; ++u)
    for (Node v = 0; v < b; ++v) edges.push_back({u, a + v});
  return edges;
}

EdgeList wheel_edges(Node n, Node /*unused*/) {
  EdgeList edges;
  add_cycle(edges, n - 1);
  return with_hub(std::move(edges), n);
}

EdgeList hypercube_edges(Node dimension, Node /*unused*/) {
  EdgeList edges;
  for (Node word = 0; word < Node{1} << dimension; ++word)
    for (Node bit = 1; bit < Node{1} << dimension; bit *= 2)
      if ((word & bit) == 0) edges.push_back({word, word | bit});
  return edges;
}

struct NetworkFamily {
  struct Size {
    double nodes;
    double edges;
  };
  std::string_view name;
  std::string_view parameters; ///< As the manual writes them.
  double least;                ///< Of each parameter.
  Size (*size)(double a, double b);
  EdgeList (*edges)(Node a, Node b);
};

// clang-format off
using Extent = NetworkFamily::Size;
constexpr std::array<NetworkFamily, 20> network_families{{
    {"complete", "N", 1, [](double n, double) { return Extent{n, n * (n - 1) / 2}; }, complete_edges},
    {"bipartite", "A,B", 1, [](double a, double b) { return Extent{a + b, a * b}; }, bipartite_edges},
    {"path", "N", 1, [](double n, double) { return Extent{n, n - 1}; },
     [](Node n, Node) { return grid_edges(1, n); }},
    {"cycle", "N", 1, [](double n, double) { return Extent{n, n}; },
     [](Node n, Node) { EdgeList edges; add_cycle(edges, n); return edges; }},
    {"wheel", "N", 2, [](double n, double) { return Extent{n, 2 * n - 2}; }, wheel_edges},
    {"grid", "RxC", 1, [](double r, double c) { return Extent{r * c, 2 * r * c - r - c}; },
     [](Node r, Node c) { return grid_edges(r, c); }},
    {"torus", "RxC", 1, [](double r, double c) { return Extent{r * c, 2 * r * c}; },
     [](Node r, Node c) { return grid_edges(r, c, Closed::both); }},
    {"ladder", "N", 1, [](double n, double) { return Extent{2 * n, 3 * n - 2}; },
     [](Node n, Node) { return grid_edges(2, n); }},
    {"prism", "N", 1, [](double n, double) { return Extent{2 * n, 3 * n}; },
     [](Node n, Node) { return grid_edges(2, n, Closed::rows); }},
    {"moebius", "N", 1, [](double n, double) { return Extent{2 * n, 3 * n}; }, moebius_edges},
    {"antiprism", "N", 1, [](double n, double) { return Extent{2 * n, 4 * n}; }, antiprism_edges},
    {"fan", "N", 2, [](double n, double) { return Extent{n, 2 * n - 3}; },
     [](Node n, Node) { return with_hub(grid_edges(1, n - 1), n); }},
    {"star", "N", 1, [](double n, double) { return Extent{n, n - 1}; },
     [](Node n, Node) { return with_hub({}, n); }},
    {"cylinder", "RxC", 1, [](double r, double c) { return Extent{r * c, 2 * r * c - c}; },
     [](Node r, Node c) { return grid_edges(r, c, Closed::rows); }},
    {"king", "RxC", 1, [](double r, double c) { return Extent{r * c, 4 * r * c - 3 * (r + c) + 2}; }, king_edges},
    {"crossing", "RxC", 1, [](double r, double c) { return Extent{r * c + 2, 2 * r * c - r + c}; }, crossing_edges},
    {"hypercube", "D", 0, [](double d, double) { return Extent{std::exp2(d), d * std::exp2(d - 1)}; },
     hypercube_edges},
    {"petersen", "", 0, [](double, double) { return Extent{10, 15}; },
     [](Node, Node) { return petersen_edges(5); }},
    {"dodecahedron", "", 0, [](double, double) { return Extent{20, 30}; },
     [](Node, Node) { return petersen_edges(10); }},
    {"bridge", "", 0, [](double, double) { return Extent{4, 5}; },
     [](Node, Node) { return EdgeList{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}; }},
}};
// clang-format on

std::string family_usage(const NetworkFamily& family) {
  return fmt::format("{}{}{}", family.name, family.parameters.empty() ? "" : ":", family.parameters);
}

/// The numbers of ":4x6". A double holds every size below the limits exactly.
std::vector<double> family_parameters(std::string_view text) {
  std::vector<double> numbers;
  while (!text.empty()) {
    const std::size_t gap = text.starts_with("×") ? 2 : text.find_first_not_of(":,xX ");
    if (gap >= text.size() || text[gap] < '0' || text[gap] > '9') return {-1};
    text.remove_prefix(gap);
    numbers.push_back(0);
    for (; !text.empty() && text[0] >= '0' && text[0] <= '9'; text.remove_prefix(1))
      numbers.back() = numbers.back() * 10 + (text[0] - '0');
  }
  return numbers;
}

} // namespace

Names network_family_usages() {
  Names usages;
  for (const NetworkFamily& family : network_families) usages.push_back(family_usage(family));
  return usages;
}

Network named_network(std::string_view name, const Options& options) {
  std::string word(name.substr(0, name.find(':')));
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  const auto* family = std::ranges::find(network_families, word, &NetworkFamily::name);
  if (family == network_families.end())
    throw InputError(fmt::format("no family of networks is called '{}'; there are {}", word,
                                 joined(network_family_usages(), ", ")));
  std::vector<double> numbers = family_parameters(name.substr(word.size()));
  if (numbers.size() != (family->parameters.size() + 1) / 2 ||
      std::ranges::any_of(numbers, [&](double x) { return x < family->least; }))
    throw InputError(fmt::format(
        "'{}' is not of the form {}{}", name, family_usage(*family),
        family->parameters.empty() ? "" : fmt::format(", with whole numbers from {:.0f}", family->least)));
  numbers.resize(2);
  const auto [nodes, edges] = family->size(numbers[0], numbers[1]);
  require_size(nodes, edges, options);
  return make_network(static_cast<Node>(std::lround(nodes)),
                      family->edges(static_cast<Node>(numbers[0]), static_cast<Node>(numbers[1])));
}

} // namespace relpoly
