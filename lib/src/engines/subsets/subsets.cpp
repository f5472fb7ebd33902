#include "engines/subsets/subsets.hpp"

#include "engines/sum_engine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace relpoly {

namespace {

/// Up to seven outer nodes cost little. Nine are worth their price where the tables would leave the cache.
unsigned inner_nodes(unsigned others) {
  if (others <= 14) return std::min(others, 8U);
  return std::max(std::min(others - 6, 12U), others - 9);
}

Node of_least_degree(const Graph& graph) {
  std::vector<std::size_t> degree(graph.nodes);
  for (const auto [from, to] : graph.edges) ++degree[from], ++degree[to];
  return static_cast<Node>(std::ranges::min_element(degree) - degree.begin());
}

} // namespace

SubsetShape::SubsetShape(const StateSum& sum)
    : numbers(sum.graph.nodes), inner(inner_nodes(sum.graph.nodes - 1)), outer(sum.graph.nodes - 1 - inner),
      low(std::min(std::max(inner, 1U) - 1, 5U)), series(sum.kind == StateSum::Kind::terminals ? 3 : 2) {
  const Graph& graph = sum.graph;
  const Node source =
      series == 3 || sum.kind == StateSum::Kind::each_target ? graph.source : of_least_degree(graph);
  std::vector<bool> differs = series == 3 ? graph.is_target : std::vector<bool>(graph.nodes);
  for (const auto [from, to] : graph.edges)
    if (from == source || to == source) differs[from ^ to ^ source] = true;
  std::vector<Node> order(graph.nodes);
  std::iota(order.begin(), order.end(), Node{0});
  std::rotate(order.begin() + source, order.begin() + source + 1, order.end());
  const auto differing =
      static_cast<unsigned>(std::max<std::ptrdiff_t>(std::ranges::count(differs, true), 1));
  if (differing <= inner && !sum.gradient && sum.kind != StateSum::Kind::each_target) {
    std::ranges::stable_partition(order, [&](Node node) { return differs[node]; });
    f_alone = (inner - differing) / 2 * 2;
  }
  for (Node number = 0; number < graph.nodes; ++number) numbers[order[number]] = number;
}

std::size_t SubsetShape::cells() const {
  std::size_t cells =
      (std::size_t{2} << inner) + (((std::size_t{1} << (inner - low)) + (1U << low) + 3) << outer);
  if (f_alone) cells += series * series_cells(*f_alone);
  for (unsigned depth = 0; depth <= inner; ++depth) cells += cells_at(depth);
  return cells;
}

std::size_t subset_cells(const StateSum& sum) {
  const SubsetShape shape(sum);
  std::size_t cells = shape.cells();
  if (sum.kind == StateSum::Kind::each_target)
    cells += (std::size_t{1} << shape.inner) + (std::size_t{1} << shape.outer);
  if (sum.gradient)
    for (const unsigned group : {shape.low, shape.inner - shape.low, shape.outer})
      cells += std::size_t{1} << (sum.graph.nodes - group);
  return cells;
}

namespace {

class Subsets final : public SumEngine {
public:
  Subsets() : SumEngine("subsets", "dense undirected networks, to about 28 nodes") {}

  Offer search(const Formulation& formulation, const Effort& /*effort*/,
               const Options& /*options*/) const override {
    constexpr Node most_nodes = 48;
    const double seconds_a_product = native_lanes() >= 8 ? 6.5e-10 : 1.2e-9;
    constexpr double products_a_set_and_node = 10; // in the transform
    constexpr double seconds_a_weight = 1e-6;
    constexpr double seconds_a_pass = 1e-5;
    constexpr double gradient_factor = 3.5;
    constexpr double each_target_factor = 2;
    const StateSum& sum = formulation.sum;
    const bool each_target = sum.kind == StateSum::Kind::each_target && !sum.graph.directed;
    const Node n = sum.graph.nodes;
    if (!(sum.over_clusters() || each_target) || formulation.bits || !sum.invertible) return {};
    const std::string method = fmt::format("set power series over the subsets of {} nodes", n);
    if (n > most_nodes) return beyond_reach(method);

    const SubsetShape shape(sum);
    // For each set: a quotient of two series of half the length, and their sums over the outer nodes.
    const double quotient = 0.375 * (n - 1) * (n - 1) * (sum.kind == StateSum::Kind::potts ? 2 : 1);
    const double sets = std::exp2(n - 1);
    const double work = sets * (quotient + shape.series_at(0) * std::pow(1.5, shape.outer));
    const double transform = sets * products_a_set_and_node * n *
                             (1 - 0.5 * shape.f_alone.value_or(0) / std::max(shape.inner, 1U));
    const double pass_seconds =
        (sum.gradient  ? gradient_factor
         : each_target ? each_target_factor
                       : 1) *
            seconds_a_product * (work + transform) +
        seconds_a_weight * static_cast<double>(sum.distinct ? sum.graph.edges.size() : 1) + seconds_a_pass;
    const Cost cost{0, pass_seconds, 0, 8 * static_cast<double>(subset_cells(sum)), 2 * native_lanes()};
    return {{{.estimate = {.method = method}, .cost = cost, .work = work}}};
  }

  std::unique_ptr<Kernel> kernel(const StateSum& sum, const Candidate& /*candidate*/,
                                 const Options& /*options*/) const override {
    return make_subsets(sum);
  }
};

} // namespace

const Engine& subsets_engine() { return the<Subsets>(); }

} // namespace relpoly
