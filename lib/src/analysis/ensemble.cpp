// Expectations over all simple graphs with k labelled nodes and n edges, of N = C(k, 2) possible (Yano and
// Wadayama). The working edges of such a graph are again a random graph, so with c(k, j) connected ones,
//
//   E[1 − Rel] = 1 − Σⱼ c(k, j) · C(N − j, n − j) · pʲ · q^(n−j) / C(N, n).
//
// Time: k⁴/24 products of integers. Memory: k³/6 integers.
#include <relpoly/ensemble.hpp>
#include <relpoly/error.hpp>
#include <relpoly/roots.hpp>

#include "algebra/fmpz.hpp"
#include "algebra/integers.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <flint/fmpz_vec.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace relpoly {
namespace {

constexpr double seconds_a_term = 1e-7;
constexpr double seconds_a_bit = 1e-9;
constexpr double seconds_a_byte_product = 3e-12;

std::size_t node_pairs(std::size_t nodes) { return nodes * (nodes - 1) / 2; }

/// Returns the bits of the number of graphs, roughly.
double check_ensemble(const Ensemble& ensemble, const Options& options) {
  const auto [k, n] = ensemble;
  constexpr std::size_t most_nodes = 1000000;
  if (k == 0) throw InputError("an ensemble needs at least one node");
  if (k > most_nodes)
    throw LimitError(fmt::format("an ensemble may have up to {} nodes; try fewer", most_nodes));
  if (n > node_pairs(k))
    throw InputError(fmt::format("a simple graph on {} nodes has at most {} edges", k, node_pairs(k)));
  const auto edges = static_cast<double>(n + 1);
  const double bits =
      static_cast<double>(k) + edges * std::log2(3 * static_cast<double>(node_pairs(k)) / edges + 2);
  require_fit(options, "the ensemble", (static_cast<double>(k) + 20) * edges * (32 + bits / 8),
              edges * edges * bits * seconds_a_bit, "try fewer nodes or edges");
  return bits;
}

/// Γ(k, u, v) for each v: equation (31).
std::vector<Integer> gamma_row(const Ensemble& ensemble, std::size_t u, const Options& options) {
  const auto [k, n] = ensemble;
  const std::size_t across = u * (k - u);
  const Integer sides = binomial(k, u);
  std::vector<Integer> row(n + 1);
  for (std::size_t v = 0; v <= std::min(n, across); ++v) {
    poll(options);
    row[v] = sides * binomial(across, v) * binomial(node_pairs(k) - across, n - v);
  }
  return row;
}

/// c(k, j) for j ≤ n. With t = 1 + y, all graphs on m nodes count t^C(m,2), and those whose first node lies
/// in a piece of i < m nodes are taken away. In t, that needs only shifts.
std::vector<Integer> connected_graphs(const Ensemble& ensemble, const Options& options) {
  const auto [k, n] = ensemble;
  if (n + 1 < k) return std::vector<Integer>(n + 1);
  const auto nodes = static_cast<double>(k);
  const double bytes_each = 40 + nodes * std::log2(nodes) / 16;
  require_fit(options, "counting the connected graphs", std::pow(nodes, 3) / 6 * bytes_each,
              std::pow(nodes, 4) / 24 * bytes_each * nodes * seconds_a_byte_product, "try fewer nodes");
  Progress progress(options, "counting connected graphs", std::pow(nodes, 5) / 5);
  std::vector<Polynomial> connected(k + 1);
  for (std::size_t m = 1; m <= k; ++m) {
    connected[m] = Polynomial::monomial(1, node_pairs(m));
    for (std::size_t i = 1; i < m; ++i) {
      poll(options);
      _fmpz_vec_scalar_submul_fmpz(connected[m].flint()->coeffs + node_pairs(m - i),
                                   connected[i].flint()->coeffs, connected[i].flint()->length,
                                   Fmpz(binomial(m - 1, i - 1)));
    }
    progress.advance(std::pow(static_cast<double>(m), 4));
  }
  // Each division by t − 1 leaves the next coefficient in y.
  std::vector<Integer> counts = connected[k].coefficients();
  for (std::size_t j = 0; j <= n; ++j) {
    poll(options);
    for (std::size_t i = counts.size() - 1; i > j; --i) counts[i - 1] += counts[i];
  }
  counts.resize(n + 1);
  return counts;
}

/// Σᵥ weights[v] · qᵛ · (1 − q)^(n−v).
Polynomial by_failed_edges(std::span<const Integer> weights, const Options& options) {
  Polynomial sum;
  for (std::size_t v = 0; v < weights.size(); ++v) {
    poll(options);
    sum = sum * Polynomial{1, -1} + Polynomial::monomial(weights[v], v);
  }
  return sum;
}

RationalPolynomial in_lowest_terms(Polynomial numerator, const Integer& denominator) {
  Fmpz common;
  fmpz_poly_content(common, numerator.flint());
  fmpz_gcd(common, common, Fmpz(denominator));
  fmpz_poly_scalar_divexact_fmpz(numerator.flint(), numerator.flint(), common);
  return {std::move(numerator), denominator / to_integer(common)};
}

std::vector<std::pair<Rational, Rational>> positive_intervals(const Polynomial& f, const Options& options) {
  const auto [roots, signs] = unit_interval_signs(f, 40, options);
  std::vector<std::pair<Rational, Rational>> intervals;
  for (std::size_t i = 0; i < signs.size(); ++i)
    if (signs[i] > 0)
      intervals.emplace_back(i == 0 ? 0 : roots[i - 1].real.high, i == roots.size() ? 1 : roots[i].real.low);
  return intervals;
}

/// Σ Bᵥ over all graphs, for each v. A graph with c pieces has each cut-set from 2^c sets of nodes, so the
/// exponential generating function of the cut-sets is the square root of that of the sets of nodes.
std::vector<Integer> distinct_cut_sets(const Ensemble& ensemble, const Options& options) {
  const auto [k, n] = ensemble;
  // The term of a graph with j edges, v of them in the cut, has the exponent j · (n + 1) + v.
  const auto length = static_cast<slong>((n + 1) * (n + 1));
  std::vector<Polynomial> root(k + 1);
  for (std::size_t m = 1; m <= k; ++m) {
    std::vector<Integer> sides(length);
    for (std::size_t j = 0; j <= std::min(n, node_pairs(m)); ++j)
      for (std::size_t u = 0; u <= m; ++u) {
        const std::vector<Integer> row = gamma_row({m, j}, u, options);
        for (std::size_t v = 0; v <= j; ++v) sides[j * (n + 1) + v] += row[v];
      }
    root[m] = Polynomial(sides);
    for (std::size_t i = 1; 2 * i <= m; ++i) {
      poll(options);
      Polynomial product;
      fmpz_poly_mullow(product.flint(), root[i].flint(), root[m - i].flint(), length);
      root[m] -= product * (binomial(m, i) * (2 * i == m ? 1 : 2));
    }
    fmpz_poly_scalar_divexact_ui(root[m].flint(), root[m].flint(), 2);
  }
  std::vector<Integer> sums;
  for (std::size_t v = 0; v <= n; ++v) sums.push_back(root[k][n * (n + 1) + v]);
  return sums;
}

} // namespace

ExpectedFailure expected_failure(const Ensemble& ensemble, const Options& options) {
  check_ensemble(ensemble, options);
  const auto [k, n] = ensemble;
  const std::vector<Integer> connected = connected_graphs(ensemble, options);
  std::vector<Integer> working(n + 1);
  for (std::size_t v = 0; v <= n; ++v) working[v] = connected[n - v] * binomial(node_pairs(k) - (n - v), v);
  std::vector<Integer> gamma(n + 1); // Σᵤ Γ(k, u, v)
  for (std::size_t u = 0; u <= k; ++u) {
    const std::vector<Integer> row = gamma_row(ensemble, u, options);
    for (std::size_t v = 0; v <= n; ++v) gamma[v] += row[v];
  }

  const Integer twice_graphs = 2 * binomial(node_pairs(k), n);
  const Polynomial all = Polynomial::monomial(twice_graphs, 0);
  const Polynomial exact = all - by_failed_edges(working, options) * Integer(2);
  const Polynomial upper = Polynomial(gamma) - all;
  gamma[0] = 0;
  const Polynomial lower = by_failed_edges(gamma, options);
  return {in_lowest_terms(exact, twice_graphs), in_lowest_terms(upper, twice_graphs),
          in_lowest_terms(lower, twice_graphs), positive_intervals(lower - exact, options)};
}

ExpectedWeights expected_weights(const Ensemble& ensemble, const Options& options) {
  const double bits = check_ensemble(ensemble, options);
  const auto [k, n] = ensemble;
  const Integer graphs = binomial(node_pairs(k), n);
  ExpectedWeights weights{{}, std::vector<Rational>(n + 1)};
  for (std::size_t u = 0; u <= k; ++u) {
    std::vector<Rational>& row = weights.input_output.emplace_back();
    for (const Integer& count : gamma_row(ensemble, u, options)) row.push_back(fraction(count, graphs));
    for (std::size_t v = 0; v <= n; ++v) weights.halves[v] += row[v] / 2;
  }

  const double terms = std::pow(static_cast<double>(n + 1), 2);
  const double seconds =
      std::pow(static_cast<double>(k), 2) * terms * (seconds_a_term + bits * seconds_a_bit);
  const double bytes = static_cast<double>(k + 20) * terms * (32 + bits / 8);
  if (n + k >= node_pairs(k) + 2) { // too few edges are missing for a graph to be disconnected
    weights.cuts = weights.halves;
  } else if (seconds <= (options.deadline ? seconds_limit(options) / 2 : 5) && fits(options, bytes)) {
    for (const Integer& sum : distinct_cut_sets(ensemble, options))
      weights.cuts.push_back(fraction(sum, graphs));
  } else {
    note(options, fmt::format("E[B_v] itself is left out: it needs an estimated {} and {} of memory, which "
                              "{} can allow for",
                              format_seconds(seconds), format_bytes(bytes), setting("time-limit")));
  }
  return weights;
}

} // namespace relpoly
