#include "request/commands/reports.hpp"

namespace relpoly::request {
namespace {

void add_signs(Report& report, const Signs& found, const std::vector<Curve>& rivals, const Request& request) {
  const auto& [roots, signs] = found;
  const auto ahead = [&](std::size_t i) { return signs[i] > 0 ? 0 : 1; };
  List crossings;
  List better;
  Table table{{{"from q"}, {"to q"}, {"more reliable"}}, {}};
  for (std::size_t i = 0; i < signs.size() && signs[i] != 0; ++i) {
    better.emplace_back(std::int64_t{ahead(i)});
    table.rows.push_back({decimal(i == 0 ? Rational(0) : roots[i - 1].real.middle(), request),
                          decimal(i == roots.size() ? Rational(1) : roots[i].real.middle(), request),
                          rivals[ahead(i)].name});
  }
  if (!roots.empty())
    report.blocks.emplace_back(std::move(table));
  else if (signs[0] == 0)
    report.blocks.emplace_back(Paragraph{
        fmt::format("{} and {} have the same reliability polynomial.", rivals[0].name, rivals[1].name)});
  else
    report.blocks.emplace_back(Paragraph{fmt::format("{} is more reliable than {} for every q in (0, 1).",
                                                     rivals[ahead(0)].name, rivals[1 - ahead(0)].name)});
  for (const Root& root : roots) {
    crossings.emplace_back(place_record(root, request));
    report.blocks.emplace_back(Paragraph{fmt::format(
        "They {} at {}.", root.multiplicity % 2 == 0 ? "touch" : "cross", place_text(root, request))});
  }
  report.data.emplace_back("crossings", std::move(crossings));
  report.data.emplace_back("better", std::move(better));
  report.definitions.emplace_back("RelCrossings", place_intervals(roots));
}

InputError not_two(std::size_t inputs) {
  return InputError(fmt::format("compare takes two networks or systems, and has {}", inputs));
}

void check_compare(Request& request) {
  if (request.sources.size() > 2) throw not_two(request.sources.size());
}

Outcome run_compare(const Subject& subject, const Request& request) {
  return {.entry = Entry{subject.name, reliability(with_source(subject), request.options)}};
}

void gather_rival(Tally& tally, Entry entry) {
  if (tally.curves.size() < 2) tally.curves.push_back({std::move(entry.name), {std::move(entry.rel)}});
}

std::optional<Outcome> finish_compare(const Tally& tally, const Request& request) {
  if (tally.inputs != 2) throw not_two(tally.inputs);
  const std::vector<Curve>& rivals = tally.curves;
  if (rivals.size() != 2) return std::nullopt; // the cause has been reported
  const Univariate difference{"q", rivals[0].polynomial.numerator - rivals[1].polynomial.numerator};
  Outcome outcome;
  Report& report = outcome.report;
  report.data = {{"inputs", List{rivals[0].name, rivals[1].name}}, {"difference", difference}};
  report.definitions.emplace_back("RelDifference", difference);
  add_signs(report, unit_interval_signs(difference.numerator, bits_for(request), request.options), rivals,
            request);
  if (request.plot) outcome.plot = CurvePlot{"Reliability", "q", "Rel", CurvePlot::Scale::linear, rivals};
  return outcome;
}

} // namespace

extern const Command compare_command{
    .name = "compare",
    .summary = "Which of two networks is more reliable where, and where they cross",
    .examples = {"relpoly compare --graph cycle:4 --graph ladder:3",
                 "relpoly compare --graph prism:3 --graph bipartite:3,3 --plot both.svg"},
    .digits = 10,
    .plots = true,
    .check = check_compare,
    .run = run_compare,
    .gather = gather_rival,
    .finish = finish_compare};

} // namespace relpoly::request
