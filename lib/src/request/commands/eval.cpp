#include "request/commands/each_target.hpp"
#include "request/commands/intervals.hpp"

namespace relpoly::request {
namespace {

Outcome eval_each_target(const Subject& subject, const Request& request) {
  Outcome outcome;
  Answer all;
  try {
    if (!request.interval) all = answer_for_each_target(subject, false, outcome.report, request);
  } catch (const LimitError& refusal) {
    refuse_with_advice(refusal, subject, request, "interval");
  }
  add_each_target(outcome, subject, request,
                  [&](const Subject& two_terminal, Node target, const Request& each) {
                    if (request.interval) return enclose_values(two_terminal, each);
                    Outcome one;
                    add_values(one.report, two_terminal, each, values_at(all, target, subject.cases.size()));
                    return one;
                  });
  return outcome;
}

Outcome run_eval(const Subject& subject, const Request& request) {
  if (request.each_target) return eval_each_target(subject, request);
  if (request.interval) return enclose_values(subject, request);
  const Structure& structure = with_source(subject);
  const std::vector<Failures> cases = failures_of(subject);
  const Options& options = request.options;
  Outcome outcome;
  std::vector<Rational> rel;
  try {
    rel = request.cross_check
              ? announced(checked_reliability_at(structure, cases, options), options, outcome.report)
              : reliability_at(structure, cases, options);
  } catch (const LimitError& refusal) {
    refuse_with_advice(refusal, subject, request, "interval");
  }
  add_values(outcome.report, subject, request, rel);
  return outcome;
}

} // namespace

extern const Command eval_command{
    .name = "eval",
    .summary = "Rel and 1 - Rel as numbers",
    .examples = {"relpoly eval --graph petersen -q 0.1,1e-10 --digits 6",
                 "relpoly eval --graph grid:20x20 -q 0.001 --interval --digits 6"},
    .probabilities = Probabilities::required,
    .digits = 15,
    .digits_help =
        "Significant digits of each decimal. Default: 15, and for an interval the most that about 5 s give",
    .flags = {interval_flag("Proven ends round Rel and 1 - Rel, which works on far wider networks"),
              each_target_flag(), cross_check_flag()},
    .check = [](Request& request) { check_each_target(request); },
    .run = run_eval};

} // namespace relpoly::request
