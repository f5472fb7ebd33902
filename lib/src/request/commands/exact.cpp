#include "algebra/shadows.hpp"
#include "algebra/type_counts.hpp"
#include "model/structure.hpp"
#include "request/commands/each_target.hpp"

#include <numeric>

namespace relpoly::request {
namespace {

Label basis_definition(Basis basis, std::size_t m, std::size_t smallest) {
  const auto label = [](const std::string& text, const std::string& latex) {
    return Label{"where " + text, "\\text{where } " + latex};
  };
  switch (basis) {
  case Basis::N:
    return label(fmt::format("Rel = sum of N_i p^i q^({0}-i), i = 0..{0}", m),
                 fmt::format(R"(\mathrm{{Rel}} = \sum_{{i=0}}^{{{0}}} N_i p^i q^{{{0}-i}})", m));
  case Basis::F:
    return label(fmt::format("Rel = sum of F_i q^i p^({0}-i), i = 0..{0}", m),
                 fmt::format(R"(\mathrm{{Rel}} = \sum_{{i=0}}^{{{0}}} F_i q^i p^{{{0}-i}})", m));
  case Basis::C:
    return label(fmt::format("1 - Rel = sum of C_i q^i p^({0}-i), i = 0..{0}", m),
                 fmt::format(R"(1 - \mathrm{{Rel}} = \sum_{{i=0}}^{{{0}}} C_i q^i p^{{{0}-i}})", m));
  case Basis::H:
    return label(fmt::format("Rel = p^{} times the sum of H_i q^i, i from 0", smallest),
                 fmt::format(R"(\mathrm{{Rel}} = p^{{{}}} \sum_{{i \ge 0}} H_i q^i)", smallest));
  default:
    return label("entry i, from 1, is the chance that the i-th failure is fatal",
                 R"(s_i \text{ is the chance that failure } i \text{ is fatal})");
  }
}

/// With the same probability for every component.
Polynomial on_the_diagonal(const Multivariate& polynomial) {
  std::vector<Integer> coefficients;
  for (const auto& [coefficient, exponents] : polynomial.terms()) {
    coefficients.resize(std::reduce(exponents.begin(), exponents.end()) + 1); // they ascend by degree
    coefficients.back() += coefficient;
  }
  return Polynomial(coefficients);
}

void add_basis(Report& report, const Polynomial& rel, std::size_t m, const Request& request,
               std::optional<std::size_t> degree = {}) {
  const Basis basis = *request.basis;
  const std::string& name = name_of(basis);
  List list;
  if (degree) // the Cᵢ of Rel are the Fᵢ of 1 − Rel
    list = list_of(leading_counts(basis == Basis::C ? Polynomial{1} - rel : rel, *degree, m, true));
  else
    list = list_of(to_basis(rel, basis, m));
  const std::size_t smallest = basis == Basis::H ? smallest_minpath(rel) : 0;
  Record record{{"name", name}, {"coefficients", list}};
  if (basis == Basis::H) record.emplace_back("power_of_p", small(smallest));
  report.data.emplace_back("basis", std::move(record));
  report.definitions.emplace_back("Rel_" + name, list);
  if (request.format == "csv") {
    Table table{{{"i"}, {name}}, {}};
    std::int64_t i = basis == Basis::signature ? 1 : 0;
    for (const Value& coefficient : list) table.rows.push_back({i++, coefficient});
    report.blocks.emplace_back(std::move(table));
    return;
  }
  if (degree && *degree < m) list.emplace_back(std::string("..."));
  report.blocks.emplace_back(
      Equation{{name, basis == Basis::signature ? "s" : name}, list.empty() ? List{small(0)} : list});
  report.blocks.emplace_back(Equation{basis_definition(basis, m, smallest), {}});
}

void add_series(Report& report, const Structure& structure, const Request& request) {
  const Options& options = request.options;
  const std::size_t wanted = request.truncate.value();
  const Series rel = request.cross_check
                         ? announced(checked_reliability_series(structure, wanted, options), options, report)
                         : reliability_series(structure, wanted, options);
  const Value shown = Univariate{"q", rel.polynomial, 1, rel.degree};
  report.data.emplace_back("series", shown);
  report.definitions.emplace_back("Rel", shown);
  if (request.basis == Basis::power)
    report.blocks.emplace_back(Equation{{"Rel(q)", "\\mathrm{Rel}(q)"}, shown});
  else
    add_basis(report, rel.polynomial, component_count(structure), request, rel.degree);
}

void add_polynomial(Report& report, const Polynomial& rel, const Structure& structure,
                    const Request& request) {
  const std::string& letter = name_of(*request.variable);
  Value shown = in_variable(rel, *request.variable);
  report.data.emplace_back("polynomial", shown);
  if (request.factored) {
    auto [constant, factors] = factorize(std::get<Univariate>(shown).numerator);
    shown = Factored{letter, constant, std::move(factors)};
    report.data.emplace_back("basis", Record{{"name", std::string("factored")}, {"product", shown}});
  }
  report.definitions.emplace_back("Rel", shown);
  if (request.basis == Basis::power)
    report.blocks.emplace_back(
        Equation{{"Rel(" + letter + ')', "\\mathrm{Rel}(" + letter + ')'}, std::move(shown)});
  else
    add_basis(report, rel, component_count(structure), request);
}

// These three return Rel in q.

Polynomial add_univariate(Report& report, const Structure& structure, const Request& request) {
  const Options& options = request.options;
  Polynomial rel = request.cross_check ? announced(checked_reliability(structure, options), options, report)
                                       : reliability(structure, options);
  add_polynomial(report, rel, structure, request);
  return rel;
}

Polynomial add_by_type(Report& report, const Subject& subject, const Request& request) {
  const std::set<std::string> sorted(subject.types.begin(), subject.types.end());
  const Names types(sorted.begin(), sorted.end());
  std::vector<std::uint32_t> numbers;
  for (const std::string& type : subject.types)
    numbers.push_back(static_cast<std::uint32_t>(std::ranges::lower_bound(types, type) - types.begin()));
  const Variable variable = *request.variable;
  auto [sizes, polynomial, signature] =
      reliability_by_type(with_source(subject), numbers, variable, request.options);

  Names letters;
  Table key{{{"variable"}, {"type"}, {"components"}}, {}};
  Table table;
  List counts;
  for (std::size_t t = 0; t < types.size(); ++t) {
    key.rows.push_back({letters.emplace_back(name_of(variable) + std::to_string(t + 1)), types[t],
                        counts.emplace_back(small(sizes[t]))});
    table.columns.push_back({"working " + types[t]});
    report.definitions.emplace_back(letters[t], "the type " + types[t]);
  }
  table.columns.push_back({"survival signature"});
  const TypeCounts places(sizes);
  List entries;
  for (std::size_t place = 0; place < signature.size(); ++place) {
    List row;
    for (const unsigned long count : places.working(place)) row.push_back(small(count));
    if (request.format == "json")
      entries.emplace_back(Record{{"working", row}, {"probability", signature[place]}});
    row.emplace_back(signature[place]);
    if (request.format != "json") table.rows.push_back(std::move(row));
  }
  const Polynomial diagonal = on_the_diagonal(polynomial);
  const Value rel = NamedMultivariate{letters, std::move(polynomial)};
  report.data = {{"polynomial", Univariate{name_of(variable), diagonal}},
                 {"types", list_of(types)},
                 {"sizes", counts},
                 {"multivariate", rel},
                 {"survival_signature", std::move(entries)}};
  report.blocks = {Equation{{"Rel", "\\mathrm{Rel}"}, rel}, std::move(key), std::move(table)};
  report.definitions.insert(
      report.definitions.end(),
      {{"Rel", rel},
       {"TypeSizes", std::move(counts)},
       {"SurvivalSignature", std::string("by the working components of each type, the last type fastest")},
       {"SurvivalSignature", list_of(signature)}});
  return variable == Variable::p ? diagonal.reflected() : diagonal;
}

Polynomial add_multivariate(Report& report, const Subject& subject, const Request& request) {
  const Variable variable = *request.variable;
  Multivariate polynomial = multivariate_reliability(with_source(subject), variable, request.options);
  const Polynomial diagonal = on_the_diagonal(polynomial);
  const Value rel = NamedMultivariate{component_variables(subject, variable), std::move(polynomial)};
  report.data = {{"polynomial", Univariate{name_of(variable), diagonal}}, {"multivariate", rel}};
  report.blocks = {Equation{{"Rel", "\\mathrm{Rel}"}, rel}};
  add_variables(report, subject, variable);
  report.definitions.emplace_back("Rel", rel);
  return variable == Variable::p ? diagonal.reflected() : diagonal;
}

void check_exact(Request& request) {
  request.variable = request.variable.value_or(Variable::q);
  request.basis = request.basis.value_or(Basis::power);
  check_each_target(request);
  if (request.by_type && (request.by_type->empty() || request.multivariate || request.truncate))
    throw InputError(fmt::format("{} needs the name of an attribute, and does not go with {}",
                                 setting("by-type"), either_setting("multivariate", "truncate")));
  if (request.multivariate || request.by_type) {
    const std::string flag = setting(request.by_type ? "by-type" : "multivariate");
    if (request.cross_check) throw InputError(flag + " has no second engine for " + setting("cross-check"));
    if (request.factored || request.basis != Basis::power)
      throw InputError(flag + " takes no other " + setting("basis"));
  }
  if (!request.truncate) return;
  check_series(request);
  if (request.factored ||
      (request.basis != Basis::power && request.basis != Basis::C && request.basis != Basis::F))
    throw InputError(fmt::format(
        "only the bases power, C and F start with the leading coefficients; change {}, or leave out {}",
        setting("basis"), setting("truncate")));
}

Outcome exact_each_target(const Subject& subject, const Request& request) {
  Outcome outcome;
  Answer all;
  try {
    if (!request.truncate) all = answer_for_each_target(subject, true, outcome.report, request);
    if (!subject.cases.empty())
      all.values = answer_for_each_target(subject, false, outcome.report, request).values;
  } catch (const LimitError& refusal) {
    refuse_with_advice(refusal, subject, request, "truncate", "max");
  }
  add_each_target(
      outcome, subject, request, [&](const Subject& two_terminal, Node target, const Request& each) {
        Outcome one;
        if (request.truncate)
          add_series(one.report, two_terminal.structure, each);
        else
          add_polynomial(one.report, all.polynomials[target], two_terminal.structure, each);
        if (!subject.cases.empty())
          add_values(one.report, two_terminal, each, values_at(all, target, subject.cases.size()));
        return one;
      });
  return outcome;
}

Outcome run_exact(const Subject& subject, const Request& request) {
  if (request.each_target) return exact_each_target(subject, request);
  const Structure& structure = with_source(subject);
  if (request.basis == Basis::H || request.basis == Basis::signature)
    require_coherent(structure, request.basis == Basis::H ? "the H-vector" : "the signature");
  Outcome outcome;
  if (request.truncate) {
    add_series(outcome.report, structure, request);
    return outcome;
  }
  Polynomial rel;
  try {
    rel = request.multivariate ? add_multivariate(outcome.report, subject, request)
          : request.by_type    ? add_by_type(outcome.report, subject, request)
                               : add_univariate(outcome.report, structure, request);
  } catch (const LimitError& refusal) {
    if (request.multivariate || request.by_type) throw;
    refuse_with_advice(refusal, subject, request, "truncate", "max");
  }
  std::vector<Rational> values;
  values.reserve(subject.cases.size());
  for (const Subject::Case& each : subject.cases)
    values.push_back(each.common_q ? rel(*each.common_q)
                                   : reliability_at(structure, {&each.q, 1}, request.options)[0]);
  if (!values.empty()) add_values(outcome.report, subject, request, values);
  if (!request.plot) return outcome;
  const Univariate drawn = in_variable(rel, *request.variable);
  outcome.plot =
      CurvePlot{subject.name, drawn.variable, "Rel", CurvePlot::Scale::linear, {{"Rel", {drawn.numerator}}}};
  return outcome;
}

} // namespace

extern const Command exact_command{
    .name = "exact",
    .summary = "The reliability polynomial",
    .examples = {"relpoly exact --graph wheel:5 -s 1 -t 3 --basis N",
                 "relpoly exact --network 'a-b, b-c, c-a' --var p",
                 "relpoly exact --graph grid:20x20 --truncate 4"},
    .probabilities = Probabilities::optional,
    .digits = 15,
    .plots = true,
    .streams = true,
    .flags = {variable_flag("The variable. Default: q"),
              {"--basis", "NAME", "power (default), factored, N, F, C, H or signature", store_basis,
               basis_names()},
              truncate_flag("Only up to and including q^K, which works on far wider networks. max goes as "
                            "far as the time limit allows, by default about 10 s"),
              multivariate_flag(),
              {"--by-type", "ATTRIBUTE",
               "One variable for each value of this attribute, and the survival signature. With --fail both, "
               "kind is edge or node",
               store<&Request::by_type>},
              each_target_flag(),
              cross_check_flag()},
    .check = check_exact,
    .run = run_exact};

} // namespace relpoly::request
