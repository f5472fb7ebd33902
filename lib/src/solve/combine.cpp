// Rel, the chromatic polynomial and the Tutte polynomial are products over the parts.
//
// For the bounds, a chain of cuts is an ordered partition of the nodes, and its union is the arcs from
// earlier blocks to later ones. Counting maps onto levels in place of partitions gives two identities.
// Undirected and all-terminal, with Zᵢ = Σ over colourings with i colours of q^(edges whose ends differ):
//
//   b*ₙ = Σ_{i=1}^{n+1} (−1)^(i−1) · C(n+1, i) · Zᵢ / i,     and Zᵢ / i is a product over the blocks.
//
// For any measure, with Wⱼ = Σ over ℓ: nodes → {0 … j} with ℓ(source) = 0 and some target at j,
// of q^(arcs uv with ℓ(u) < ℓ(v)):
//
//   b*ₙ = 1 + Σ_{j=1}^{n} (−1)^j · C(n, j) · Wⱼ.
#include "solve/reduction.hpp"

#include <relpoly/error.hpp>

#include "algebra/integers.hpp"
#include "algebra/product.hpp"
#include "circuit/expand.hpp"
#include "lattice/families.hpp"
#include "query/enclosure.hpp"
#include "query/tuples.hpp"
#include "runtime/control.hpp"
#include "solve/each_target.hpp"

#include <fmt/format.h>

#include <array>
#include <type_traits>

namespace relpoly {
namespace {

Rational all_fail(const Piece& bundle, const Failures& q) { return product(bundle.own(q), Rational(1)); }

/// The product of all others, for each. A factor may be 0, so it cannot be had by division.
template <class Number, class Multiply>
std::vector<Number> products_of_others(const std::vector<Number>& factors, const Number& one,
                                       const Multiply& times) {
  std::vector<Number> others(factors.size(), one);
  for (std::size_t i = factors.size(); i-- > 1;) others[i - 1] = times(others[i], factors[i]);
  Number before = one;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    others[i] = times(others[i], before);
    before = times(before, factors[i]);
  }
  return others;
}

/// The same of fractions. A long one by a short one takes linear time, where two long ones need a long gcd.
std::vector<Rational> products_of_others(const std::vector<Rational>& factors, const Options& options) {
  std::vector<Rational> others = factors;
  const std::size_t zeros = std::erase(others, 0);
  const Rational all = zeros > 1 ? 0 : product(std::exchange(others, {}), Rational(1));
  others.clear();
  for (const Rational& factor : factors) {
    poll(options);
    others.push_back(factor == 0 ? all : zeros > 0 ? Rational() : all / factor);
  }
  return others;
}

/// Rel of a bundle and, with `slopes`, its gradient.
Answer bundle_answer(const Piece& bundle, const Failures& q, bool slopes) {
  Answer answer{.values = {1 - all_fail(bundle, q)}};
  for (std::size_t e = 0; Rational & slope : products_of_others(slopes ? bundle.own(q) : Failures{}, {}))
    answer.slopes.emplace_back(bundle.components[e++], std::move(slope));
  return answer;
}

/// An exact value and its slopes, as intervals.
void enclose_exact(Answer& answer) {
  if (answer.values.empty()) return;
  answer.enclosure = Interval{answer.values[0], answer.values[0]};
  for (const auto& [e, slope] : answer.slopes) answer.enclosed_slopes.emplace_back(e, Interval{slope, slope});
}

struct Combiner {
  /// Entry i of each part's answer, and then the closed form of each bundle.
  template <class Ring, class ClosedForm>
  std::vector<Ring> column(std::vector<Ring> Answer::* member, std::size_t i, const ClosedForm& closed_form) {
    std::vector<Ring> entries;
    entries.reserve(answers.size() + reduction.bundles.size());
    for (Answer& answer : answers) entries.push_back(std::move((answer.*member).at(i)));
    for (const Piece& bundle : reduction.bundles) entries.push_back(closed_form(bundle));
    return entries;
  }

  template <class Ring>
  Ring product_of(std::vector<Ring> factors) const {
    if (reduction.vanishes) return {};
    if constexpr (std::is_same_v<Ring, Polynomial>) factors = with_powers(std::move(factors));
    return product(std::move(factors), Ring{1}, [&](const Ring& a, const Ring& b) -> Ring {
      poll(options);
      return a * b;
    });
  }

  static Polynomial all_fail_in_q(const Piece& bundle) {
    return Polynomial::monomial(1, bundle.graph.edges.size());
  }

  Answer operator()(RelPolynomial /*query*/) {
    const auto works = [](const Piece& bundle) { return Polynomial{1} - all_fail_in_q(bundle); };
    return answer_of(product_of(column(&Answer::polynomials, 0, works)));
  }

  Answer operator()(const RelValues& query) {
    Answer result;
    for (std::size_t i = 0; i < query.cases.size(); ++i) {
      const auto works = [&](const Piece& bundle) { return Rational(1 - all_fail(bundle, query.cases[i])); };
      result.values.push_back(product_of(column(&Answer::values, i, works)));
    }
    return result;
  }

  Answer operator()(RelSeries query) {
    const auto works = [&](const Piece& bundle) { return Polynomial{1} - all_fail_in_q(bundle); };
    const auto times = [&](const Polynomial& a, const Polynomial& b) {
      poll(options);
      return truncated(truncated(a, query.degree) * truncated(b, query.degree), query.degree);
    };
    return answer_of(product(with_powers(column(&Answer::polynomials, 0, works), query.degree),
                             Polynomial{reduction.vanishes ? 0 : 1}, times));
  }

  /// The product rule.
  template <class Number, class Multiply>
  Answer with_slopes(Answer result, std::vector<std::pair<Component, Number>> Answer::* slopes,
                     std::vector<Number> products, const Multiply& times) {
    for (std::size_t i = 0; Number & each : products) {
      const Number others = std::exchange(each, {});
      for (const auto& [e, slope] : answers[i++].*slopes)
        (result.*slopes).emplace_back(e, times(others, slope));
    }
    return result;
  }

  Answer operator()(const RelGradient& query) {
    for (const Piece& bundle : reduction.bundles) answers.push_back(bundle_answer(bundle, *query.q, true));
    std::vector<Rational> values;
    values.reserve(answers.size());
    for (const Answer& answer : answers) values.push_back(answer.values.at(0));
    return with_slopes({.values = {product_of(values)}}, &Answer::slopes, products_of_others(values, options),
                       [&](const Rational& a, const Rational& b) {
                         poll(options);
                         return Rational(a * b);
                       });
  }

  Answer operator()(const RelEnclosure& query) {
    for (const Piece& bundle : reduction.bundles)
      answers.push_back(bundle_answer(bundle, *query.q, query.gradient));
    std::vector<Interval> values;
    for (Answer& answer : answers) enclose_exact(answer), values.push_back(answer.enclosure.value());
    if (answers.size() == 1)
      return {.enclosure = values[0], .enclosed_slopes = std::move(answers[0].enclosed_slopes)};
    const auto multiply = [&, bits = query.best->bits_for(query.digits)](const Interval& a,
                                                                         const Interval& b) {
      poll(options);
      return times(a, b, bits);
    };
    const Interval one{1, 1};
    Answer result{.enclosure = reduction.vanishes ? Interval{0, 0} : product(values, one, multiply)};
    return query.gradient ? with_slopes(std::move(result), &Answer::enclosed_slopes,
                                        products_of_others(values, one, multiply), multiply)
                          : result;
  }

  Answer operator()(const RelToEach& /*query*/) {
    return combine_targets(instance, reduction, std::move(answers), options);
  }

  Answer multivariate_product(std::vector<Multivariate> factors, std::size_t variables, bool bounded) {
    for (Answer& answer : answers) factors.push_back(std::move(answer.multivariate).value());
    return {.multivariate = product(std::move(factors), Multivariate(variables, reduction.vanishes ? 0 : 1),
                                    [&](const Multivariate& a, const Multivariate& b) {
                                      poll(options);
                                      return bounded ? bounded_product(a, b, options) : a * b;
                                    })};
  }

  Answer operator()(const RelMultivariate& query) {
    const Multivariate one(query.variables, 1);
    const auto times = [&](const Multivariate& a, const Multivariate& b) {
      return bounded_product(a, b, options);
    };
    std::vector<Multivariate> factors;
    factors.reserve(reduction.bundles.size());
    for (const Piece& bundle : reduction.bundles)
      factors.push_back(one - product(query.failures(bundle.components), one, times));
    return multivariate_product(std::move(factors), query.variables, true);
  }

  /// The answers come by falling number of cutsets, each polynomial before its values.
  Answer terms_from_bonds(const BonferroniTerms& query) {
    const std::size_t each = 1 + query.points.size();
    const std::size_t order = answers.size() / each;
    const bool nested = query.method == Method::improved;
    const auto faces = [&]<class Ring>(std::vector<Ring> Answer::* member, std::size_t offset) {
      std::vector<Ring> sums;
      for (std::size_t j = 1; j <= order; ++j)
        sums.push_back((answers[(order - j) * each + offset].*member).at(0));
      return faces_from_tuples(std::move(sums), nested);
    };
    BoundTerms sum;
    for (Polynomial& polynomial : faces(&Answer::polynomials, 0))
      sum.terms.push_back({std::move(polynomial)});
    for (std::size_t point = 1; point < each; ++point)
      for (std::size_t k = 0; Rational & value : faces(&Answer::values, point))
        sum.terms[k++].values.push_back(std::move(value));
    sum.complete = nested ? order == reduction.height : sum.terms.front().polynomial(1) <= order;
    while (sum.terms.back().polynomial.is_zero()) sum.terms.pop_back();
    return {.terms = std::move(sum)};
  }

  /// For all cuts, term k is b*ₖ₋₁ − b*ₖ.
  Answer operator()(const BonferroniTerms& query) {
    if (!query.chains_of_all_cuts()) return terms_from_bonds(query);
    if (answers.empty()) return {.terms = {{}, true}};
    const Connection& connection = *instance.given<Connection>();
    const std::vector<Polynomial>& sums = answers.front().polynomials;
    const std::vector<Integer> chains = cut_chain_counts(connection, sums.size());
    Answer result{
        .terms = {{}, sums.size() + 1 == connection.network.nodes.size(), query.degree.has_value()}};
    for (std::size_t k = 0; k < sums.size(); ++k) {
      BoundTerm& term = result.terms.terms.emplace_back((k == 0 ? Polynomial{1} : sums[k - 1]) - sums[k]);
      for (const Answer& point : std::span(answers).subspan(1))
        term.values.emplace_back((k == 0 ? Rational(1) : point.values[k - 1]) - point.values[k]);
      if (!query.degree && term.polynomial(1) != (k % 2 == 0 ? chains[k] : Integer(-chains[k])))
        throw CheckError(
            fmt::format("the bound of order {} does not have the right number of chains", k + 1));
    }
    return result;
  }

  /// `apart` gives the probability that all edges of a bundle fail.
  template <class Ring, class Apart>
  Answer chain_sums(std::vector<Ring> Answer::* member, unsigned order, const Apart& apart) {
    const Graph& graph = std::get<Piece>(instance.problem).graph;
    std::vector<Ring> terms{Ring{1}}; // Zᵢ / i from i = 1, or Wⱼ from j = 0
    if (graph.all_terminal()) {
      for (unsigned i = 2; i <= order + 1; ++i) {
        const auto colourings = [&](const Piece& bundle) -> Ring {
          return Ring{1} + apart(bundle) * Integer(i - 1);
        };
        terms.push_back(product_of(column(member, i - 2, colourings)) * power(i, reduction.components - 1));
      }
    } else {
      std::vector<bool> isolated(graph.nodes, true);
      isolated[graph.source] = false;
      for (const auto [from, to] : graph.edges) isolated[from] = isolated[to] = false;
      std::array<std::size_t, 2> alone{}; // other nodes, and targets
      for (Node node = 0; node < graph.nodes; ++node)
        alone[graph.is_target[node] ? 1 : 0] += isolated[node] ? 1 : 0;
      for (unsigned j = 1; j <= order; ++j) { // all maps, less those with no target on top
        const std::vector<Ring> w =
            answers.empty() ? std::vector(2, Ring{1}) : std::move(answers[order - j].*member);
        terms.push_back((w[0] * power(j + 1, alone[1]) - w[1] * power(j, alone[1])) * power(j + 1, alone[0]));
      }
    }
    Answer result;
    result.*member = alternating_sums(terms, graph.all_terminal() ? 1 : 0, options);
    return result;
  }

  Answer operator()(const ChainSums& query) {
    if (query.q == nullptr) return chain_sums(&Answer::polynomials, query.order, all_fail_in_q);
    return chain_sums(&Answer::values, query.order,
                      [&](const Piece& bundle) { return all_fail(bundle, *query.q); });
  }

  Answer operator()(Chromatic /*query*/) {
    std::vector<Polynomial> factors =
        column(&Answer::polynomials, 0, [](const Piece& /*edge*/) { return Polynomial{-1, 1}; });
    factors.insert(factors.end(), reduction.factors.begin(), reduction.factors.end());
    return answer_of(product_of(std::move(factors)) * Polynomial::monomial(1, reduction.components));
  }

  /// A loop gives y, and k parallel edges give x + y + … + y^(k − 1).
  Answer operator()(Tutte /*query*/) {
    const auto loops =
        std::ranges::count_if(instance.network()->edges, [](Edge edge) { return edge.from == edge.to; });
    std::vector<Multivariate> factors{
        {2, std::array{Multivariate::Term{1, {0, static_cast<unsigned long>(loops)}}}}};
    for (const Piece& bundle : reduction.bundles) {
      std::vector<Multivariate::Term> terms{{1, {1, 0}}};
      for (unsigned long j = 1; j < bundle.graph.edges.size(); ++j) terms.push_back({1, {0, j}});
      factors.emplace_back(2, terms);
    }
    return multivariate_product(std::move(factors), 2, false);
  }

  /// 2 − b*₁ counts the sets of nodes that hold one fixed node. Each cut-set comes as often as the empty one.
  Answer operator()(CutWeights /*query*/) {
    Polynomial sets = answers.empty() ? Polynomial{1} : Polynomial{2} - answers[0].polynomials.at(0);
    fmpz_poly_primitive_part(sets.flint(), sets.flint());
    return answer_of(std::move(sets));
  }

  Answer operator()(CutsBySize /*query*/) {
    if (!answers.empty()) return std::move(answers[0]);
    Answer edgeless;
    const std::size_t nodes = instance.network()->nodes.size();
    for (std::size_t u = 0; u <= nodes; ++u)
      edgeless.polynomials.push_back(Polynomial::monomial(binomial(nodes, u), 0));
    return edgeless;
  }

  /// A query that never splits.
  template <class Other>
  Answer operator()(const Other& /*query*/) {
    return std::move(answers.at(0));
  }

  const Instance& instance;
  const Reduction& reduction;
  std::vector<Answer> answers;
  const Options& options;
};

} // namespace

Answer combine(const Instance& instance, const Reduction& reduction, std::vector<Answer> answers,
               const Options& options) {
  return std::visit(Combiner{instance, reduction, std::move(answers), options}, instance.query);
}

} // namespace relpoly
