#include <relpoly/draw.hpp>

#include "algebra/decimal.hpp"
#include "algebra/integers.hpp"
#include "request/commands/reports.hpp"

#include <numeric>

namespace relpoly::request {
namespace {

std::string lambda_variable(const Lattice& family) { return family.family == Family::paths ? "p" : "q"; }

List covers_of(const Lattice::Element& element) {
  List covers;
  for (const std::size_t lower : element.covers) covers.push_back(small(lower));
  return covers;
}

List json_elements(const Subject& subject, const Lattice& family, const Names& components,
                   const Names& nodes) {
  List elements;
  for (const Lattice::Element& element : family.elements) {
    Record record{{"components", named(subject, element.components, components)},
                  {"covers", covers_of(element)}};
    if (!element.nodes.empty()) record.emplace_back("nodes", named(subject, element.nodes, nodes));
    if (element.lambda) record.emplace_back("lambda", Univariate{lambda_variable(family), *element.lambda});
    elements.emplace_back(std::move(record));
  }
  return elements;
}

void add_elements(Report& report, const Lattice& family, const Names& components, const Names& nodes) {
  if (family.elements.empty()) return;
  const std::string x = lambda_variable(family);
  Table table{{{"no."}, {"set"}}, {}};
  if (!family.elements[0].nodes.empty()) table.columns.push_back({"M", "M"});
  table.columns.push_back({"covers"});
  if (family.elements[0].lambda) table.columns.push_back({"Lambda(" + x + ')', "\\Lambda(" + x + ')'});
  List lambdas;
  for (const Lattice::Element& element : family.elements) {
    List row{small(table.rows.size()), braced(element.components, components)};
    if (!element.nodes.empty()) row.emplace_back(braced(element.nodes, nodes));
    row.emplace_back(covers_of(element));
    if (element.lambda) row.push_back(lambdas.emplace_back(Univariate{x, *element.lambda}));
    table.rows.push_back(std::move(row));
  }
  if (!lambdas.empty()) report.definitions.emplace_back("Lambdas", std::move(lambdas));
  report.blocks.emplace_back(std::move(table));
}

/// The chains, beside the 2^size − 1 subsets of the classical sum.
void add_chain_counts(Report& report, const Lattice& family) {
  const Integer total = std::accumulate(family.chains.begin(), family.chains.end(), Integer());
  const std::size_t size = family.elements.size();
  report.data.insert(report.data.end(), {{"chains", list_of(family.chains)}, {"total_chains", total}});
  report.definitions.emplace_back("Chains", list_of(family.chains));
  if (size == 0) {
    report.blocks.emplace_back(Paragraph{"The family is empty."});
    return;
  }
  const Decimal ratio{significant_decimal(fraction(total, power(2, size) - 1), 6)};
  report.data.emplace_back("ratio", ratio);
  report.blocks.insert(report.blocks.end(),
                       {Equation{{"chains by length"}, list_of(family.chains)}, Equation{{"chains"}, total},
                        Equation{{fmt::format("chains / (2^{} - 1)", size),
                                  fmt::format("\\text{{chains}} / (2^{{{}}} - 1)", size)},
                                 ratio}});
  if (!family.convex)
    report.blocks.emplace_back(Paragraph{"The order is not convex, so Lambda does not apply."});
}

Outcome run_lattice(const Subject& subject, const Request& request) {
  const Structure& structure = with_source(subject);
  const Lattice family = lattice(structure, request.family, request.options);
  const std::vector<std::string> components = member_names(subject);
  std::vector<std::string> nodes;
  if (const auto* connection = std::get_if<Connection>(&structure))
    for (const NodeName& node : connection->network.nodes) nodes.push_back(node.id);

  Outcome outcome;
  Report& report = outcome.report;
  report.data = {{"family", name_of(family.family)}, {"valid", family.valid}, {"convex", family.convex}};
  if (request.format == "dot")
    report.dot = to_dot(family, structure);
  else if (request.format == "json")
    report.data.emplace_back("elements", json_elements(subject, family, components, nodes));
  else
    add_elements(report, family, components, nodes);
  add_chain_counts(report, family);
  return outcome;
}

} // namespace

extern const Command lattice_command{
    .name = "lattice",
    .summary = "An ordered family of cuts or paths, its chains and its Hasse diagram",
    .examples = {"relpoly lattice --graph wheel:5 -s 1 -t 3 --format dot | dot -Tsvg > cuts.svg",
                 "relpoly lattice --k-of-n 2,4"},
    .draws = true,
    .flags = {family_flag()},
    .run = run_lattice};

} // namespace relpoly::request
