// The planar engine against the enumeration of all states, and against the other engines.
#include "support/testing.hpp"

#include <relpoly/invariants.hpp>

#include "algebra/integers.hpp"
#include "arithmetic/rebuild.hpp"
#include "engine/solving.hpp"
#include "engines/planar/counts.hpp"
#include "engines/planar/drawing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

using namespace relpoly;
using namespace relpoly::testing;

namespace {

const Options by_planar{.engine = "planar"};
const Options by_partitions{.engine = "elimination"};

/// A cycle whose faces are split by random paths of one or two edges, under a random numbering. Its source
/// and its one target share a face.
Connection random_plane(Random& random, Node ring, unsigned splits) {
  Node nodes = ring;
  std::vector<Edge> edges;
  edges.reserve(ring + 2 * splits);
  std::vector faces(2, std::vector<Node>(ring));
  for (Node node = 0; node < ring; ++node) {
    edges.push_back({node, (node + 1) % ring});
    faces[0][node] = faces[1][node] = node;
  }
  const auto any_face = [&] {
    std::swap(faces.back(), faces[random() % faces.size()]);
    std::vector<Node> face = std::move(faces.back());
    faces.pop_back();
    std::ranges::rotate(face, face.begin() + between(random, 0, static_cast<Node>(face.size() - 1)));
    return std::pair{face, between(random, 1, static_cast<Node>(face.size() - 1))};
  };
  for (unsigned split = 0; split < splits; ++split) {
    const auto [face, far] = any_face();
    std::vector<Node> left(face.begin(), face.begin() + far + 1);
    std::vector<Node> right(face.begin() + far, face.end());
    right.push_back(face[0]);
    if (random() % 2 == 0) {
      edges.push_back({face[0], face[far]});
    } else {
      edges.insert(edges.end(), {{face[0], nodes}, {nodes, face[far]}});
      left.push_back(nodes);
      right.push_back(nodes++);
    }
    faces.insert(faces.end(), {left, right});
  }
  std::vector<Node> number(nodes);
  std::iota(number.begin(), number.end(), Node{0});
  std::shuffle(number.begin(), number.end(), random);
  for (Edge& edge : edges) edge = {number[edge.from], number[edge.to]};
  std::shuffle(edges.begin(), edges.end(), random);
  const auto [face, far] = any_face();
  return {make_network(nodes, edges), number[face[0]], {number[face[far]]}};
}

/// A grid with some edges removed and some squares crossed by a diagonal, which leaves the reductions little.
Network rough_grid(Random& random, Node side) {
  Network network = named_network("grid:" + std::to_string(side) + "x" + std::to_string(side));
  std::erase_if(network.edges, [&](Edge /*edge*/) { return random() % 12 == 0; });
  for (Node node = 0; node + side < side * side; ++node)
    if ((node + 1) % side != 0 && random() % 3 == 0) network.edges.push_back({node, node + side + 1});
  return network;
}

void choose_terminals(Random& random, Connection& connection, std::size_t most) {
  std::vector<Node> nodes(connection.network.nodes.size());
  std::iota(nodes.begin(), nodes.end(), Node{0});
  std::shuffle(nodes.begin(), nodes.end(), random);
  nodes.resize(std::min(most, nodes.size()));
  connection.source = nodes.front();
  connection.targets.assign(nodes.begin() + 1, nodes.end());
}

} // namespace

TEST_CASE("the planar engine agrees with the enumeration of all states") {
  Random random(41);
  for (unsigned trial = 0; trial < 200; ++trial) {
    Connection connection = random_plane(random, between(random, 2, 5), between(random, 0, 7));
    if (connection.network.edges.size() > 14) continue;
    if (trial % 2 == 0) connection.targets.clear();
    CAPTURE(connection);
    CHECK(reliability(connection, by_planar) == enumerated_reliability(connection));
    if (connection.network.edges.size() > 10 || trial % 2 == 1) continue;
    const Failures q = random_failures(random, connection.network.edges.size());
    CHECK(reliability_at(connection, std::array{q}, by_planar)[0] == enumerated_reliability(connection, q));
  }
}

TEST_CASE("the planar engine agrees with the others on every sum that it takes") {
  Random random(42);
  for (unsigned trial = 0; trial < 24; ++trial) {
    const Connection two = trial % 3 == 0
                               ? Connection{rough_grid(random, 5), 0, {between(random, 20, 24)}}
                               : random_plane(random, between(random, 6, 16), between(random, 10, 24));
    const Connection all{two.network};
    CAPTURE(two);
    CHECK(reliability(two, by_planar) == reliability(two, by_partitions));
    CHECK(reliability(all, by_planar) == reliability(all, by_partitions));
    CHECK(chromatic_polynomial(all.network, by_planar) == chromatic_polynomial(all.network, by_partitions));
    CHECK(cut_sums(all, 2, by_planar) == cut_sums(all, 2, {.engine = "colourings"}));
    Failures q(all.network.edges.size());
    for (Rational& x : q) x = fraction(between(random, 1, 20), 20);
    CHECK(reliability_at(two, std::array{q}, by_planar) == reliability_at(two, std::array{q}, by_partitions));
    std::ranges::replace(q, Rational(1), Rational(1, 21));
    for (const Connection& connection : {two, all})
      CHECK(importance(connection, q, by_planar) == importance(connection, q, by_partitions));
  }
  const Network dodecahedron = named_network("dodecahedron"); // a sphere, round which the noose turns
  CHECK(tutte_polynomial(dodecahedron, by_planar) == tutte_polynomial(dodecahedron, by_partitions));
}

TEST_CASE("the planar engine gives the importance also where a prime divides a weight") {
  const Connection wheel{named_network("wheel:5")};
  Failures q(8, Rational(1, 3));
  CHECK(importance(wheel, q, by_planar) == enumerated_importance(wheel, q));
  q[2] = fraction(1, nth_prime(0) + 1);
  CHECK(importance(wheel, q, by_planar) == enumerated_importance(wheel, q));
}

TEST_CASE("the planar engine takes terminals anywhere") {
  Random random(43);
  for (unsigned trial = 0; trial < 150; ++trial) {
    const bool small = trial < 110;
    Connection connection = small ? random_plane(random, between(random, 3, 5), between(random, 2, 6))
                            : trial % 2 == 0
                                ? Connection{rough_grid(random, between(random, 5, 7))}
                                : random_plane(random, between(random, 6, 16), between(random, 10, 30));
    if (small && connection.network.edges.size() > 14) continue;
    choose_terminals(random, connection, trial % 3 == 0 ? 2 : between(random, 3, 12));
    CAPTURE(connection);
    CHECK(reliability(connection, by_planar) ==
          (small ? enumerated_reliability(connection) : reliability(connection, by_partitions)));
    const std::array q{random_failures(random, connection.network.edges.size())};
    CHECK(reliability_at(connection, q, by_planar) == reliability_at(connection, q, by_partitions));
  }
}

TEST_CASE("a sweep may turn to whole polynomials after any step") {
  Random random(44);
  for (unsigned trial = 0; trial < 12; ++trial) {
    Connection connection{
        named_network(trial % 2 == 0 ? "grid:5x16" : "dodecahedron")}; // three digits, and one
    if (trial >= 2) choose_terminals(random, connection, 2 + trial / 7 * 3);
    if (trial == 2) connection = {connection.network, 0, {79}};
    CAPTURE(connection);
    const Instance instance{whole(connection), RelPolynomial{}};
    const Drawing drawing = whole_drawing(*formulate(instance, {})).value();
    const Sweep sweep = best_sweep(drawing.medial, drawing.last, 6, {}).value();
    const Polynomial expected = reliability(connection, by_partitions);
    CountsPlan plan(sweep, drawing.bundles, trial >= 2, {});
    for (const std::size_t steps : {std::size_t{1}, 1 + random() % sweep.steps.size(), sweep.steps.size()}) {
      plan.evaluated_steps = steps;
      CHECK(from_n_vector(plan.run(sweep, drawing.bundles, trial >= 2, {}), drawing.bundles.edges) ==
            expected);
    }
  }
}

TEST_CASE("the planar engine refuses what has no drawing") {
  CHECK_THROWS_AS(reliability(Connection{named_network("petersen")}, by_planar), InputError);
  CHECK_THROWS_AS(reliability(Connection{named_network("petersen"), 0, {2, 8}}, by_planar), InputError);
}

TEST_CASE("a cap takes each link pattern once, and a block feeds only later ones") {
  for (const auto& [strands, position] :
       {std::pair{4U, 3U}, {10U, 0U}, {10U, 3U}, {16U, 15U}, {26U, 2U}, {26U, 9U}, {26U, 20U}}) {
    const Shape shape{static_cast<std::uint8_t>(strands)};
    const Cap cap(shape, position, Cap::window_for(shape, position));
    const std::size_t catalan = binomial(strands, strands / 2).get_ui() / (strands / 2 + 1);
    CHECK((cap.blocks().size() > 1) == (strands == 26));
    std::vector<char> taken(catalan);
    std::size_t logged = 0;
    std::size_t early = 0;
    const auto take = [&](const Cap::Cells& cells) {
      for (const Cap::Move move : cap.moves(cells)) ++taken.at(cells.start + move.from);
    };
    for (const Cap::Block& block : cap.blocks()) {
      for (const Cap::Row& row : block.rows) {
        take(row.loops);
        for (const Cap::Cells& cells : cap.sources(row)) {
          if (!cells.logged)
            take(cells);
          else if (cells.start + cells.moves > block.log_start)
            ++early;
          else
            logged += cells.moves;
        }
      }
      std::ranges::for_each(block.exports, take);
    }
    CHECK(std::ranges::count(taken, 1) == static_cast<long>(catalan));
    CHECK((early == 0 && logged == cap.log_cells()));
  }
}

TEST_CASE("a table in blocks gives the same sum, also in a pass that cannot divide") {
  const Connection grid{named_network("grid:13x13")};
  const std::array q{Failures(312, Rational(1, 2))};
  const Strategy strategy = strategy_for({whole(grid), RelValues{q}}, by_planar);
  const Candidate& candidate = strategy.candidate.value();
  REQUIRE(candidate.states > 400'000);
  const std::unique_ptr<Kernel> kernel = kernel_of(strategy);
  if (candidate.cost.lanes < 2) return; // a processor without vectors has no second lane
  const Memory memory = allocate_lanes(2 * kernel->cells());
  const Integer working_states(
      "21346243775788225986387415231887386112005327951832638784378786076455843225450107675559"); // from TdZdd
  const nmod_t modulus = make_modulus(nth_prime(0));
  for (const Residue other_fails : {1, 0}) { // the second lane decides whether the pass divides
    std::vector<Lane> lanes{{modulus, 0, {{1, 1}}}, {modulus, 0, {{other_fails, 1}}}};
    kernel->run(lanes, memory.get(), [](double /*part*/) {});
    CHECK(lanes[0].results.at(0) == residue(working_states, modulus));
    if (other_fails == 0) CHECK(lanes[1].results.at(0) == 1);
  }
}
