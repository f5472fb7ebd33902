// Proven intervals: asks for more and more digits, and keeps the tightest ends that any engine has found.
#include <relpoly/error.hpp>
#include <relpoly/interval.hpp>

#include "model/structure.hpp"
#include "query/enclosure.hpp"
#include "runtime/deadlines.hpp"
#include "runtime/settings.hpp"
#include "solve/solve.hpp"

#include <fmt/format.h>

namespace relpoly {
namespace {

struct Tightening {
  Strategy strategy(unsigned digits) {
    constexpr double growth_worth_a_search = 4;
    const Instance instance{&structure, RelEnclosure{&q, digits, importance, &best}};
    // The other engines need no new search until the one that tightens as it goes has become much dearer.
    if (const auto gradual = unrivalled_seconds > 0 ? choose(instance, {}, options) : std::nullopt;
        gradual && digits >= unrivalled_digits &&
        gradual->estimate.seconds <= growth_worth_a_search * unrivalled_seconds)
      return {instance, gradual->estimate, gradual->rank, gradual};
    Strategy way = strategy_for(instance, options);
    unrivalled_seconds = way.candidate ? way.estimate.seconds : 0;
    unrivalled_digits = digits;
    return way;
  }
  bool in_time(const Strategy& way) const {
    return way.estimate.fits && way.estimate.seconds <= seconds_limit(options);
  }

  void run_once(const Strategy& way) {
    best.intersect(run(way, options));
    // A sweep in floats ends with all that it can give, so it needs more precision to be run again.
    if (!way.candidate) best.spare_bits = 2 * best.spare_bits + 32;
  }

  void reach(unsigned digits) {
    for (bool first = true; !best.has(digits); first = false) {
      if (first) best.spare_bits = 0;
      Strategy way = strategy(digits);
      if (best.has(digits)) return; // the search for a strategy may have done it
      // An engine that tightens as it goes gains something, even if not these digits.
      std::optional<Candidate> gradual =
          in_time(way) || way.candidate ? std::nullopt : choose(way.instance, {}, options);
      if (gradual) way = {way.instance, gradual->estimate, gradual->rank, gradual};
      if (!way.candidate) require_fit(way, "the interval", "ask for fewer " + setting("digits"), options);
      run_once(way);
    }
  }

  /// At once if that is in reach, and otherwise in steps, so that a limit leaves the best that it could.
  void approach(unsigned digits) {
    if (best.has(digits)) return;
    if (const Strategy way = strategy(digits); !best.has(digits) && in_time(way)) {
      run_once(way);
    } else {
      for (const unsigned step : {2, 5, 8, 11, 15, 20})
        if (step < digits) reach(step);
    }
    reach(digits);
  }

  const Structure& structure;
  const Failures& q;
  bool importance;
  Options options;
  BestEnclosure best{structure, q, importance};
  // The forecast with which that engine last won, and for how many digits.
  double unrivalled_seconds = 0;
  unsigned unrivalled_digits = 0;
};

} // namespace

Enclosure reliability_interval(const Structure& structure, const Failures& q, const IntervalRequest& request,
                               const Options& options) {
  constexpr unsigned usual_digits = 20;
  constexpr unsigned most_digits = 100'000;
  validate(structure);
  validate(structure, q);
  if (request.digits > most_digits)
    throw LimitError(fmt::format("an interval has at most {} digits", most_digits));
  if (!(request.seconds > 0)) throw InputError("an interval needs a positive time");
  const unsigned digits = request.digits.value_or(usual_digits);
  Tightening tightening{structure, q, request.importance, options};
  if (!request.digits)
    tightening.options.deadline = in_seconds(std::min(request.seconds, seconds_limit(options)));
  // A wrong engine is an error even where nothing needs computing.
  if (!options.engine.empty() && tightening.best.has(digits)) tightening.strategy(digits);

  std::exception_ptr interruption;
  try {
    tightening.approach(digits);
  } catch (const LimitError&) {
    if (request.digits) interruption = std::current_exception();
  } catch (const Cancelled&) {
    interruption = std::current_exception();
  }
  Enclosure enclosure = tightening.best.rounded(digits);
  if (enclosure.digits < digits) enclosure.interruption = interruption;
  return enclosure;
}

Estimate estimate(const Structure& structure, const Failures& q, const IntervalRequest& request,
                  const Options& options) {
  validate(structure);
  validate(structure, q);
  return Tightening{structure, q, request.importance, options}.strategy(request.digits.value_or(12)).estimate;
}

} // namespace relpoly
