#include "request/commands/reports.hpp"

#include <algorithm>

namespace relpoly::request {
namespace {

/// The identity: the terms of this table add up to the measure of the union.
void add_faces(Report& report, const Tube& tube, const Subject& subject) {
  const Names& names = subject.sets->names;
  Table table{{{"face"}, {"term"}}, {}};
  List faces;
  for (const Tube::Face& face : tube.faces) {
    table.rows.push_back(
        {braced(face.sets, names), face.sets.size() % 2 == 1 ? face.measure : Rational(-face.measure)});
    faces.emplace_back(Record{{"sets", named(subject, face.sets, names)}, {"measure", face.measure}});
  }
  report.blocks.insert(report.blocks.end(),
                       {std::move(table), Equation{{"measure of the union"}, tube.measure}});
  report.data.insert(report.data.end(), {{"faces", std::move(faces)}, {"measure", tube.measure}});
  report.definitions.emplace_back("UnionMeasure", tube.measure);
  Value euler;
  if (tube.euler_characteristic) {
    euler = std::int64_t{*tube.euler_characteristic};
    report.blocks.emplace_back(Equation{{"Euler characteristic"}, euler});
  }
  report.data.emplace_back("euler_characteristic", euler);
}

void add_tube_bounds(Report& report, const Tube& tube) {
  Table table{{{"n", "n"}}, std::vector<List>(std::max(tube.bounds.size(), tube.classical.size()))};
  for (std::size_t n = 0; n < table.rows.size(); ++n) table.rows[n].push_back(small(n + 1));
  List records;
  for (const Method method : {Method::classical, Method::tube}) {
    table.columns.insert(table.columns.end(), {{"side"}, {"sets"}, {name_of(method)}});
    List values;
    for (const Tube::Bound& bound : method == Method::tube ? tube.bounds : tube.classical) {
      List& row = table.rows[values.size()];
      row.insert(row.end(), {name_of(bound.side), bound.sets, bound.value});
      values.emplace_back(bound.value);
      records.emplace_back(Record{{"method", name_of(method)},
                                  {"order", small(values.size())},
                                  {"side", name_of(bound.side)},
                                  {"sets", bound.sets},
                                  {"value", bound.value}});
    }
    for (List& row : table.rows) row.resize(table.columns.size());
    report.definitions.emplace_back("Bounds_" + name_of(method), std::move(values));
  }
  report.data.emplace_back("bounds", std::move(records));
  report.blocks.emplace_back(std::move(table));
}

Outcome run_tube(const Subject& subject, const Request& request) {
  const FiniteSets& sets = *subject.sets;
  const Tube result = tube(sets, request.order, request.options);
  Outcome outcome;
  Report& report = outcome.report;
  add_sets(report, subject, request, "excluded",
           sets.order || sets.excluded ? "minimal excluded subset" : "minimal irrelevant subset",
           result.excluded);
  if (request.irrelevant)
    add_sets(report, subject, request, "irrelevant", "irrelevant subset",
             irrelevant_subsets(sets, request.options));
  add_faces(report, result, subject);
  add_tube_bounds(report, result);
  if (!result.lambda.empty()) {
    Table table{{{"set"}, {"Lambda", "\\Lambda"}}, {}};
    for (std::size_t v = 0; v < sets.names.size(); ++v)
      table.rows.push_back({sets.names[v], result.lambda[v]});
    report.blocks.emplace_back(std::move(table));
    report.data.emplace_back("lambda", list_of(result.lambda));
    report.definitions.emplace_back("Lambdas", list_of(result.lambda));
  }
  return outcome;
}

} // namespace

extern const Command tube_command{
    .name = "tube",
    .summary = "Inclusion-exclusion over an abstract tube, for finite sets: one a line, or JSON",
    .examples = {"printf 'a b\\nb c\\nb d\\n' | relpoly tube -",
                 "printf 'a b\\nb c\\nb d\\n' | relpoly tube - --irrelevant"},
    .takes = Takes::sets,
    .flags = {{"--order", "N|all", "Faces and bounds of up to N sets. Default: as many as are quick",
               store_order},
              {"--irrelevant", "", "Also list every irrelevant subset, beside the minimal ones",
               store<&Request::irrelevant>}},
    .run = run_tube};

} // namespace relpoly::request
