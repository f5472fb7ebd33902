// The chain sum over the lattice modulo twins: nodes that every other node sees alike. A set M of nodes
// matters only by how many of each class it takes, and with ⟨L, M⟩ the arcs from L into the rest of M,
//
//   R(M) = 1 − Σ over L ⊂ M of R(L) · q^|⟨L, M⟩|,     where L holds the source and misses a target,
//
// is Λ(⟨M⟩) / q^|⟨M⟩|, and R(all nodes) is Rel (Gilbert 1959 for complete graphs, Buzacott 1980).
// Polynomial time for a fixed number of classes, and for every measure. The edges are equally reliable.
#include "engines/twins/twins.hpp"

#include "engines/engine.hpp"
#include "engines/twins/quotient.hpp"
#include "engines/twins/tutte.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace relpoly {
namespace {

using Counts = Quotient::Counts;

Polynomial reliability_of(const Quotient& quotient, const Options& options) {
  std::vector<Polynomial> r(static_cast<std::size_t>(quotient.sets()));
  Progress progress(options, "summing", quotient.nested_pairs());
  quotient.for_each_subset(quotient.sizes, [&](std::size_t number, const Counts& set, const Integer& /*ways*/,
                                               std::size_t /*cut*/) {
    if (quotient.misses_a_target(set) || set == quotient.sizes)
      r[number] = Polynomial{1} - quotient.below(set, [&](std::size_t part) { return &r[part]; }, options);
    progress.advance(std::accumulate(set.begin() + 1, set.end(), 1.0,
                                     [](double n, std::size_t k) { return n * static_cast<double>(k + 1); }));
  });
  return r.back();
}

std::vector<Polynomial> cut_sums_of(const Quotient& quotient, std::size_t order, const Options& options) {
  const Polynomial one{1};
  std::vector<Polynomial> chains; // R(M), for the chains of one length only
  const auto shorter = [&](std::size_t part) { return chains.empty() ? &one : &chains[part]; };
  std::vector<Polynomial> sums;
  Progress progress(options, "summing", static_cast<double>(order - 1) * quotient.sets());
  for (Polynomial bound = one;;) {
    const Polynomial term = quotient.below(quotient.sizes, shorter, options);
    sums.push_back(sums.size() % 2 == 0 ? bound -= term : bound += term);
    if (sums.size() == order) return sums;
    std::vector<Polynomial> longer(static_cast<std::size_t>(quotient.sets()));
    quotient.for_each_subset(quotient.sizes, [&](std::size_t number, const Counts& set,
                                                 const Integer& /*ways*/, std::size_t /*cut*/) {
      if (quotient.misses_a_target(set)) longer[number] = quotient.below(set, shorter, options);
      progress.advance(1);
    });
    chains = std::move(longer);
  }
}

std::vector<Polynomial> cuts_by_size_of(const Quotient& quotient, std::size_t nodes, const Options& options) {
  std::vector<std::map<std::size_t, Integer>> counts(nodes + 1);
  std::size_t visits = 0;
  quotient.for_each_subset(
      quotient.sizes, [&](std::size_t /*number*/, const Counts& set, const Integer& ways, std::size_t cut) {
        if (++visits % 4096 == 0) poll(options);
        const std::size_t size = std::reduce(set.begin(), set.end());
        counts[size][cut] += ways;
        counts[nodes - size][cut] += ways; // the complements, which miss the source
      });
  std::vector<Polynomial> sums(nodes + 1);
  for (std::size_t size = 0; size <= nodes; ++size)
    for (const auto& [cut, ways] : counts[size])
      fmpz_poly_set_coeff_fmpz(sums[size].flint(), static_cast<slong>(cut), Fmpz(ways));
  return sums;
}

/// Edges of one orbit are equally important: (Rel − Rel without one) / p. The slopes of all edges sum to that
/// of Rel, which spares the last orbit. So `rel` has Rel without an edge of each other orbit, and then Rel.
Answer gradient_of(const Piece& piece, std::span<const Counts> orbits, std::span<const Polynomial> rel,
                   const Rational& q) {
  Answer answer{.values = {rel.back()(q)}};
  Polynomial slope;
  fmpz_poly_derivative(slope.flint(), rel.back().flint());
  Rational rest = -slope(q);
  for (std::size_t i = 0; i < orbits.size(); ++i) {
    fmpz_poly_div(slope.flint(), (rel.back() - rel[i]).flint(), Polynomial{1, -1}.flint());
    const Rational each = i + 1 < orbits.size() ? slope(q) : rest / orbits[i].size();
    rest -= each * orbits[i].size();
    for (const std::size_t e : orbits[i]) answer.slopes.emplace_back(piece.components[e], each);
  }
  return answer;
}

/// With `rounds` sweeps over all nested pairs of sets, and one over the sets alone.
void add_cost(Estimate& estimate, const Quotient& quotient, const Graph& graph, std::size_t rounds) {
  constexpr double seconds_a_set = 6e-8;
  constexpr double seconds_a_pair_of_classes = 1e-9;
  constexpr double seconds_a_word = 6e-9;
  constexpr double seconds_a_long_integer = 3e-8;
  constexpr double seconds_a_bit = 5e-11;
  const auto classes = static_cast<double>(quotient.sizes.size());
  const auto edges = static_cast<double>(graph.edges.size());
  const double bits = graph.nodes * std::log2(graph.nodes) / 2;
  const double visit = seconds_a_set + seconds_a_pair_of_classes * classes * classes;
  const double coefficient = bits < 60 ? seconds_a_word : seconds_a_long_integer + seconds_a_bit * bits;
  const double bytes_a_set = 48 + edges / 3 * (bits < 60 ? 8 : 40 + bits / 8);
  estimate.seconds += quotient.sets() * visit + static_cast<double>(rounds) * quotient.nested_pairs() *
                                                    (visit + coefficient * edges / (classes > 2 ? 8 : 6));
  estimate.bytes =
      std::max(estimate.bytes, program_bytes + (rounds == 0 ? 0 : 2 * quotient.sets() * bytes_a_set));
}

class Twins final : public Engine {
public:
  Twins() : Engine("twins", "complete and complete multipartite networks, with one q for all") {}

  Offer propose(const Instance& instance, const Effort& /*effort*/,
                const Options& /*options*/) const override {
    constexpr std::size_t most_orbits = 40;
    constexpr std::size_t products_a_node = 6; // each counted in sums
    constexpr std::string_view too_many = "the lattice of cuts modulo twins, with too many classes of nodes";
    const auto* piece = std::get_if<Piece>(&instance.problem);
    if (piece == nullptr) return {};
    const auto* chains = instance.asks<ChainSums>();
    const auto* gradient = instance.asks<RelGradient>();
    std::size_t rounds = 1;
    if (chains != nullptr && chains->q == nullptr)
      rounds = chains->order - 1;
    else if (instance.asks<CutsBySize>() != nullptr)
      rounds = 0;
    else if (instance.asks<Tutte>() != nullptr) // a product of polynomials, for each number of clusters
      rounds = products_a_node * piece->graph.nodes;
    else if (gradient != nullptr ? !is_uniform(instance, *gradient->q) : !follows_from_polynomial(instance))
      return {};

    Quotients plan{.orbits = gradient != nullptr ? twin_orbits(piece->graph) : std::vector<Counts>(1)};
    if (plan.orbits.empty() || plan.orbits.size() > most_orbits) return beyond_reach(too_many);
    Estimate estimate;
    for (const Counts& orbit : plan.orbits) {
      Graph graph = piece->graph;
      if (&orbit != &plan.orbits.back())
        graph.edges.erase(graph.edges.begin() + static_cast<std::ptrdiff_t>(orbit.front()));
      std::optional<Quotient> quotient = quotient_of(graph);
      if (!quotient) return beyond_reach(too_many);
      add_cost(estimate, plan.quotients.emplace_back(*std::move(quotient)), graph, rounds);
    }
    if (instance.asks<Tutte>() != nullptr)
      estimate.bytes = program_bytes + (estimate.bytes - program_bytes) * piece->graph.nodes;
    estimate.method = fmt::format("the lattice of cuts modulo twins, with {} classes of nodes",
                                  plan.quotients.back().sizes.size());
    return {{{estimate, Rank::estimated, std::move(plan)}}};
  }

  Answer run(const Instance& instance, const Candidate& candidate, const Options& options) const override {
    const auto& piece = std::get<Piece>(instance.problem);
    const auto& [quotients, orbits] = std::any_cast<const Quotients&>(candidate.plan);
    if (const auto* chains = instance.asks<ChainSums>())
      return {cut_sums_of(quotients[0], chains->order, options)};
    if (instance.asks<CutsBySize>() != nullptr)
      return {cuts_by_size_of(quotients[0], piece.graph.nodes, options)};
    if (instance.asks<Tutte>() != nullptr) return {.multivariate = tutte_of(quotients[0], options)};
    std::vector<Polynomial> rel;
    rel.reserve(quotients.size());
    for (const Quotient& quotient : quotients) rel.push_back(reliability_of(quotient, options));
    if (const auto* gradient = instance.asks<RelGradient>())
      return gradient_of(piece, orbits, rel, (*gradient->q)[piece.components.front()]);
    return from_polynomial(instance, std::move(rel[0]), options);
  }

private:
  /// For a gradient, a graph for each orbit; otherwise one.
  struct Quotients {
    std::vector<Quotient> quotients;
    std::vector<Counts> orbits;
  };
};

} // namespace

const Engine& twins_engine() { return the<Twins>(); }

} // namespace relpoly
