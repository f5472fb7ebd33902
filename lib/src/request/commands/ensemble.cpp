#include "algebra/decimal.hpp"
#include "request/commands/reports.hpp"
#include "runtime/control.hpp"

#include <array>

namespace relpoly::request {
namespace {

void add_verdict_on_theorem_2(Report& report, const ExpectedFailure& failure, const Options& options) {
  List intervals;
  List fractions;
  std::string where;
  for (const auto& [from, to] : failure.lower_exceeds) {
    const Decimal low{significant_decimal(from, 6)};
    const Decimal high{significant_decimal(to, 6)};
    intervals.emplace_back(List{low, high});
    fractions.emplace_back(List{from, to});
    where += fmt::format("{}between {} and {}", where.empty() ? "" : " and ", low.digits, high.digits);
  }
  report.data.emplace_back("lower_exceeds", std::move(intervals));
  report.data.emplace_back("lower_exceeds_fractions", std::move(fractions));
  const std::string verdict = where.empty()
                                  ? "Theorem 2 holds here: lower <= exact for every q."
                                  : "Theorem 2 fails here: lower exceeds exact for q " + where + '.';
  report.blocks.emplace_back(Paragraph{verdict});
  if (!where.empty()) note(options, "warning: " + verdict);
}

void add_expected_weights(Report& report, const ExpectedWeights& weights) {
  Table table{{{"v", "v"}, {"sum of E[A_u,v]/2", "\\frac12 \\sum_u E[A_{u,v}]"}}, {}};
  for (const Rational& half : weights.halves) table.rows.push_back({small(table.rows.size()), half});
  const auto add_column = [&](const Label& label, const std::vector<Rational>& column) {
    table.columns.push_back(label);
    for (std::size_t v = 0; v < column.size(); ++v) table.rows[v].emplace_back(column[v]);
  };
  if (!weights.cuts.empty()) {
    add_column({"E[B_v]", "E[B_v]"}, weights.cuts);
    report.data.emplace_back("weights", list_of(weights.cuts));
    report.definitions.emplace_back("CutWeights", list_of(weights.cuts));
  }
  List rows;
  for (const auto& row : weights.input_output) {
    add_column({fmt::format("E[A_{},v]", rows.size()), fmt::format("E[A_{{{},v}}]", rows.size())}, row);
    rows.emplace_back(list_of(row));
  }
  report.data.insert(report.data.end(), {{"half_sums", list_of(weights.halves)}, {"input_output", rows}});
  report.definitions.emplace_back("InputOutput", std::move(rows));
  report.blocks.emplace_back(std::move(table));
}

void add_points(Report& report, std::span<const Curve> curves, const Request& request) {
  Table table{{{"q", "q"}}, {}};
  for (const Curve& curve : curves) table.columns.push_back({curve.name});
  List values;
  for (const Rational& q : request.q) {
    poll(request.options);
    List& row = table.rows.emplace_back(List{Decimal{exact_decimal(q)}});
    Record record{{"p", Rational(1 - q)}, {"q", q}};
    for (const auto& [name, polynomial] : curves) {
      const Rational value = polynomial(q);
      record.insert(record.end(),
                    {{name, value}, {name + "_decimal", row.emplace_back(decimal(value, request))}});
    }
    values.emplace_back(std::move(record));
  }
  report.data.emplace_back("values", std::move(values));
  report.blocks.emplace_back(std::move(table));
}

void check_ensemble(Request& request) {
  if (!request.nodes || !request.edges)
    throw InputError("ensemble needs " + setting("nodes") + " and " + setting("edges"));
}

Outcome run_ensemble(const Subject& /*subject*/, const Request& request) {
  const Ensemble ensemble{*request.nodes, *request.edges};
  const ExpectedFailure failure = expected_failure(ensemble, request.options);
  const std::array<Curve, 3> curves{
      {{"exact", failure.exact}, {"upper", failure.upper}, {"lower", failure.lower}}};
  Outcome outcome;
  Report& report = outcome.report;
  report.data = {{"nodes", small(ensemble.nodes)}, {"edges", small(ensemble.edges)}};
  for (const auto& [name, polynomial] : curves) {
    const Univariate shown{"q", polynomial.numerator, polynomial.denominator};
    report.data.emplace_back(name, shown);
    report.definitions.emplace_back("Failure_" + name, shown);
    report.blocks.emplace_back(Equation{{name + "(q)", "\\mathrm{" + name + "}(q)"}, shown});
  }
  const Rational disconnected = failure.exact[0];
  const Rational bound = failure.upper[0];
  report.data.insert(report.data.end(), {{"disconnected", disconnected}, {"disconnected_bound", bound}});
  report.blocks.insert(report.blocks.end(),
                       {Equation{{"probability of a disconnected graph"}, decimal(disconnected, request)},
                        Equation{{"its bound by Lemma 4"}, decimal(bound, request)}});
  add_verdict_on_theorem_2(report, failure, request.options);
  if (!request.q.empty()) add_points(report, curves, request);
  if (request.weights) add_expected_weights(report, expected_weights(ensemble, request.options));
  if (request.plot)
    outcome.plot = CurvePlot{fmt::format("{} nodes and {} edges", ensemble.nodes, ensemble.edges),
                             "q",
                             "expected failure probability",
                             CurvePlot::Scale::log_log,
                             {curves.begin(), curves.end()}};
  return outcome;
}

} // namespace

extern const Command ensemble_command{
    .name = "ensemble",
    .summary = "The expected failure probability of a random network, and its bounds",
    .examples = {"relpoly ensemble --nodes 6 --edges 12 -q 0.01,0.1",
                 "relpoly ensemble --nodes 5 --edges 6 --weights"},
    .takes = Takes::nothing,
    .digits = 6,
    .plots = true,
    .flags = {{"--nodes", "K", "Labelled nodes", store_whole<&Request::nodes, 1>},
              {"--edges", "N", "Edges, none of them parallel or a loop", store_whole<&Request::edges, 0>},
              {"--weights", "", "Also the expected weight distributions B_v and A_{u,v}",
               store<&Request::weights>},
              {"-p", "VALUES", "Also the values at these probabilities that an edge works", store_p},
              {"-q", "VALUES", "The same, at probabilities that an edge fails", store_q}},
    .check = check_ensemble,
    .run = run_ensemble};

} // namespace relpoly::request
