// Every engine against the enumeration of all states, and against the others where that is too slow.
#include "support/testing.hpp"

#include "algebra/fmpz.hpp"
#include "algebra/integers.hpp"
#include "arithmetic/magnitude.hpp"
#include "reduce/reduce.hpp"

#include <flint/fmpz_mat.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <numeric>

using namespace relpoly;
using namespace relpoly::testing;

namespace {

Options by(std::string engine) { return {.engine = std::move(engine)}; }

/// Connected, and with few nodes of degree 2, so that the reductions leave the engines work.
Connection knotted(Random& random, Node nodes, std::uint32_t extra, bool directed = false) {
  Connection connection = random_connection(random, nodes, extra, directed);
  for (Node node = 0; node < nodes; ++node) connection.network.edges.push_back({node, (node + 1) % nodes});
  return connection;
}

Integer spanning_trees(const Network& network) {
  const auto size = static_cast<slong>(network.nodes.size() - 1);
  fmpz_mat_struct laplacian;
  fmpz_mat_init(&laplacian, size, size);
  const auto add = [&](Node i, Node j, slong x) {
    if (i < size && j < size)
      fmpz_add_si(fmpz_mat_entry(&laplacian, i, j), fmpz_mat_entry(&laplacian, i, j), x);
  };
  for (const auto [u, v] : network.edges) {
    add(u, u, 1);
    add(v, v, 1);
    add(u, v, -1);
    add(v, u, -1);
  }
  Fmpz determinant;
  fmpz_mat_det(determinant, &laplacian);
  fmpz_mat_clear(&laplacian);
  return to_integer(determinant);
}

} // namespace

TEST_CASE("the smallest networks") {
  CHECK_THROWS_AS(reliability(Connection{make_network(0, {})}), InputError);
  CHECK_THROWS_AS(reliability(Connection{make_network(2, {{0, 2}})}), InputError);
  CHECK_THROWS_AS(reliability(Connection{make_network(2, {}), 0, {2}}), InputError);
  CHECK_THROWS_AS(reliability(Connection{make_network(1, {})}, by("abacus")), InputError);
  CHECK(reliability(Connection{make_network(1, {})}) == Polynomial{1});
  CHECK(reliability(Connection{make_network(1, {{0, 0}})}) == Polynomial{1});
  CHECK(reliability(Connection{make_network(2, {{0, 1}, {1, 0}, {1, 1}})}) == Polynomial{1, 0, -1});
  CHECK(reliability(Connection{make_network(2, {}), 1, {1}}) == Polynomial{1});
}

TEST_CASE("terminals that are not connected give 0, and a note that names them") {
  std::string notes;
  const Options options{.note = [&](std::string_view message) { notes += message; }};
  CHECK(reliability(Connection{make_network(4, {{0, 1}, {2, 3}}), 0, {1, 3}}, options).is_zero());
  CHECK(notes.find("from node 1 to node 4") != std::string::npos);
}

TEST_CASE("every engine agrees with the enumeration of all states") {
  Random random(1);
  for (unsigned trial = 0; trial < 400; ++trial) {
    const Node nodes = between(random, 1, 7);
    const bool directed = trial % 3 == 0;
    const Connection connection = trial % 2 == 0
                                      ? random_connection(random, nodes, between(random, 0, 13), directed)
                                      : knotted(random, nodes, between(random, 0, 14 - nodes), directed);
    CAPTURE(connection);
    const Polynomial expected = enumerated_reliability(connection);
    CHECK(reliability(connection) == expected);
    for (const std::string& engine : engine_names(connection)) {
      CAPTURE(engine);
      CHECK(reliability(connection, by(engine)) == expected);
    }
  }
}

TEST_CASE("the engines agree on larger networks") {
  Random random(2);
  for (unsigned trial = 0; trial < 36; ++trial) {
    const bool directed = trial % 3 == 0;
    const Node nodes = between(random, 8, directed ? 9 : 14);
    const Connection connection =
        knotted(random, nodes, between(random, nodes, directed ? 16 : 22), directed);
    CAPTURE(connection);
    const Polynomial expected = reliability(connection, by(directed ? "twins" : "subsets"));
    CHECK(reliability(connection, by("elimination")) == expected);
    if (!directed) CHECK(reliability(connection, by("colourings")) == expected);
  }
  for (const char* name : {"complete:9", "bipartite:4,7"}) {
    for (const std::vector<Node>& targets : {std::vector<Node>{}, {5}, {1, 7, 8}}) {
      const Connection connection{named_network(name), 0, targets};
      CHECK(reliability(connection, by("twins")) == reliability(connection, by("subsets")));
    }
  }
}

TEST_CASE("the tiny engine holds up to its limits") {
  Random random(9);
  for (unsigned trial = 0; trial < 12; ++trial) {
    Connection connection = random_connection(random, 10, trial % 2 == 0 ? 55 : between(random, 20, 54));
    if (trial < 2) connection.network = named_network("complete:10");
    CAPTURE(connection);
    CHECK(reliability(connection, by("tiny")) == reliability(connection, by("subsets")));
  }
  CHECK(estimate(Connection{named_network("complete:10")}).engine == "tiny");
  CHECK_THROWS_AS(reliability(Connection{named_network("cycle:11")}, by("tiny")), InputError);
}

TEST_CASE("long and narrow networks, multiplied out, agree with their values") {
  Random random(7);
  Network tangled = named_network("ladder:900");
  for (unsigned i = 0; i < 50; ++i) tangled.edges.push_back(tangled.edges[between(random, 0, 2000)]);
  for (const Connection& connection :
       {Connection{tangled}, Connection{named_network("cycle:2500"), 0, {1000}}}) {
    CHECK(estimate(connection).method.ends_with("on whole polynomials"));
    const Rational q(1, 7);
    const std::vector<Failures> cases(1, Failures(connection.network.edges.size(), q));
    CHECK(reliability(connection)(q) == reliability_at(connection, cases)[0]);
  }
}

TEST_CASE("deletion and contraction") {
  Random random(3);
  for (unsigned trial = 0; trial < 20; ++trial) {
    const Node nodes = between(random, 15, 30);
    Connection deleted = knotted(random, nodes, nodes * 2 / 3);
    CAPTURE(deleted);
    Connection whole = deleted;
    const Node kept = between(random, 0, nodes - 2);
    whole.network.edges.push_back({kept, nodes - 1});
    Connection contracted = deleted;
    const auto merge = [&](Node& node) { node = node == nodes - 1 ? kept : node; };
    contracted.network.nodes.pop_back();
    merge(contracted.source);
    std::ranges::for_each(contracted.targets, merge);
    for (Edge& edge : contracted.network.edges) {
      merge(edge.from);
      merge(edge.to);
    }
    CHECK(reliability(whole) ==
          Polynomial{0, 1} * reliability(deleted) + Polynomial{1, -1} * reliability(contracted));
  }
}

TEST_CASE("the lowest term in p is Kirchhoff's count of spanning trees, which bounds the H-vector") {
  Random random(4);
  std::vector<Network> networks{named_network("grid:7x9"), named_network("complete:30"),
                                named_network("wheel:300")};
  for (unsigned trial = 0; trial < 10; ++trial) networks.push_back(knotted(random, 60, 22).network);
  for (const Network& network : networks) {
    const Polynomial rel = reliability(Connection{network});
    const Integer trees = spanning_trees(network);
    CHECK(rel.reflected()[network.nodes.size() - 1] == trees);
    Polynomial h;
    fmpz_poly_div(h.flint(), rel.flint(), Polynomial{1, -1}.pow(network.nodes.size() - 1).flint());
    for (const double seconds : {0.0, 1e-3, 1.0}) {
      const Bits bits = h_vector_bits(whole({network}).graph, seconds);
      REQUIRE(static_cast<long>(bits.size()) == h.degree() + 1);
      for (std::size_t i = 0; i < bits.size(); ++i) CHECK(bit_length(h[i]) <= bits[i]);
    }
  }
}

TEST_CASE("the bounds on binomials hold, and waste at most a bit") {
  for (const std::size_t m : {0, 1, 2, 7, 64, 501}) {
    const Bits bits = binomial_bits(m);
    for (std::size_t i = 0; i <= m; ++i) CHECK(bits[i] - bit_length(binomial(m, i)) <= 1);
  }
}

TEST_CASE("the numbering of nodes and edges does not matter") {
  Random random(5);
  for (unsigned trial = 0; trial < 15; ++trial) {
    const Connection connection = knotted(random, 24, 14, trial % 3 == 0);
    std::vector<Node> number(24);
    std::iota(number.begin(), number.end(), Node{0});
    std::shuffle(number.begin(), number.end(), random);
    Connection shuffled = connection;
    shuffled.source = number[shuffled.source];
    for (Node& target : shuffled.targets) target = number[target];
    for (Edge& edge : shuffled.network.edges) edge = {number[edge.from], number[edge.to]};
    std::shuffle(shuffled.network.edges.begin(), shuffled.network.edges.end(), random);
    CHECK(reliability(shuffled) == reliability(connection));
  }
}

TEST_CASE("arcs both ways act as edges, also where the reductions cannot see it") {
  Random random(6);
  for (const std::vector<Node>& targets : {std::vector<Node>{}, {15}, {3, 10}}) {
    const Connection undirected{named_network("grid:4x4"), 0, targets};
    Connection directed = undirected;
    directed.network.directed = true;
    for (const Edge edge : undirected.network.edges) directed.network.edges.push_back({edge.to, edge.from});
    CHECK(reliability(directed) == reliability(undirected));
    // A second case with unequal arcs keeps the network directed for the first case too.
    const Failures q = random_failures(random, undirected.network.edges.size());
    std::vector cases{q, random_failures(random, 2 * q.size())};
    cases[0].insert(cases[0].end(), q.begin(), q.end());
    CHECK(reliability_at(directed, cases)[0] == reliability_at(undirected, std::array{q})[0]);
  }
}

TEST_CASE("arcs both ways act as edges beside arcs that have no reverse") {
  Random random(7);
  for (unsigned trial = 0; trial < 150; ++trial) {
    Connection connection = random_connection(random, between(random, 3, 6), between(random, 5, 8), true);
    Failures q = random_failures(random, connection.network.edges.size());
    for (std::size_t e = 0; e < 5; ++e) {
      connection.network.edges.push_back({connection.network.edges[e].to, connection.network.edges[e].from});
      q.push_back(e == 0 ? Rational(1, 7) : q[e]);
    }
    CAPTURE(connection);
    CHECK(reliability(connection, {.engine = "elimination"}) == enumerated_reliability(connection));
    CHECK(reliability_at(connection, std::array{q}, {.engine = "elimination"})[0] ==
          enumerated_reliability(connection, q));
  }
  Network dense = named_network("complete:5");
  dense.directed = true;
  for (std::size_t e = 4; e < 9; ++e) dense.edges.push_back({dense.edges[e].to, dense.edges[e].from});
  for (const Connection& connection : {Connection{dense}, Connection{dense, 0, {2, 3}}})
    CHECK(reliability(connection, {.engine = "induced"}) == enumerated_reliability(connection));
}

TEST_CASE("each instruction set, thread count and memory limit gives the same integers") {
  const Connection grid{named_network("grid:5x6"), 0, {29}};
  const Connection dense{named_network("complete:8")};
  const Polynomial grid_rel = reliability(grid, by("colourings"));
  const Polynomial dense_rel = reliability(dense, by("twins"));
  for (std::int64_t rest = hwy::SupportedTargets(); rest != 0; rest &= rest - 1) {
    const std::int64_t target = rest & -rest;
    CAPTURE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    for (const unsigned threads : {1, 3}) {
      CHECK(reliability(grid, {.threads = threads, .engine = "elimination"}) == grid_rel);
      CHECK(reliability(grid, {.threads = threads, .engine = "planar"}) == grid_rel);
      CHECK(reliability(dense, {.threads = threads, .engine = "subsets"}) == dense_rel);
    }
  }
  hwy::SetSupportedTargetsForTest(0);

  const Connection clique{named_network("complete:14")};
  const Options narrow{.max_memory = 14'600'000, .engine = "subsets"};
  CHECK(estimate(clique, narrow).bytes < estimate(clique, by("subsets")).bytes);
  CHECK(reliability(clique, narrow) == reliability(clique, by("twins")));
}

TEST_CASE("a job past its limits is refused, and a cancelled one stops") {
  const Connection huge{named_network("grid:40x40")};
  CHECK_FALSE(estimate(huge).fits);
  CHECK_THROWS_AS(reliability(huge), LimitError);
  const Connection grid{named_network("grid:9x9")};
  CHECK_THROWS_AS(reliability(grid, {.max_memory = 1'000'000}), LimitError);
  CHECK_THROWS_AS(reliability(grid, {.deadline = std::chrono::steady_clock::now()}), LimitError);
  bool evaluating = false;
  const Options cancelling{.progress = [&](std::string_view stage,
                                           double done) { evaluating = stage == "evaluating" && done > 0.2; },
                           .cancelled = [&] { return evaluating; }};
  CHECK_THROWS_AS(reliability(grid, cancelling), Cancelled);
}

TEST_CASE("the progress of a job of several blocks and stages never goes back, and ends only with the job") {
  Network network = named_network("torus:4x5");
  const Network other = named_network("grid:6x7");
  for (const auto [from, to] : other.edges) network.edges.push_back({from + 19, to + 19});
  std::vector<double> reports;
  reliability(Connection{make_network(19 + 42, network.edges)},
              {.job_progress = [&](double done) { reports.push_back(done); }});
  REQUIRE(reports.size() > 4);
  CHECK(std::ranges::adjacent_find(reports, [](double a, double b) { return b < a - 1e-9; }) ==
        reports.end());
  CHECK(reports.back() > 0.9);
  CHECK(reports[reports.size() / 2] < reports.back());
}
