#include "query/formulation.hpp"

#include "algebra/fmpz.hpp"
#include "algebra/integers.hpp"
#include "algebra/product.hpp"
#include "arithmetic/rebuild.hpp"
#include "graph/sum_text.hpp"
#include "query/enclosure.hpp"
#include "runtime/checkpoint.hpp"
#include "runtime/control.hpp"

#include <algorithm>
#include <set>

namespace relpoly {
namespace {

using Kind = StateSum::Kind;

Point point_of(const Failures& q, const Piece& piece, unsigned parameter, std::size_t further_bits = 0) {
  Point point{parameter};
  std::vector<Integer> denominators;
  for (const Component e : piece.components) {
    point.weights.push_back({q[e].get_num(), q[e].get_den() - q[e].get_num()});
    denominators.push_back(q[e].get_den());
  }
  point.scale = product(std::move(denominators), Integer(1));
  point.bits = bit_length(point.scale) + further_bits;
  return point;
}

StateSum potts_sum(Graph graph, unsigned colours = 0) {
  graph.forget_terminals();
  return {Kind::potts, std::move(graph), colours};
}

/// The formulation of each query on a piece.
struct Formulator {
  using Result = std::shared_ptr<Formulation>;

  static Result of(StateSum sum, std::vector<Substitution> substitutions, std::vector<Point> points = {}) {
    return std::make_shared<Formulation>(std::move(sum), std::move(substitutions), std::move(points));
  }

  /// All-terminal Rel is p^(nodes − 1) · H(q), and H has few and small coefficients. For other terminals, the
  /// sum counts the working states by their number of working edges.
  Result operator()(RelPolynomial /*query*/) const {
    // The same holds of arborescences. With edges that weigh (1, x − 1), the sum is (x − 1)^(nodes − 1) times
    // H reversed.
    if (graph.directed && graph.spanning())
      return of(reliability_sum(graph),
                {{{{1}, {1}, {-1, 1}}, reversed_arborescence_bits(graph), graph.nodes - 1}});
    return of(reliability_sum(graph),
              {graph.all_terminal()
                   ? Substitution{{{}, {0, 1}, {1, -1}}, h_vector_bits(graph, 0), graph.nodes - 1}
                   : Substitution{{{1}, {1}, {0, 1}},
                                  graph.is_plain() ? n_vector_bits(graph) : binomial_bits(edges)}});
  }

  Result operator()(RelSeries /*query*/) const { return (*this)(RelPolynomial{}); }

  Result operator()(const RelEnclosure& query) const {
    StateSum sum = reliability_sum(graph);
    sum.distinct = true;
    sum.gradient = query.gradient;
    for (const Component e : piece.components) {
      sum.invertible = sum.invertible && (*query.q)[e] != 0;
      sum.invertible_works = sum.invertible_works && (*query.q)[e] != 1;
    }
    Result formulation = of(std::move(sum), {});
    formulation->bits = query.best->bits_for(query.digits);
    return formulation;
  }

  /// Each node has a side in each cutset. And each cutset is a subset of the union, with at most m − n + 2
  /// edges.
  Result operator()(const BondSums& query) const {
    const StateSum sum{query.nested ? Kind::nested_bonds : Kind::bonds, graph, query.cutsets};
    const std::size_t tuples =
        power_bits(query.nested ? query.cutsets + 1 : 1U << query.cutsets, graph.nodes - 2);
    if (query.q != nullptr) return of(sum, {}, {point_of(*query.q, piece, 1, tuples)});
    Bits bits = binomial_bits(edges);
    bits.resize(std::min(edges, query.cutsets * (edges + 2 - graph.nodes)) + 1);
    for (std::size_t k = 0; k < bits.size(); ++k)
      bits[k] = std::min(tuples, bits[k] + (query.cutsets > 1 ? query.cutsets * k : 0));
    return of(sum, {{{{1}, {0, 1}, {1, -1}}, bits}});
  }

  Result operator()(const RelValues& query) const {
    constexpr Node most_nodes_for_subsets = 31;
    StateSum sum = reliability_sum(graph);
    std::vector<Point> points;
    std::size_t evaluations = 0;
    bool has_zero = false;
    for (const Failures& q : query.cases) {
      poll(options);
      evaluations += primes_for(points.emplace_back(point_of(q, piece, reliability_parameter(sum))).bits) + 1;
      has_zero = has_zero || q[piece.components.front()] == 0;
    }
    // The whole polynomial may take fewer evaluations than a long list of values. And it serves q = 0,
    // by which the subset engine cannot divide.
    const std::size_t degree = graph.spanning() ? edges + 1 - graph.nodes : edges;
    if (((has_zero && graph.nodes <= most_nodes_for_subsets) || evaluations > degree * primes_for(edges)) &&
        follows_from_polynomial(instance))
      return (*this)(RelPolynomial{});
    return of(std::move(sum), {}, std::move(points));
  }

  Result operator()(const RelGradient& query) const {
    StateSum sum = reliability_sum(graph);
    sum.distinct = sum.gradient = true;
    std::vector points{point_of(*query.q, piece, reliability_parameter(sum))};
    return of(std::move(sum), {}, std::move(points));
  }

  Result operator()(const RelToEach& query) const {
    StateSum sum{Kind::each_target, graph};
    sum.graph.is_target.assign(graph.nodes, false);
    if (query.cases.empty()) return of(std::move(sum), {{{{1}, {1}, {0, 1}}, binomial_bits(edges)}});
    std::vector<Point> points;
    for (const Failures& q : query.cases) points.push_back(point_of(q, piece, 1));
    return of(std::move(sum), {}, std::move(points));
  }

  /// By type, the counts of the working states are packed into one polynomial (Kronecker).
  Result operator()(const RelMultivariate& query) const {
    StateSum sum = reliability_sum(graph);
    sum.distinct = true;
    if (query.types.empty()) return of(std::move(sum), {});
    const TypeCounts counts = counts_of(query, piece);
    Substitution packed{{{reliability_parameter(sum)}, {1}, {0, 1}}};
    for (std::size_t place = 0; place < counts.size(); ++place)
      packed.bits.push_back(bit_length(counts.states(place)));
    for (const Component e : piece.components) packed.exponents.push_back(counts.stride(query.types[e]));
    return of(std::move(sum), {std::move(packed)});
  }

  Result operator()(const PottsSums& query) const {
    std::vector<Substitution> substitutions;
    std::vector<Point> points;
    for (unsigned i = 2; i <= query.order + 1; ++i) {
      if (query.q != nullptr)
        points.push_back(point_of(*query.q, piece, i, power_bits(i, graph.nodes)));
      else
        substitutions.push_back({{{i}, {0, 1}, {1, -1}}, colouring_bits(graph, i)});
    }
    return of(potts_sum(graph, query.order + 1), std::move(substitutions), std::move(points));
  }

  Result operator()(const LevelSums& query) const {
    const StateSum sum{Kind::levels, graph, query.top + 1};
    const std::size_t maps = power_bits(sum.colours, graph.nodes);
    if (query.q != nullptr)
      return of(sum, {}, {point_of(*query.q, piece, 1, maps), point_of(*query.q, piece, 0, maps)});
    const Bits bits(edges + 1, maps);
    return of(sum, {{{{1}, {0, 1}, {1, -1}}, bits}, {{{}, {0, 1}, {1, -1}}, bits}});
  }

  /// By inclusion–exclusion over the monochromatic edges, P(x) / x is the Potts sum with weights (1, −1).
  /// Whitney's theorem makes its coefficient of xⁱ a count of sets of nodes − 1 − i edges.
  Result operator()(Chromatic /*query*/) const {
    Bits bits = binomial_bits(edges);
    bits.resize(graph.nodes);
    std::ranges::reverse(bits);
    return of(potts_sum(graph), {{{{0, 1}, {1}, {-1}}, bits}});
  }

  /// With Q = ab and edges that weigh (1, b), the Potts sum is b^(n − 1) · T(a + 1, b + 1), Whitney's rank
  /// polynomial, whose coefficient of aⁱbʲ counts sets of n − 1 − i + j edges. Here a = −t and b = −tⁿ.
  Result operator()(Tutte /*query*/) const {
    const std::size_t n = graph.nodes;
    require_room("the Tutte polynomial", n * (edges + 2 - n));
    const Bits binomials = binomial_bits(edges);
    Bits bits;
    for (std::size_t j = 0; j < edges + 2 - n; ++j)
      for (std::size_t i = 0; i < n; ++i) bits.push_back(binomials[n - 1 - i + j]);
    return of(potts_sum(graph),
              {{{Polynomial::monomial(1, n + 1), {1}, Polynomial::monomial(-1, n)}, bits, n - 1}});
  }

  /// Two levels, with every node on the upper one weighing q^(edges + 1).
  Result operator()(CutsBySize /*query*/) const {
    require_room("the input-output weight distribution", graph.nodes * (edges + 1));
    Bits bits;
    for (const std::size_t sets : binomial_bits(nodes_with_an_edge(graph)))
      bits.insert(bits.end(), edges + 1, sets);
    return of({Kind::levels, {graph.nodes, graph.edges, false, no_node, std::vector(graph.nodes, true)}, 2},
              {{{Polynomial::monomial(1, edges + 1), {0, 1}, {1, -1}}, bits}});
  }

  template <class Other>
  Result operator()(const Other& /*query*/) const {
    return nullptr;
  }

  void require_room(std::string_view job, std::size_t coefficients) const {
    constexpr double bytes_a_coefficient = 100;
    require_fit(options, job, bytes_a_coefficient * static_cast<double>(coefficients), 0,
                "try a smaller or sparser network");
  }

  const Instance& instance;
  const Options& options;
  const Piece& piece;
  const Graph& graph = piece.graph;
  std::size_t edges = piece.components.size(); ///< With the nodes, where those fail.
};

} // namespace

Formulation::Formulation(StateSum state_sum, std::vector<Substitution> polynomials,
                         std::vector<Point> integers)
    : sum(std::move(state_sum)), substitutions(std::move(polynomials)), points(std::move(integers)) {
  low_degree =
      results_of(sum) == 1 &&
      (substitutions.empty() ? !points.empty()
                             : substitutions.front().inputs.parameter.degree() <= 1 && !sum.distinct);
  for (const Point& point : points) {
    for (const Point::Weight& weight : point.weights) {
      sum.distinct = sum.distinct || weight != point.weights.front();
      sum.invertible = sum.invertible && weight.fails != 0;
      sum.invertible_works = sum.invertible_works && weight.works != 0;
    }
  }
  if (!sum.distinct)
    for (Point& point : points) point.weights.resize(1);
  count_evaluations();
}

void Formulation::count_evaluations() {
  constexpr double seconds_a_prime = 2e-5;
  constexpr double seconds_a_residue = 5e-8;
  const auto results = static_cast<double>(results_of(sum));
  evaluations = rebuilding_seconds = rebuilding_bytes = 0;
  for (const Substitution& substitution : substitutions) {
    const Interpolation interpolation(substitution.bits, true);
    evaluations += static_cast<double>(interpolation.size());
    rebuilding_seconds += results * interpolation.seconds();
    rebuilding_bytes += results * interpolation.bytes();
  }
  const auto edges = static_cast<double>(sum.graph.components());
  for (const Point& point : points) {
    const auto primes = static_cast<double>(primes_for(point.bits) + 1);
    evaluations += primes;
    rebuilding_seconds +=
        primes * (seconds_a_prime + seconds_a_residue * edges + lifting_seconds_a_prime * primes * results);
    rebuilding_bytes += primes * (50 + 16 * results);
  }
}

std::shared_ptr<const Core> Formulation::core_with(const std::vector<bool>& pinned) const {
  for (const auto& [nodes, core] : cores_)
    if (nodes == pinned) return core;
  return cores_.emplace_back(pinned, std::make_shared<const Core>(sum.graph, pinned)).second;
}

void Formulation::sharpen(double seconds) {
  if (sum.kind != Kind::connected || substitutions.empty() || sum.distinct) return;
  substitutions.front().bits = h_vector_bits(sum.graph, seconds);
  count_evaluations();
}

TypeCounts counts_of(const RelMultivariate& query, const Piece& piece) {
  std::vector<std::size_t> sizes(query.variables);
  for (const Component e : piece.components) ++sizes[query.types[e]];
  return TypeCounts(std::move(sizes));
}

std::size_t nodes_with_an_edge(const Graph& graph) {
  std::set<Node> ends;
  for (const auto [from, to] : graph.edges) ends.insert({from, to});
  return ends.size();
}

std::size_t results_of(const StateSum& sum) {
  return sum.gradient ? 2 * sum.graph.components() : sum.kind == Kind::each_target ? sum.graph.nodes - 1 : 1;
}

std::shared_ptr<Formulation> formulate(const Instance& instance, const Options& options) {
  if (!std::holds_alternative<Piece>(instance.problem)) return nullptr;
  const auto& piece = std::get<Piece>(instance.problem);
  const auto* values = instance.asks<RelValues>();
  // A checkpoint that has begun on single arcs goes on with them.
  const bool pairs = piece.graph.directed && piece.graph.is_plain() &&
                     (values != nullptr || follows_from_polynomial(instance)) &&
                     !(options.checkpoint && options.checkpoint->has(sum_text(reliability_sum(piece.graph))));
  if (!pairs) return std::visit(Formulator{instance, options, piece}, instance.query);
  const Piece paired =
      with_paired_arcs(piece, values != nullptr ? values->cases : std::span<const Failures>());
  return std::visit(Formulator{instance, options, paired}, instance.query);
}

StateSum reliability_sum(const Graph& graph) {
  StateSum sum{graph.all_terminal() ? Kind::connected : Kind::terminals, graph};
  if (sum.kind == Kind::connected) sum.graph.forget_terminals();
  return sum;
}

unsigned reliability_parameter(const StateSum& sum) { return sum.kind == Kind::connected ? 0 : 1; }

Polynomial from_n_vector(Polynomial n, std::size_t m) {
  fmpz_poly_taylor_shift(n.flint(), n.flint(), Fmpz(-1));
  fmpz_poly_reverse(n.flint(), n.flint(), static_cast<slong>(m + 1));
  return n;
}

} // namespace relpoly
