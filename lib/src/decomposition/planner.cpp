#include "decomposition/planner.hpp"

#include "decomposition/orders.hpp"
#include "runtime/control.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace relpoly {
namespace {

/// The cheapest of the trees that it is offered.
struct Cheapest {
  std::optional<Tree> tree;

  void offer(Tree other) {
    if (std::isfinite(other.price()) && (!tree || other.price() < tree->price())) tree = std::move(other);
  }
};

unsigned effort(unsigned round) { return 1U << (2 * round); }

/// Effort goes in equal parts to more starts and to longer annealing.
unsigned annealing_sweeps(const Core& core, unsigned round) { return core.nodes > 20'000 ? 0 : 8U << round; }

Cheapest from_min_fill(const Core& core, const Growth& growth, unsigned round, std::size_t start,
                       PlanRandom& random, const Options& options) {
  Cheapest seed;
  for (unsigned restart = 0; restart <= round; ++restart) {
    poll(options);
    const std::vector<Node> order = min_fill_order(core, restart == 0 ? 0 : 0.5, random);
    if (!order.empty()) seed.offer(Tree::by_elimination(core, growth, order));
  }
  // No one temperature suits all networks, so where there are several starts, they differ.
  constexpr std::array temperatures{0.35, 0.6, 1.0};
  const double temperature = temperatures[round < 2 ? 1 : start % temperatures.size()];
  const unsigned sweeps = annealing_sweeps(core, round) * (round == 0 ? 1 : 4);
  if (seed.tree && Tree::anneals_quickly(core, growth))
    seed.tree->anneal((round == 0 ? 2 : 4) * sweeps, round == 0 ? temperature / 2 : temperature, random);
  else if (seed.tree) // a short annealing must start cool, to end no worse
    seed.tree->anneal(sweeps, round == 0 ? 0 : temperature / 4, random);
  return seed;
}

/// The distances from a node, of which those past `most` count as that.
std::vector<Node> layers_from(const Core& core, Node start, Node most) {
  std::vector<Node> distance(core.nodes, most);
  distance[start] = 0;
  std::vector<Node> queue{start};
  for (std::size_t next = 0; next < queue.size(); ++next)
    for (const Node other : core.neighbours[queue[next]])
      if (distance[queue[next]] + 1 < distance[other])
        distance[queue.emplace_back(other)] = distance[queue[next]] + 1;
  return distance;
}

Cheapest from_beam(const Core& core, const Growth& growth, unsigned round, std::span<const Node> layers,
                   PlanRandom& random) {
  Cheapest paths;
  std::vector<Node> order = beam_order(core, growth, std::min(effort(round), 4096U), layers, random);
  if (order.empty()) return paths;
  paths.offer(Tree::by_sweep(core, growth, order));
  if (!layers.empty()) return paths;
  std::ranges::reverse(order);
  paths.offer(Tree::by_sweep(core, growth, order));
  if (paths.tree) paths.tree->anneal(annealing_sweeps(core, round), 0, random);
  return paths;
}

} // namespace

std::vector<Proposal> propose_plans(const Core& core, const Growth& growth, bool from_source, unsigned round,
                                    const Options& options) {
  if (core.nodes == 0) return {{core.complete({})}};
  // Each search has its own seed, so that threads do not change what it finds.
  std::vector<std::vector<Node>> layers(1);
  if (from_source && core.source != no_node) layers.push_back(layers_from(core, core.source, 1));
  // A source with many neighbours is a side of the network, and a sweep away from it is soon rid of it.
  if (core.source != no_node && core.neighbours[core.source].size() * core.nodes > 3 * core.edges.size())
    layers.push_back(layers_from(core, core.source, no_node));
  const std::size_t paths = layers.size();
  std::vector<Cheapest> found(paths + (std::size_t{1} << round));
  Progress progress(options, "planning", static_cast<double>(found.size()));
  constexpr double seconds_worth_threads = 7e-4;
  const unsigned threads = planning_seconds(core, round) > seconds_worth_threads ? thread_count(options) : 1;
  parallel_for(found.size(), threads, [&](std::size_t search, unsigned /*worker*/) {
    PlanRandom random(search << 8 | round);
    found[search] = search < paths ? from_beam(core, growth, round, layers[search], random)
                                   : from_min_fill(core, growth, round, search, random, options);
    progress.advance(1);
  });

  Cheapest trees;
  for (Cheapest& start : std::span(found).subspan(paths))
    if (start.tree) trees.offer(*std::move(start.tree));
  std::vector<Proposal> proposals;
  if (trees.tree) proposals.push_back({core.complete(trees.tree->plan()), false});
  for (const Cheapest& path : std::span(found).first(paths))
    if (path.tree) proposals.push_back({core.complete(path.tree->plan()), true});
  return proposals;
}

double planning_seconds(const Core& core, unsigned round) {
  constexpr double seconds_an_edge = 1.1e-5;
  constexpr double growth_a_round = 3.3;
  return seconds_an_edge * std::pow(growth_a_round, round) * static_cast<double>(core.edges.size());
}

} // namespace relpoly
