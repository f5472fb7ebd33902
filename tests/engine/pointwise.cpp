// Pointwise joins without a recording, against the other engines.
#include "support/testing.hpp"

#include "arithmetic/rebuild.hpp"
#include "decomposition/planner.hpp"
#include "engines/circuit_engine.hpp"
#include "solve/table.hpp"

using namespace relpoly;
using namespace relpoly::testing;

namespace {

std::vector<Residue> evaluated(const Kernel& kernel, std::vector<Lane> lanes) {
  kernel.run(lanes, allocate_lanes(kernel.cells() * lanes.size()).get(), [](double /*part*/) {});
  std::vector<Residue> results;
  results.reserve(lanes.size());
  for (const Lane& lane : lanes) results.push_back(lane.results.at(0));
  return results;
}

void check_against_subsets(Random& random, StateSum sum, unsigned threads) {
  const Formulation formulation(std::move(sum));
  const StateSum& own = formulation.sum;
  std::vector<Lane> lanes;
  for (std::size_t i = 0; i < 2; ++i) {
    const Residue prime = nth_prime(i);
    const Residue potts = own.colours > 0 ? own.colours - i : random() % prime;
    Lane& lane = lanes.emplace_back(
        Lane{make_modulus(prime), own.kind == StateSum::Kind::potts ? potts : reliability_parameter(own)});
    lane.weights.resize(own.distinct ? own.graph.edges.size() : 1);
    for (Weight& weight : lane.weights) weight = {1 + random() % (prime - 1), random() % prime};
  }
  const auto rule = dynamic_cast<const CircuitEngine&>(*find_engine("colourings")).rule(formulation);
  const auto& subsets = dynamic_cast<const SumEngine&>(*find_engine("subsets"));
  const std::vector<Residue> expected = evaluated(*subsets.kernel(own, {}, {}), lanes);
  for (const Proposal& proposal :
       propose_plans(*formulation.core_with(rule->pinned()), rule->growth(), false, 0, {}))
    CHECK(evaluated(*rule->unrecorded(proposal.plan, threads), lanes) == expected);
}

Graph connected_graph(Random& random, Node nodes, std::size_t further_edges) {
  Graph graph{nodes};
  for (Node node = 1; node < nodes; ++node) graph.edges.push_back({between(random, 0, node - 1), node});
  for (std::size_t i = 0; i < further_edges; ++i) {
    const Node from = between(random, 1, nodes - 1);
    graph.edges.push_back({from, between(random, 0, from - 1)});
  }
  graph.forget_terminals();
  return graph;
}

} // namespace

TEST_CASE("joins that are not recorded give every kind of sum") {
  Random random(61);
  for (unsigned trial = 0; trial < 90; ++trial) {
    const Node nodes = between(random, 3, 11);
    StateSum sum{static_cast<StateSum::Kind>(trial % 3),
                 connected_graph(random, nodes, between(random, 0, 20))};
    sum.distinct = trial % 2 == 0;
    if (sum.kind == StateSum::Kind::potts && trial % 4 < 2) sum.colours = between(random, 2, 4);
    if (sum.kind == StateSum::Kind::terminals) {
      sum.graph.source = 0;
      for (unsigned i = 0; i < 3; ++i) sum.graph.is_target[between(random, 1, nodes - 1)] = true;
    }
    check_against_subsets(random, std::move(sum), 1);
  }
}

TEST_CASE("threads share a large join, with few rows or many" * doctest::test_suite("threads")) {
  Random random(62);
  for (const std::size_t further_edges : {60, 200})
    check_against_subsets(
        random,
        {StateSum::Kind::connected, connected_graph(random, further_edges > 60 ? 11 : 16, further_edges)}, 3);
}
