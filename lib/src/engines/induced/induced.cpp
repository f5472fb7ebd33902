// Dense networks that are directed, or whose nodes fail. Time 3ⁿ and memory 2ⁿ a point.
//
// With q(A, B) the chance that no edge leads from A to B, the chance R(S) that a root reaches all of a set S
// within it follows from 1 = Σ R(U) · q(U, S ∖ U), over the subsets U that hold the root. For strong
// connectivity, by inclusion–exclusion over the strong components that no arc enters,
//
//   1 = Σ η(T) · q(S ∖ T, T),      R(S) = η(S) + Σ R(U) · η(S ∖ U) · q(U, S ∖ U) · q(S ∖ U, U),
//
// over the non-empty T, and the proper subsets U that hold the lowest node. Rel is a sum of R(S) over the
// survivors, or the nodes that the source reaches.
#include "engines/induced/induced.hpp"

#include "engines/sum_engine.hpp"

#include <fmt/format.h>

#include <bit>

namespace relpoly {
namespace {

/// The tables with an entry for each set.
constexpr std::size_t induced_tables = 6;

class InducedSums {
public:
  InducedSums(const Graph& graph, const Lane& lane)
      : graph_(graph), modulus_(lane.modulus), sets_(std::size_t{1} << graph.nodes), fails_(graph.nodes, 0),
        apart_(graph.nodes, std::vector<Residue>(graph.nodes, 1)), inverse_inside_(sets_, 1), joined_(sets_),
        eta_(sets_), subsets_(sets_), closed_(sets_, 1) {
    const auto failure = [&](std::size_t component) {
      const auto [fails, works] = lane.weights[lane.weights.size() == 1 ? 0 : component];
      const Residue all = nmod_add(fails, works, modulus_);
      scale_ = times(scale_, all);
      return nmod_div(fails, all, modulus_);
    };
    for (std::size_t e = 0; e < graph.edges.size(); ++e) {
      const auto [from, to] = graph.edges[e];
      const Residue fails = failure(e);
      apart_[to][from] = times(apart_[to][from], fails);
      if (!graph.directed || e < graph.two_way) apart_[from][to] = times(apart_[from][to], fails);
    }
    for (Node node = 0; const Component own : node_components(graph))
      fails_[node++] = own == no_component ? 0 : failure(own);
    for (Node node = 0; node < graph.nodes; ++node) {
      const std::size_t bit = std::size_t{1} << node;
      for (Node other = 0; other < node; ++other) {
        const Residue inverse = nmod_inv(times(apart_[node][other], apart_[other][node]), modulus_);
        for (std::size_t set = 0; set >> other == 0; ++set)
          closed_[set | std::size_t{1} << other] = times(closed_[set], inverse);
      }
      for (std::size_t set = 0; set < bit; ++set)
        inverse_inside_[set | bit] = times(inverse_inside_[set], closed_[set]);
    }
  }

  Residue total(const Tick& tick) {
    const bool coherent = graph_.is_coherent();
    Residue sum = 0;
    for (std::size_t set = 1; set < sets_; ++set) {
      if (set % 256 == 0) tick(256.0 / static_cast<double>(sets_));
      if (!graph_.all_pairs() && (set >> graph_.source & 1) == 0) continue;
      std::vector<Residue> unreached(graph_.nodes, 1); // q(set, node)
      for (Node node = 0; node < graph_.nodes; ++node)
        for (std::size_t rest = set; rest != 0; rest &= rest - 1)
          unreached[node] = times(unreached[node], apart_[node][std::countr_zero(rest)]);
      Residue term = graph_.directed && graph_.all_pairs() ? strongly_connected(set, unreached)
                                                           : reached(set, unreached);
      for (Node node = 0; node < graph_.nodes; ++node) {
        const Residue works = nmod_sub(1, fails_[node], modulus_);
        if ((set >> node & 1) != 0)
          term = times(term, works);
        else if ((graph_.is_plain() || graph_.kinds[node] != NodeKind::failing) && graph_.is_target[node])
          term = 0;
        else
          term = times(term, nmod_add(fails_[node], coherent ? times(works, unreached[node]) : 0, modulus_));
      }
      sum = nmod_add(sum, term, modulus_);
    }
    return times(sum, scale_);
  }

private:
  Residue times(Residue a, Residue b) const { return nmod_mul(a, b, modulus_); }

  /// Lists the subsets T of these nodes, with q(S ∖ T, T) · q(T, T) for the set S of `unreached`.
  std::size_t list_subsets(std::size_t nodes, const std::vector<Residue>& unreached) {
    std::size_t count = 1;
    for (; nodes != 0; nodes &= nodes - 1, count *= 2) {
      for (std::size_t i = 0; i < count; ++i) {
        subsets_[count + i] = subsets_[i] | (nodes & -nodes);
        closed_[count + i] = times(closed_[i], unreached[std::countr_zero(nodes)]);
      }
    }
    return count;
  }

  Residue reached(std::size_t set, const std::vector<Residue>& unreached) {
    const std::size_t root = graph_.all_pairs() ? set & -set : std::size_t{1} << graph_.source;
    Residue chance = 1;
    for (std::size_t i = list_subsets(set - root, unreached); --i > 0;)
      chance =
          nmod_sub(chance, times(joined_[set - subsets_[i]], times(closed_[i], inverse_inside_[subsets_[i]])),
                   modulus_);
    return joined_[set] = chance;
  }

  /// Here the tables hold R and η over q(S, S).
  Residue strongly_connected(std::size_t set, const std::vector<Residue>& unreached) {
    const std::size_t count = list_subsets(set, unreached);
    Residue eta = 1;
    Residue split = 0;
    for (std::size_t i = 1; i + 1 < count; ++i) {
      eta = nmod_sub(eta, times(eta_[subsets_[i]], closed_[i]), modulus_);
      if (i % 2 == 1) split = nmod_add(split, times(joined_[subsets_[i]], eta_[set - subsets_[i]]), modulus_);
    }
    eta_[set] = times(eta, inverse_inside_[set]);
    joined_[set] = nmod_add(eta_[set], split, modulus_);
    return times(joined_[set], closed_[count - 1]);
  }

  const Graph& graph_;
  nmod_t modulus_;
  std::size_t sets_;
  Residue scale_ = 1; ///< The product of the sums of each component's weights.
  std::vector<Residue> fails_;
  std::vector<std::vector<Residue>> apart_; ///< q(from, to), by `to` first.
  std::vector<Residue> inverse_inside_;     ///< 1 / q(S, S)
  std::vector<Residue> joined_;
  std::vector<Residue> eta_;
  std::vector<std::size_t> subsets_;
  std::vector<Residue> closed_;
};

class InducedKernel final : public Kernel {
public:
  explicit InducedKernel(const Graph& graph) : graph_(graph) {}

  /// They tell the driver how many threads fit. The tables are allocated apart, as they hold integers.
  std::size_t cells() const override { return induced_tables << graph_.nodes; }
  double shared_bytes() const override { return 0; }
  void run(std::span<Lane> lanes, double* /*memory*/, const Tick& tick) const override {
    for (Lane& lane : lanes) lane.results.push_back(InducedSums(graph_, lane).total(tick));
  }

private:
  const Graph& graph_;
};

class Induced final : public SumEngine {
public:
  Induced()
      : SumEngine("induced",
                  "dense networks to about 18 nodes that are directed, or whose edges and nodes fail") {}

  bool is_general() const override { return true; }

  Offer search(const Formulation& formulation, const Effort& /*effort*/,
               const Options& /*options*/) const override {
    constexpr Node most_nodes = 30;
    constexpr double seconds_a_product = 1.2e-8; // a pass is priced for four lanes
    const StateSum& sum = formulation.sum;
    if (sum.over_clusters() || sum.graph.perfect_edges || sum.kind != StateSum::Kind::terminals ||
        sum.gradient || formulation.bits || !sum.invertible)
      return {};
    const double n = sum.graph.nodes;
    const std::string method = fmt::format("sums over the pairs of nested subsets of {} nodes", n);
    if (n > most_nodes) return beyond_reach(method);
    const double work = std::pow(3, n) * (!sum.graph.all_pairs() ? 1
                                          : sum.graph.directed   ? 2.5
                                                                 : 1.5) +
                        std::exp2(n) * n * n / 2;
    const Cost cost{0, seconds_a_product * work, 0, 8 * induced_tables * std::exp2(n), 1};
    return {{{.estimate = {.method = method}, .cost = cost, .work = work}}};
  }

  std::unique_ptr<Kernel> kernel(const StateSum& sum, const Candidate& /*candidate*/,
                                 const Options& /*options*/) const override {
    return std::make_unique<InducedKernel>(sum.graph);
  }
};

} // namespace

const Engine& induced_engine() { return the<Induced>(); }

} // namespace relpoly
