// The public functions for Rel: each checks its arguments, and states its query.
#include <relpoly/cross_check.hpp>
#include <relpoly/reliability.hpp>
#include <relpoly/series.hpp>

#include "algebra/product.hpp"
#include "api/deepen.hpp"
#include "api/planned.hpp"
#include "model/structure.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"
#include "solve/solve.hpp"

#include <fmt/format.h>

namespace relpoly {
namespace {

bool is_narrow(const Strategy& strategy) {
  return strategy.candidate ? strategy.candidate->is_narrow()
                            : std::ranges::all_of(strategy.parts, is_narrow);
}

Strategy planned_values(const Structure& structure, std::span<const Failures> cases, const Options& options) {
  for (const Failures& q : cases) validate(structure, q);
  Strategy strategy = planned(structure, RelValues{cases}, "the exact value", options);
  note_if_zero(structure, options);
  return strategy;
}

Polynomial noted(Answer answer, const Structure& structure, const Options& options) {
  if (answer.polynomials.front().is_zero()) note_if_zero(structure, options);
  return std::move(answer.polynomials.front());
}

std::pair<Series, EnginePair> solved_series(const Structure& structure, std::size_t degree, bool checked,
                                            const Options& options) {
  const auto series = [&](std::size_t k, DeepeningStep* step, const Options& limits) {
    const Strategy strategy = strategy_for({&structure, RelSeries{k}}, limits);
    require_fit(strategy, fmt::format("the series to degree {}", k),
                "try a lower degree, or " + setting("truncate", "max"), limits);
    if (step != nullptr) step->approve(strategy, limits);
    auto [answer, engines] =
        checked ? run_checked(strategy, limits) : std::pair(run(strategy, limits), EnginePair{});
    return std::pair(Series{truncated(noted(std::move(answer), structure, limits), k), k},
                     std::move(engines));
  };
  validate(structure);
  return degree == highest_degree
             ? deepened(component_count(structure), seconds_to_fill(options), options, series)
             : series(degree, nullptr, options);
}

constexpr std::string_view exact_polynomial = "the exact polynomial";

} // namespace

void note_if_zero(const Structure& structure, const Options& options) {
  const auto* connection = std::get_if<Connection>(&structure);
  Node missed = 0;
  if (connection == nullptr || !options.note) return;
  const Graph graph = whole(*connection).graph;
  if (!never_works(graph)) return;
  if (graph.all_pairs()) return note(options, "Rel is 0: the network is not strongly connected");
  reaches_targets(graph, &missed);
  const Network& network = connection->network;
  const bool all = connection->targets.empty();
  note(options,
       fmt::format("Rel is 0: the {} not connected, as no {}path leads from node {} to node {}{}",
                   all ? "network is" : "terminals are", network.directed ? "directed " : "",
                   network.nodes[connection->source].id, network.nodes[missed].id,
                   all && !network.directed ? "; " + setting("largest-component") + " keeps the largest piece"
                                            : ""));
}

std::string advice_for(const Structure& structure, const Strategy& strategy) {
  if (std::holds_alternative<KOutOfN>(structure)) return "try fewer components";
  if (std::holds_alternative<Connection>(structure) && is_narrow(strategy))
    return "it is the length of the result that costs, and a bound would be as long";
  if (!is_coherent(structure)) return "try leading terms, or an interval";
  if (std::holds_alternative<System>(structure))
    return "try " + command_name("bounds") + ", which takes the orders that are quick";
  return fmt::format("try bounds of a low order (bounds {}, or 2)", setting("order", "1"));
}

Strategy planned(const Structure& structure, const Query& query, std::string_view job,
                 const Options& options) {
  validate(structure);
  Strategy strategy = strategy_for({&structure, query}, options);
  if (!strategy.estimate.fits)
    require_fit(strategy, job,
                std::holds_alternative<RelMultivariate>(query)
                    ? "try numbers in place of variables, with " + command_name("eval")
                    : advice_for(structure, strategy),
                options);
  return strategy;
}

Polynomial reliability(const Structure& structure, const Options& options) {
  return noted(run(planned(structure, RelPolynomial{}, exact_polynomial, options), options), structure,
               options);
}

std::pair<Polynomial, EnginePair> checked_reliability(const Structure& structure, const Options& options) {
  auto [answer, engines] =
      run_checked(planned(structure, RelPolynomial{}, exact_polynomial, options), options);
  return {noted(std::move(answer), structure, options), std::move(engines)};
}

Series reliability_series(const Structure& structure, std::size_t degree, const Options& options) {
  return solved_series(structure, degree, false, options).first;
}

std::pair<Series, EnginePair> checked_reliability_series(const Structure& structure, std::size_t degree,
                                                         const Options& options) {
  return solved_series(structure, degree, true, options);
}

Estimate estimate(const Structure& structure, std::size_t degree, const Options& options) {
  validate(structure);
  return strategy_for({&structure, RelSeries{degree}}, options, true).estimate;
}

std::vector<Rational> reliability_at(const Structure& structure, std::span<const Failures> cases,
                                     const Options& options) {
  return run(planned_values(structure, cases, options), options).values;
}

std::pair<std::vector<Rational>, EnginePair>
checked_reliability_at(const Structure& structure, std::span<const Failures> cases, const Options& options) {
  auto [answer, engines] = run_checked(planned_values(structure, cases, options), options);
  return {std::move(answer.values), std::move(engines)};
}

Multivariate multivariate_reliability(const Structure& structure, Variable variable, const Options& options) {
  const RelMultivariate query{variable, component_count(structure)};
  const Strategy strategy = planned(structure, query, "the multivariate polynomial", options);
  note_if_zero(structure, options);
  return run(strategy, options).multivariate.value();
}

std::vector<Rational> importance(const Structure& structure, const Failures& q, const Options& options) {
  validate(structure, q);
  const Strategy strategy = planned(structure, RelGradient{&q}, "the importance of the components", options);
  note_if_zero(structure, options);
  std::vector<Rational> slopes(q.size());
  for (auto& [component, slope] : run(strategy, options).slopes) slopes[component] = std::move(slope);
  return slopes;
}

Estimate estimate(const Structure& structure, const Options& options) {
  validate(structure);
  const Strategy strategy = strategy_for({&structure, RelPolynomial{}}, options, true);
  if (strategy.reduction.vanishes) note_if_zero(structure, options);
  return strategy.estimate;
}

std::vector<std::string> engine_names(const Structure& structure) {
  validate(structure);
  return engine_names(Instance{&structure, RelPolynomial{}});
}

} // namespace relpoly
