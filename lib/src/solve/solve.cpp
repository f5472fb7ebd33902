#include "solve/solve.hpp"

#include <relpoly/error.hpp>

#include "model/enum_names.hpp"
#include "query/formulation.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"
#include "solve/table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

std::size_t edges_of(const Instance& instance) {
  const auto* piece = std::get_if<Piece>(&instance.problem);
  return piece != nullptr ? piece->graph.edges.size() : 0;
}

std::optional<Strategy> by_parts(const Instance& instance, const Restrictions& restrictions,
                                 const Options& options) {
  std::optional<Reduction> reduction = reduction_of(instance, restrictions.unreduced, options);
  if (!reduction || (reduction->last_resort && std::isfinite(restrictions.rival_seconds)))
    return std::nullopt;
  Strategy strategy{.instance = instance, .reduction = *std::move(reduction)};
  std::optional<std::size_t> refused_edges;
  for (Instance& part : std::exchange(strategy.reduction.parts, {})) {
    poll(options);
    // Once the job is sure to be refused, only a larger part can tell more about why.
    const std::size_t edges = edges_of(part);
    if (refused_edges && edges <= *refused_edges) continue;
    std::optional<Strategy> found = find_strategy(std::move(part), restrictions, options);
    if (!found) return std::nullopt;
    if (!found->estimate.fits) refused_edges = edges;
    strategy.parts.push_back(*std::move(found));
  }
  add_up(strategy, options);
  return strategy;
}

/// What stands for the parts of a network where closed forms do it all.
Instance on_one_edge(const Instance& instance) {
  const auto* piece = std::get_if<Piece>(&instance.problem);
  const bool directed = piece != nullptr ? piece->graph.directed : instance.network()->directed;
  Instance part{Piece{{2, {{0, 1}}, directed, 0, {false, true}}, {0}}, instance.query};
  if (!instance.is_plain()) std::get<Piece>(part.problem).graph.kinds.resize(2, NodeKind::perfect);
  if (instance.asks<RelSeries>() != nullptr) return part;
  if (piece != nullptr)
    part.query = directed ? Query(LevelSums{1}) : Query(PottsSums{1});
  else if (instance.asks<BonferroniTerms>() != nullptr || instance.asks<CutWeights>() != nullptr)
    part.query = ChainSums{1};
  else if (instance.structure() != nullptr)
    part.query = RelPolynomial{};
  return part;
}

/// Those of `engines` that apply to the instance itself, or else to each of its parts.
std::vector<const Engine*> applying(std::vector<const Engine*> engines, Instance instance) {
  instance.formulation = formulate(instance, {});
  std::vector<const Engine*> others;
  for (const Engine* engine : engines) {
    std::any memo;
    if (!engine->may_take(instance) ||
        engine->propose(instance, {0, &memo}, {.engine = std::string(engine->name())}).candidates.empty())
      others.push_back(engine);
  }
  std::vector<const Engine*> by_parts;
  if (std::optional<Reduction> reduction = reduction_of(instance, false, {})) {
    if (reduction->parts.empty()) reduction->parts.push_back(on_one_edge(instance));
    by_parts = others;
    for (Instance& part : reduction->parts) by_parts = applying(std::move(by_parts), std::move(part));
  }
  std::erase_if(engines, [&](const Engine* engine) {
    return std::ranges::count(others, engine) > std::ranges::count(by_parts, engine);
  });
  return engines;
}

[[noreturn]] void refuse_engine(const Instance& instance, const Options& options) {
  const Engine* engine = find_engine(options.engine);
  throw InputError(fmt::format("{}; the engines for this job are {}",
                               engine == nullptr ? fmt::format("there is no engine '{}'", options.engine)
                                                 : fmt::format("the engine '{}' does not apply: it is for {}",
                                                               engine->name(), engine->summary()),
                               joined(engine_names(instance), ", ")));
}

} // namespace

bool Strategy::uses_an_engine() const {
  return candidate || std::ranges::any_of(parts, &Strategy::uses_an_engine);
}

void add_up(Strategy& strategy, const Options& options) {
  constexpr double seconds_a_bit = 5e-9; // of the result, to multiply and to print
  constexpr double bytes_a_bit = 1;      // since a product takes some eight copies
  Estimate total{std::string(engine_table().front()->name()), "reductions alone", 0,
                 strategy.parts.empty() ? program_bytes : 0};
  double longest = -1;
  strategy.rank = Rank::estimated;
  for (const Strategy& part : strategy.parts) {
    const Estimate& each = part.estimate;
    if ((total.fits && !each.fits) || (total.fits == each.fits && each.seconds > longest)) {
      longest = each.seconds;
      total.engine = each.engine;
      total.method = each.method;
    }
    total.seconds += each.seconds;
    total.bytes = std::max(total.bytes, each.bytes);
    total.fits = total.fits && each.fits;
    strategy.rank = std::max(strategy.rank, part.rank);
  }
  total.seconds += seconds_a_bit * strategy.reduction.result_bits;
  total.bytes += bytes_a_bit * strategy.reduction.result_bits;
  total.fits = total.fits && fits(options, total.bytes, total.seconds);
  strategy.estimate = std::move(total);
}

std::optional<Strategy> find_strategy(Instance instance, Restrictions restrictions, const Options& options) {
  constexpr double seconds_worth_reducing = 2e-3;
  if (!instance.formulation) instance.formulation = formulate(instance, options);
  std::optional<Candidate> whole = choose(instance, restrictions, options);
  if (whole && whole->rank <= Rank::estimated && whole->estimate.fits)
    restrictions.rival_seconds = std::min(restrictions.rival_seconds, whole->estimate.seconds);
  if (!whole || (whole->rank != Rank::conclusive && restrictions.rival_seconds > seconds_worth_reducing)) {
    std::optional<Strategy> split = by_parts(instance, restrictions, options);
    // A job that cannot be foreseen is worth a try where the other is sure to be refused.
    if (whole && whole->rank == Rank::unforeseen && whole->estimate.fits && split && !split->estimate.fits)
      split.reset();
    if (!whole || (split && better(split->rank, split->estimate, whole->rank, whole->estimate))) return split;
  }
  return Strategy{std::move(instance), whole->estimate, whole->rank, std::move(whole)};
}

Strategy strategy_for(Instance instance, const Options& options, bool forecast) {
  if (options.job_progress) // the search comes before any estimate of the whole
    return strategy_for(
        std::move(instance), [plain = options]() mutable { return plain.job_progress = nullptr, plain; }(),
        forecast);
  std::optional<Strategy> strategy = find_strategy(instance, {.forecast = forecast}, options);
  if (strategy && (options.engine.empty() || strategy->uses_an_engine())) return *std::move(strategy);
  // No engine has anything to do. The name may then be any that is listed for the job, or for Rel.
  const auto lists = [&](const Query& query) {
    const Engine* engine = find_engine(options.engine);
    return engine != nullptr && !applying({engine}, {instance.problem, query}).empty();
  };
  if (strategy && (lists(instance.query) || (instance.structure() != nullptr && lists(RelPolynomial{}))))
    return *std::move(strategy);
  refuse_engine(instance, options);
}

void require_fit(const Strategy& strategy, std::string_view job, std::string_view advice,
                 const Options& options) {
  const Estimate& estimate = strategy.estimate;
  if (estimate.fits) return;
  const std::string what = fmt::format("{} ({})", job, estimate.method);
  require_fit(options, what, estimate.bytes, estimate.seconds, advice);
  throw LimitError(
      fmt::format("{} is beyond the reach of the engine {}; {}", what, estimate.engine,
                  options.engine.empty() ? std::string(advice) : "leave out " + setting("engine")));
}

Answer run(const Strategy& strategy, const Options& options) {
  if (strategy.candidate)
    return strategy.candidate->engine->run(strategy.instance, *strategy.candidate, options);
  std::vector<Answer> answers;
  answers.reserve(strategy.parts.size());
  double done = 0;
  for (const Strategy& part : strategy.parts) {
    const double from = done;
    done += part.estimate.seconds / std::max(strategy.estimate.seconds, 1e-9);
    answers.push_back(options.job_progress ? run(part, for_share(options, from, std::min(done, 1.0)))
                                           : run(part, options));
  }
  return combine(strategy.instance, strategy.reduction, std::move(answers), options);
}

std::vector<std::string> engine_names(Instance instance) {
  std::vector<std::string> names;
  for (const Engine* engine : applying(engine_table(), std::move(instance)))
    names.emplace_back(engine->name());
  return names;
}

} // namespace relpoly
