// The public functions for the polynomials and distributions of an undirected graph.
#include <relpoly/error.hpp>
#include <relpoly/invariants.hpp>

#include "model/structure.hpp"
#include "runtime/settings.hpp"
#include "solve/solve.hpp"

#include <fmt/format.h>

#include <flint/fmpz.h>

namespace relpoly {
namespace {

Answer invariant(const Network& network, const Query& query, std::string_view job, const Options& options) {
  validate(network);
  if (network.directed)
    throw InputError(fmt::format("{} is defined for undirected networks; {} ignores the directions", job,
                                 setting("undirected")));
  const Strategy strategy = strategy_for({&network, query}, options);
  require_fit(strategy, job, "try a smaller or sparser network", options);
  return run(strategy, options);
}

std::vector<Integer> by_weight(const Polynomial& counts, const Network& network) {
  std::vector<Integer> weights(network.edges.size() + 1);
  for (long v = 0; v <= counts.degree(); ++v)
    if (const fmpz* count = counts.flint()->coeffs + v; fmpz_is_zero(count) == 0)
      fmpz_get_mpz(weights.at(v).get_mpz_t(), count);
  return weights;
}

} // namespace

Polynomial chromatic_polynomial(const Network& network, const Options& options) {
  return std::move(invariant(network, Chromatic{}, "the chromatic polynomial", options).polynomials.front());
}

Multivariate tutte_polynomial(const Network& network, const Options& options) {
  return invariant(network, Tutte{}, "the Tutte polynomial", options).multivariate.value();
}

std::vector<Integer> cut_weights(const Network& network, const Options& options) {
  return by_weight(
      invariant(network, CutWeights{}, "the cut-set weight distribution", options).polynomials.front(),
      network);
}

std::vector<std::vector<Integer>> input_output_weights(const Network& network, const Options& options) {
  std::vector<std::vector<Integer>> weights;
  for (const Polynomial& row :
       invariant(network, CutsBySize{}, "the input-output weight distribution", options).polynomials)
    weights.push_back(by_weight(row, network));
  return weights;
}

} // namespace relpoly
