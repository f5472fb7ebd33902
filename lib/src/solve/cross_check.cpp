// A second strategy that shares no engine with the first on any part.
#include "solve/solve.hpp"

#include <relpoly/error.hpp>

#include "algebra/product.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

struct Rival {
  Strategy strategy;
  EnginePair engines; ///< On the part that takes the first strategy longest.
};

/// Where the reductions did everything, an engine has to take the network in one piece.
std::optional<Rival> unreduced_rival(const Strategy& first, const Options& options) {
  const std::string& usual = first.estimate.engine;
  std::optional<Strategy> other = find_strategy(first.instance, {usual, true}, options);
  if (other && other->estimate.fits && other->uses_an_engine())
    return Rival{*other, {usual, other->estimate.engine}};
  other = find_strategy(first.instance, {{}, true}, options);
  if (other && other->uses_an_engine()) return Rival{*other, {"reductions", other->estimate.engine}};
  return std::nullopt;
}

std::optional<Rival> rival_of(const Strategy& first, const Options& options) {
  const std::string& engine = first.estimate.engine;
  if (!first.uses_an_engine()) return unreduced_rival(first, options);
  if (first.candidate) {
    std::optional<Strategy> other = find_strategy(first.instance, {engine}, options);
    if (!other) return std::nullopt;
    return Rival{*other, {engine, other->estimate.engine == engine ? "reductions" : other->estimate.engine}};
  }
  Rival rival{{.instance = first.instance, .reduction = first.reduction}};
  double longest = -1;
  for (const Strategy& part : first.parts) {
    std::optional<Rival> other = rival_of(part, options);
    if (!other) return std::nullopt;
    if (part.estimate.seconds > longest)
      std::tie(longest, rival.engines) = std::pair(part.estimate.seconds, other->engines);
    rival.strategy.parts.push_back(std::move(other->strategy));
  }
  add_up(rival.strategy, options);
  return rival;
}

/// An engine that takes the structure as given checks the reductions too, which is worth some time.
std::optional<Rival> best_rival(const Strategy& first, const Options& options) {
  constexpr double seconds_worth_independence = 1;
  std::optional<Rival> rival = rival_of(first, options);
  if (first.candidate) return rival;
  std::optional<Candidate> whole = choose(first.instance, {first.estimate.engine}, options);
  if (!whole) return rival;
  Estimate favoured = whole->estimate;
  favoured.seconds -= seconds_worth_independence;
  if (rival && !better(favoured, rival->strategy.estimate)) return rival;
  return Rival{{first.instance, whole->estimate, whole->rank, whole},
               {first.estimate.engine, whole->estimate.engine}};
}

/// Without the terms past the degree that was asked for, on which two engines may differ.
Answer comparable(const Strategy& strategy, Answer answer) {
  if (const auto* series = strategy.instance.asks<RelSeries>())
    answer.polynomials[0] = truncated(std::move(answer.polynomials[0]), series->degree);
  const auto* query = strategy.instance.asks<BonferroniTerms>();
  if (query == nullptr || !query->degree || query->family == Family::paths) return answer;
  std::vector<BoundTerm>& terms = answer.terms.terms;
  for (BoundTerm& term : terms) term.polynomial = truncated(std::move(term.polynomial), *query->degree);
  while (!terms.empty() && terms.back().polynomial.is_zero()) terms.pop_back();
  return {.terms = {terms}};
}

} // namespace

std::pair<Answer, EnginePair> run_checked(const Strategy& strategy, const Options& options) {
  Options afresh = options;
  afresh.engine.clear();
  afresh.note = nullptr;       // it would only repeat itself
  afresh.checkpoint = nullptr; // or the second engine would read the values of the first
  std::optional<Rival> rival = best_rival(strategy, afresh);
  if (!rival) throw InputError("no second engine applies to this job; leave out " + setting("cross-check"));
  if (!rival->strategy.estimate.fits)
    throw LimitError(fmt::format(
        "no engine besides {} can do this job within {} and {}; raise them, or leave out {}",
        strategy.estimate.engine, setting("max-memory"), setting("time-limit"), setting("cross-check")));

  Answer answer = run(strategy, options);
  // Two engines might each find another order to be the last quick one.
  if (auto* terms = std::get_if<BonferroniTerms>(&rival->strategy.instance.query);
      terms != nullptr && !terms->order)
    terms->order = std::max<std::size_t>(answer.terms.terms.size(), 1);
  if (comparable(strategy, run(rival->strategy, afresh)) != comparable(strategy, answer))
    throw CheckError(fmt::format("the engines {} and {} disagree, so the result is withheld",
                                 rival->engines.first, rival->engines.second));
  return {std::move(answer), rival->engines};
}

} // namespace relpoly
