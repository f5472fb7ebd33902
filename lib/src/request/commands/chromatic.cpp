#include <relpoly/invariants.hpp>

#include "request/commands/reports.hpp"

namespace relpoly::request {
namespace {

void add_chromatic_bounds(Report& report, const Polynomial& chromatic, std::size_t order,
                          const Options& options) {
  const List whitney = list_of(whitney_coefficients(chromatic));
  Table table{{{"n", "n"}, {"side"}, {"sets"}, {"P_n(x)", "P_n(x)"}}, {}};
  List records;
  List polynomials;
  for (ChromaticBound& bound : chromatic_bounds(chromatic, order, options)) {
    const Value& polynomial = polynomials.emplace_back(Univariate{"x", std::move(bound.polynomial)});
    table.rows.push_back({small(bound.order), name_of(bound.side), bound.sets, polynomial});
    records.emplace_back(Record{{"order", small(bound.order)},
                                {"side", name_of(bound.side)},
                                {"sets", bound.sets},
                                {"polynomial", polynomial}});
  }
  report.data.insert(report.data.end(), {{"whitney", whitney}, {"bounds", std::move(records)}});
  report.definitions.insert(report.definitions.end(),
                            {{"Whitney", whitney}, {"Bounds", std::move(polynomials)}});
  if (!whitney.empty()) report.blocks.emplace_back(Equation{{"Whitney's coefficients"}, whitney});
  report.blocks.emplace_back(std::move(table));
}

Outcome run_chromatic(const Subject& subject, const Request& request) {
  const Network& network = std::get<Connection>(subject.structure).network;
  Outcome outcome;
  Report& report = outcome.report;
  if (!request.only_circuits) {
    const Univariate chromatic{"x", chromatic_polynomial(network, request.options)};
    report = {
        {{"polynomial", chromatic}}, {Equation{{"P(x)", "P(x)"}, chromatic}}, {{"Chromatic", chromatic}}};
    if (request.bounds || request.order)
      add_chromatic_bounds(report, chromatic.numerator, request.order.value_or(all_orders), request.options);
  }
  if (request.broken_circuits || request.only_circuits)
    add_sets(report, subject, request, "broken_circuits", "broken circuit",
             broken_circuits(network, request.options));
  return outcome;
}

void check_chromatic(Request& request) {
  if (request.only_circuits && (request.bounds || request.order))
    throw InputError(setting("only-circuits") + " leaves out the polynomial and its bounds");
}

} // namespace

extern const Command chromatic_command{
    .name = "chromatic",
    .summary = "The chromatic polynomial, its bounds and its broken circuits",
    .examples = {"relpoly chromatic --graph wheel:5 --bounds --broken-circuits",
                 "relpoly chromatic --graph petersen"},
    .takes = Takes::networks,
    .streams = true,
    .flags = {{"--bounds", "", "Also Whitney's coefficients, and the bounds of each order",
               store<&Request::bounds>},
              {"--order", "N|all", "The same, for orders 1 to N", store_order},
              {"--broken-circuits", "",
               "Also list each cycle without its last edge, in the order of the input",
               store<&Request::broken_circuits>},
              {"--only-circuits", "", "That list alone, without the polynomial",
               store<&Request::only_circuits>}},
    .check = check_chromatic,
    .run = run_chromatic};

} // namespace relpoly::request
