#include "arithmetic/magnitude.hpp"

#include "algebra/fmpz.hpp"
#include "algebra/integers.hpp"
#include "algebra/product.hpp"
#include "graph/graph.hpp"

#include <flint/fmpz_mat.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace relpoly {
namespace {

/// An upper bound on a product of many factors and quotients, in a fixed number of bits: every step rounds
/// up. Exact binomials would take time quadratic in the number of edges.
class Ceiling {
public:
  void scale(std::size_t times, std::size_t over = 1) {
    mantissa_ = mantissa_ * times / over + 1;
    if (const std::size_t length = bit_length(mantissa_); length > precision) {
      mantissa_ = (mantissa_ >> (length - precision)) + 1;
      exponent_ += static_cast<long>(length - precision);
    } else {
      mantissa_ <<= precision - length;
      exponent_ -= static_cast<long>(precision - length);
    }
  }

  std::size_t bits() const { return std::max(1L, static_cast<long>(bit_length(mantissa_)) + exponent_); }

private:
  static constexpr std::size_t precision = 96;
  Integer mantissa_ = Integer(1) << precision;
  long exponent_ = -static_cast<long>(precision);
};

/// The spanning trees number the determinant of the Laplacian without one node (Kirchhoff). That matrix is
/// positive definite, so its determinant is at most the product of those of its diagonal blocks (Fischer).
std::size_t spanning_tree_bits(const Graph& graph, std::size_t block_size) {
  const Search search(graph.nodes, graph.edges, std::array{Node{0}}, Search::Along::edges);
  std::vector<std::size_t> position(graph.nodes);
  for (std::size_t i = 0; i < search.order.size(); ++i) position[search.order[i]] = i;
  const std::size_t size = graph.nodes - 1;
  std::vector<long> degree(graph.nodes);
  std::vector<std::vector<Edge>> inside((size + block_size - 1) / block_size);
  for (const auto [from, to] : graph.edges) {
    const std::size_t u = position[from];
    const std::size_t v = position[to];
    ++degree[u];
    ++degree[v];
    if (u < size && v < size && u / block_size == v / block_size)
      inside[u / block_size].push_back(
          {static_cast<Node>(u % block_size), static_cast<Node>(v % block_size)});
  }
  if (block_size == 1) {
    Ceiling product;
    for (std::size_t i = 0; i < size; ++i) product.scale(degree[i]);
    return product.bits();
  }
  std::size_t bits = 0;
  for (std::size_t block = 0; block < inside.size(); ++block) {
    const auto rows = static_cast<slong>(std::min(block_size, size - block * block_size));
    fmpz_mat_struct matrix;
    fmpz_mat_init(&matrix, rows, rows);
    for (slong i = 0; i < rows; ++i)
      fmpz_set_si(fmpz_mat_entry(&matrix, i, i), degree[block * block_size + i]);
    for (const auto [u, v] : inside[block])
      for (fmpz* entry : {fmpz_mat_entry(&matrix, u, v), fmpz_mat_entry(&matrix, v, u)})
        fmpz_sub_ui(entry, entry, 1);
    Fmpz determinant;
    fmpz_mat_det(determinant, &matrix);
    fmpz_mat_clear(&matrix);
    bits += fmpz_bits(determinant);
  }
  return bits;
}

} // namespace

std::size_t power_bits(std::size_t base, std::size_t exponent) { return bit_length(power(base, exponent)); }

Bits binomial_bits(std::size_t m) {
  Bits bits(m + 1);
  Ceiling binomial;
  for (std::size_t i = 0; 2 * i <= m; ++i) {
    bits[i] = bits[m - i] = binomial.bits();
    if (i < m) binomial.scale(m - i, i + 1);
  }
  return bits;
}

// The Hᵢ are non-negative and sum to the number of spanning trees. They count the monomials of degree i
// in an order ideal on H₁ <= n − 1 variables (Stanley), so Hᵢ <= C(n − 2 + i, i).
Bits h_vector_bits(const Graph& graph, double seconds) {
  constexpr double seconds_a_node_and_entry = 1e-8; // for determinants of blocks with b² entries
  const double block_size = std::sqrt(seconds / (seconds_a_node_and_entry * graph.nodes));
  std::size_t trees = spanning_tree_bits(graph, 1);
  if (block_size >= 16)
    trees = std::min(trees, spanning_tree_bits(graph, static_cast<std::size_t>(std::min(block_size, 400.0))));
  Bits bits(graph.edges.size() + 2 - graph.nodes);
  Ceiling monomials;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bits[i] = std::min(trees, monomials.bits());
    monomials.scale(graph.nodes - 1 + i, i + 1);
  }
  return bits;
}

Bits n_vector_bits(const Graph& graph) {
  // A working state has an edge for each target, and a path to the farthest.
  const Search search(graph.nodes, graph.edges, std::array{graph.source},
                      graph.directed && graph.two_way == 0 ? Search::Along::arcs : Search::Along::edges);
  std::vector<std::size_t> distance(graph.nodes);
  std::size_t fewest = graph.targets();
  for (const Node node : search.order) {
    if (node == graph.source) continue;
    const Edge edge = graph.edges[search.arrival[node]];
    distance[node] = distance[edge.from ^ edge.to ^ node] + 1;
    if (graph.is_target[node]) fewest = std::max(fewest, distance[node]);
  }
  Bits bits = binomial_bits(graph.edges.size());
  std::fill_n(bits.begin(), std::min(fewest, bits.size()), 0);
  return bits;
}

// Fix the colour of one node, and the i edges whose ends differ. Along a spanning tree, each of those
// leaves at most colours − 1 choices.
Bits colouring_bits(const Graph& graph, unsigned colours) {
  const std::size_t all = power_bits(colours, graph.nodes - 1);
  Bits bits = binomial_bits(graph.edges.size());
  Ceiling choices;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bits[i] = std::min(all, bits[i] + choices.bits());
    if (i + 1 < graph.nodes) choices.scale(std::max(colours - 1, 1U));
  }
  return bits;
}

// The working states fall into intervals, one above each arborescence (Björner, Korte and Lovász, 1985), and
// Hᵢ counts those whose top lacks i arcs. An arborescence takes one arc into each node. An edge that leads
// both ways stands for two arcs, and lowers the degree by one.
Bits reversed_arborescence_bits(const Graph& graph) {
  std::vector<Integer> entering(graph.nodes);
  for (const Edge& arc : graph.edges) ++entering[arc.to];
  for (const Edge& edge : std::span(graph.edges).first(graph.two_way)) ++entering[edge.from];
  entering[graph.source] = 1;
  const std::size_t all = bit_length(product(std::move(entering), Integer(1)));
  Bits bits = binomial_bits(graph.edges.size() + graph.two_way);
  bits.resize(graph.edges.size() + 2 - graph.nodes);
  for (std::size_t& each : bits) each = std::min(each, all);
  std::ranges::reverse(bits);
  return bits;
}

} // namespace relpoly
