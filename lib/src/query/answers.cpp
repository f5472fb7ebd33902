// From the results of a formulation's sum back to the answer of its query.
#include "algebra/integers.hpp"
#include "algebra/product.hpp"
#include "query/formulation.hpp"

#include <algorithm>

namespace relpoly {
namespace {

/// The rows of a polynomial in two variables, from the one in t that has x = t and y = t^width.
std::vector<Polynomial> unpacked(const Polynomial& packed, std::size_t width, std::size_t rows) {
  std::vector<Polynomial> result(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    std::vector<Integer> coefficients(width);
    for (std::size_t i = 0; i < width; ++i) coefficients[i] = packed[row * width + i];
    result[row] = Polynomial(coefficients);
  }
  return result;
}

/// T(x, y), from T(1 − t, 1 − tⁿ).
Multivariate tutte_from(const Polynomial& packed, std::size_t n, std::size_t rows) {
  std::vector<Polynomial> in_x = unpacked(packed, n, rows);
  for (Polynomial& row : in_x) row = row.reflected();
  std::vector<Multivariate::Term> terms;
  for (std::size_t i = 0; i < n; ++i) {
    std::vector<Integer> column(rows);
    for (std::size_t j = 0; j < rows; ++j) column[j] = in_x[j][i];
    const Polynomial in_y = Polynomial(column).reflected();
    for (std::size_t j = 0; j < rows; ++j) terms.push_back({in_y[j], {i, j}});
  }
  return {2, terms};
}

bool vital_source(const Graph& graph) {
  return !graph.is_plain() && graph.kinds[graph.source] == NodeKind::vital;
}

} // namespace

Answer answer_from(const Instance& instance, std::vector<Polynomial> sums, const Options& options) {
  const Graph& graph = std::get<Piece>(instance.problem).graph;
  const std::size_t n = graph.nodes;
  const std::size_t m = graph.components() - instance.formulation->sum.graph.two_way;
  if (const auto* query = instance.asks<RelMultivariate>())
    return {.multivariate =
                counts_of(*query, std::get<Piece>(instance.problem)).polynomial(sums[0], query->variable)};
  if (instance.asks<RelToEach>() != nullptr) {
    const Polynomial source_works = vital_source(graph) ? Polynomial{1, -1} : Polynomial{1};
    for (Polynomial& sum : sums)
      sum =
          graph.directed ? source_works - from_n_vector(std::move(sum), m) : from_n_vector(std::move(sum), m);
  }
  if (instance.asks<Tutte>() != nullptr) return {.multivariate = tutte_from(sums[0], n, m + 2 - n)};
  if (instance.asks<CutsBySize>() != nullptr) {
    const Polynomial isolated =
        (Polynomial{1} + Polynomial::monomial(1, m + 1)).pow(n - nodes_with_an_edge(graph));
    return {unpacked(sums[0] * isolated, m + 1, n + 1)};
  }
  if (!follows_from_polynomial(instance)) return {std::move(sums)};
  if (graph.directed && graph.spanning())
    fmpz_poly_reverse(sums[0].flint(), sums[0].flint(), static_cast<slong>(m + 2 - n));
  if (const auto* query = instance.asks<RelValues>(); query != nullptr && graph.spanning()) {
    // The power of p is far longer as a polynomial than as a value.
    Answer answer = from_polynomial(instance, std::move(sums[0]), options);
    for (std::size_t i = 0; const Failures& q : query->cases) {
      const Rational p = 1 - q[std::get<Piece>(instance.problem).components.front()];
      answer.values[i++] *= Rational(power(p.get_num(), n - 1), power(p.get_den(), n - 1));
    }
    return answer;
  }
  if (const auto* query = instance.asks<RelSeries>(); query != nullptr && graph.spanning()) {
    Polynomial leading;
    fmpz_poly_pow_trunc(leading.flint(), Polynomial{1, -1}.flint(), n - 1,
                        static_cast<slong>(std::min(query->degree, m) + 1));
    return from_polynomial(instance, leading * truncated(std::move(sums[0]), query->degree), options);
  }
  return from_polynomial(instance,
                         graph.spanning() ? Polynomial{1, -1}.pow(n - 1) * sums[0]
                                          : from_n_vector(std::move(sums[0]), m),
                         options);
}

Answer answer_from(const Instance& instance, const std::vector<std::vector<Integer>>& results) {
  const std::vector<Point>& points = instance.formulation->points;
  Answer answer;
  if (instance.asks<RelGradient>() == nullptr) {
    const Graph& graph = instance.formulation->sum.graph;
    const bool missed = instance.asks<RelToEach>() != nullptr && graph.directed;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto& [parameter, weights, scale, bits] = points[i];
      Rational source_works = 1;
      if (missed && vital_source(graph)) {
        const auto& [fails, works] = weights[weights.size() > 1 ? node_components(graph)[graph.source] : 0];
        source_works = fraction(works, fails + works);
      }
      for (const Integer& sum : results[i])
        answer.values.push_back(missed ? source_works - fraction(sum, scale) : fraction(sum, scale));
    }
    return answer;
  }
  // The results are the derivatives by each component's `fails` and `works`. Rel is linear in those two, so
  // its slope in pₑ is the sum with (−1, 1) in their place.
  const auto& [parameter, weights, scale, bits] = points.front();
  const std::vector<Integer>& by = results.front();
  answer.values = {fraction(weights[0].fails * by.at(0) + weights[0].works * by.at(1), scale)};
  for (std::size_t e = 0; e < weights.size(); ++e)
    answer.slopes.emplace_back(
        std::get<Piece>(instance.problem).components[e],
        fraction((by.at(2 * e + 1) - by.at(2 * e)) * (weights[e].fails + weights[e].works), scale));
  return answer;
}

} // namespace relpoly
