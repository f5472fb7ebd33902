#include <relpoly/lattice.hpp>

#include "algebra/decimal.hpp"
#include "request/commands/reports.hpp"
#include "runtime/control.hpp"
#include "runtime/deadlines.hpp"

#include <algorithm>
#include <array>

namespace relpoly::request {
namespace {

using BoundSeries = std::vector<Bound>;

bool is_from_counts(const Bound& bound) {
  return bound.method == Method::kruskal_katona || bound.method == Method::ball_provan;
}

/// As in the papers: a for paths and b for cuts, with a star for chains. The tube gets a prime.
Label bound_label(const Bound& bound, const std::string& order, const std::string& suffix = "") {
  if (is_from_counts(bound)) {
    const std::string name = bound.method == Method::ball_provan ? "BP" : "KK";
    if (order == "n") return {name + "_n" + suffix, fmt::format("\\mathrm{{{}}}_{{n}}{}", name, suffix)};
    const char sign = bound.side == Side::lower ? '-' : '+';
    return {fmt::format("{}{}_{}", name, sign, order),
            fmt::format("\\mathrm{{{}}}^{}_{{{}}}", name, sign, order)};
  }
  const char* letter = bound.family == Family::paths ? "a" : "b";
  const auto method = static_cast<std::size_t>(bound.method);
  return {fmt::format("{}{}_{}{}", letter, std::array{"*", "", "'"}[method], order, suffix),
          fmt::format("{}{}_{{{}}}{}", letter, std::array{"^*", "", "'"}[method], order, suffix)};
}

void add_polynomials(Report& report, std::span<const BoundSeries> all, Variable variable,
                     const Subject& subject, const Request& request) {
  Table table{{{"n", "n"}}, {}};
  List list;
  for (const BoundSeries& series : all) {
    const std::size_t filled = table.columns.size();
    const std::string argument =
        request.multivariate ? "" : '(' + name_of(series[0].degree ? Variable::q : variable) + ')';
    table.columns.insert(table.columns.end(), {{"side"}, {"sets"}, bound_label(series[0], "n", argument)});
    List polynomials;
    List values;
    for (const Bound& bound : series) {
      if (!bound.degree) poll(request.options); // leading terms may be all that a time limit has left
      const Value sets = bound.counted ? Value(bound.sets) : Value();
      Record record{{"method", name_of(bound.method)},
                    {"family", name_of(bound.family)},
                    {"order", small(bound.order)},
                    {"side", name_of(bound.side)},
                    {"sets", sets},
                    {bound.degree ? "series" : "polynomial",
                     bound.degree ? Univariate{"q", bound.polynomial, 1, bound.degree}
                                  : in_variable(bound.polynomial, variable)}};
      if (request.multivariate)
        record.emplace_back("multivariate",
                            NamedMultivariate{component_variables(subject, variable), *bound.multivariate});
      const Value& shown = polynomials.emplace_back(record.back().second);
      if (table.rows.size() < polynomials.size()) table.rows.push_back({small(bound.order)});
      List& row = table.rows[polynomials.size() - 1];
      row.resize(filled);
      row.insert(row.end(), {name_of(bound.side), sets, shown});
      List records;
      for (std::size_t i = 0; i < bound.values.size(); ++i)
        records.emplace_back(value_record(subject.cases[i], bound.values[i], request));
      if (!records.empty()) record.emplace_back("values", std::move(records));
      values.emplace_back(list_of(bound.values));
      list.emplace_back(std::move(record));
    }
    std::string name = all.size() == 1 ? "Bounds" : "Bounds_" + name_of(series[0].method);
    std::ranges::replace(name, '-', '_');
    report.definitions.emplace_back(
        name, is_from_counts(series[0])
                  ? fmt::format("the {} bounds of order {}: lower, then upper", name_of(series[0].method),
                                series[0].order)
                  : fmt::format("the {} bounds over {}, by order from {}: {} first, {} last",
                                name_of(series[0].method), name_of(series[0].family), series[0].order,
                                name_of(series[0].side), name_of(series.back().side)));
    report.definitions.emplace_back(name, std::move(polynomials));
    if (!series[0].values.empty()) report.definitions.emplace_back(name + "_values", std::move(values));
  }
  for (List& row : table.rows) row.resize(table.columns.size());
  report.data.emplace_back("bounds", std::move(list));
  report.blocks.emplace_back(std::move(table));
}

void add_value_tables(Report& report, std::span<const BoundSeries> all, const Subject& subject,
                      const Request& request) {
  if (!subject.cases.front().given_q) {
    Table table{{{"bound"}, {"side"}, {"value"}, {"1 - value"}}, {}};
    for (const BoundSeries& series : all)
      for (const Bound& bound : series)
        table.rows.push_back({bound_label(bound, std::to_string(bound.order)).text, name_of(bound.side),
                              decimal(bound.values[0], request), decimal(1 - bound.values[0], request)});
    report.blocks.emplace_back(std::move(table));
    return;
  }
  // The papers' table has 5 places. Where those hide the distance from 1, a second table gives it.
  const Variable given = request.given.value_or(Variable::q);
  Table values{{{name_of(given), name_of(given)}}, {}};
  for (const Subject::Case& each : subject.cases) values.rows.push_back({given_value(each, request)});
  Table complements = values;
  const std::size_t digits = request.digits.value_or(5);
  bool hidden = request.digits.has_value();
  for (const BoundSeries& series : all)
    for (const Bound& bound : series) {
      poll(request.options);
      const Label& label = values.columns.emplace_back(bound_label(bound, std::to_string(bound.order)));
      complements.columns.push_back({"1 - " + label.text, "1 - " + label.latex});
      for (std::size_t i = 0; i < bound.values.size(); ++i) {
        const Rational& value = bound.values[i];
        const Decimal places{fixed_decimal(value, 5)};
        hidden = hidden || (places.digits == "1.00000" && value != 1);
        values.rows[i].emplace_back(request.digits ? decimal(value, request) : places);
        complements.rows[i].emplace_back(Decimal{significant_decimal(1 - value, digits)});
      }
    }
  report.blocks.emplace_back(std::move(values));
  if (hidden) report.blocks.emplace_back(std::move(complements));
}

/// The first orders, which are the ones that a reader can tell apart, and Rel.
CurvePlot bounds_plot(std::span<const BoundSeries> all, Variable variable, const Subject& subject,
                      const Options& options) {
  CurvePlot plot{subject.name, name_of(variable), "bounds on Rel"};
  const std::size_t most = 8 / all.size();
  const Bound* exact = nullptr;
  for (const BoundSeries& series : all)
    for (const Bound& bound : series) {
      if (bound.side == Side::exact)
        exact = &bound;
      else if (bound.order <= most || is_from_counts(bound))
        plot.curves.push_back({bound_label(bound, std::to_string(bound.order)).text,
                               {in_variable(bound.polynomial, variable).numerator}});
      else if (bound.order == most + 1)
        note(options,
             fmt::format("the plot shows the {} bounds up to order {}", name_of(bound.method), most));
    }
  if (exact != nullptr)
    plot.curves.insert(plot.curves.begin(), {"Rel", {in_variable(exact->polynomial, variable).numerator}});
  return plot;
}

void store_methods(Request& request, const Argument& given) {
  for (const Argument& item : given.items()) request.methods.push_back(one_of<Method>(item.name, item.text));
}

void store_excluded(Request& request, const Argument& given) {
  auto& set = request.excluded.emplace_back();
  for (const Argument& item : given.items()) set.push_back(item.whole(0));
}

void check_bounds(Request& request) {
  if (request.methods.empty()) request.methods = {Method::improved};
  if (request.truncate) check_series(request);
  const auto from_counts = [](Method method) { return is_from_counts({method}); };
  if (std::ranges::any_of(request.methods, from_counts) && !std::ranges::all_of(request.methods, from_counts))
    throw InputError(
        "the order of a Bonferroni bound is no count of failures, so ask for the two kinds one at a time");
  if (!request.excluded.empty() && request.methods == std::vector{Method::classical})
    throw InputError(fmt::format("the classical bounds exclude nothing; drop {}, or use {}",
                                 setting("exclude"), setting("method", "tube")));
}

Outcome run_bounds(const Subject& subject, const Request& request) {
  const Structure& structure = with_source(subject);
  const Options& options = request.options;
  const bool paths = request.family.value_or(usual_family(structure)) == Family::paths;
  const Variable variable = request.variable.value_or(paths ? Variable::p : Variable::q);
  BoundsRequest wanted{.family = request.family,
                       .order = request.order,
                       .cases = failures_of(subject),
                       .truncate = request.truncate,
                       .truncate_if_needed = !request.plot};
  if (request.multivariate) wanted.multivariate = variable;
  Outcome outcome;
  Report& report = outcome.report;
  std::vector<BoundSeries> all;
  for (const Method method : request.methods) {
    wanted.method = method;
    Options share = options; // the methods share a time that each would fill
    if (request.truncate == highest_degree && options.deadline)
      share.deadline = in_seconds(
          seconds_limit(options) /
          static_cast<double>(request.methods.size() - std::min(all.size(), request.methods.size() - 1)));
    wanted.excluded.clear();
    if (method != Method::classical) wanted.excluded = request.excluded;
    BoundSeries series = request.cross_check
                             ? announced(checked_bounds(structure, wanted, share), options, report)
                             : bounds(structure, wanted, share);
    const auto same = [&](const BoundSeries& other) { return other[0].method == series[0].method; };
    if (std::ranges::none_of(all, same)) all.push_back(std::move(series));
  }

  add_polynomials(report, all, variable, subject, request);
  if (request.multivariate) add_variables(report, subject, variable);
  std::erase_if(all, [](const BoundSeries& series) { return series[0].degree.has_value(); });
  if (!subject.cases.empty() && !all.empty()) add_value_tables(report, all, subject, request);
  for (const BoundSeries& series : all)
    if (series[0].method == Method::tube && request.excluded.empty()) {
      auto sets = minimal_sets(structure, paths ? System::Kind::minpaths : System::Kind::mincuts, options);
      std::ranges::reverse(sets);
      add_sets(report, subject, request, "tube_order", "set in the order of the tube", sets);
    }
  if (request.plot) outcome.plot = bounds_plot(all, variable, subject, options);
  return outcome;
}

} // namespace

extern const Command bounds_command{
    .name = "bounds",
    .summary = "Bounds on Rel, by order",
    .examples = {"relpoly bounds --graph wheel:5 --method classical,improved -q 0:0.5:0.05",
                 "relpoly bounds --graph grid:4x4 -s 1 -t 16 --order 2"},
    .probabilities = Probabilities::optional,
    .digits = 15,
    .digits_help = "Significant digits of each value. Default: the papers' 5 places",
    .plots = true,
    .flags = {{"--method", "NAMES",
               "improved (default), classical, tube, kruskal-katona or ball-provan; a comma list sets them "
               "side by side",
               store_methods, names_of<Method>()},
              family_flag(),
              {"--order", "N|all",
               "Orders 1 to N. Default: as many as are quick. For the last two methods, the most failures "
               "that are counted",
               store_order},
              truncate_flag(
                  "Each bound only up to and including q^K. max goes as far as the time limit allows"),
              {"--exclude", "I,J,...",
               "Sum over the subsets without these sets together, numbered as by `lattice`. Repeats",
               store_excluded, Names(), true},
              variable_flag("The variable. Default: p for paths, else q"),
              multivariate_flag(),
              cross_check_flag()},
    .check = check_bounds,
    .run = run_bounds};

} // namespace relpoly::request
