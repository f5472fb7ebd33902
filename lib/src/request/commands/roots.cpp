#include "algebra/decimal.hpp"
#include "request/commands/reports.hpp"

namespace relpoly::request {
namespace {

void add_roots(Report& report, const std::vector<Root>& roots, const std::string& letter,
               std::size_t places) {

  Table table{{{"Re " + letter}, {"Im " + letter}, {"multiplicity"}}, {}};
  List entries;
  List triples;
  const Rational scale = power_of_ten(static_cast<long>(places));
  const auto as_printed = [&](const Interval& part) {
    return Rational(rounded(part.middle() * scale) / scale);
  };
  for (const Root& root : roots) {
    const Decimal real{fixed_decimal(root.real.middle(), places)};
    const Decimal imaginary{fixed_decimal(root.imaginary.middle(), places)};
    const auto multiplicity = static_cast<std::int64_t>(root.multiplicity);
    table.rows.push_back({real, imaginary, multiplicity});
    triples.emplace_back(List{as_printed(root.real), as_printed(root.imaginary), multiplicity});
    entries.emplace_back(Record{{"real", real},
                                {"imaginary", imaginary},
                                {"multiplicity", multiplicity},
                                {"is_real", root.imaginary.low == 0 && root.imaginary.high == 0}});
  }
  report.data.emplace_back("roots", std::move(entries));
  report.definitions.emplace_back("RelRoots", std::move(triples));
  report.blocks.push_back(roots.empty() ? Block(Paragraph{"Rel is 1, and has no root."})
                                        : Block(std::move(table)));
}

void add_fixed_points(Report& report, const Signs& fixed, const Request& request) {
  if (fixed.signs[0] == 0) {
    report.data.emplace_back("fixed_points", Value());
    report.blocks.emplace_back(Paragraph{"Rel = p, so every point is fixed."});
    return;
  }
  List entries;
  for (const Root& root : fixed.roots) {
    entries.emplace_back(place_record(root, request));
    report.blocks.emplace_back(
        Paragraph{fmt::format("Fixed point: Rel = p at {}.", place_text(root, request))});
  }
  report.data.emplace_back("fixed_points", std::move(entries));
  report.definitions.emplace_back("RelFixedPoints", place_intervals(fixed.roots));
  if (fixed.roots.empty())
    report.blocks.emplace_back(Paragraph{fmt::format("No fixed point: Rel is {} than p all over (0, 1).",
                                                     fixed.signs[0] > 0 ? "more" : "less")});
}

Outcome run_roots(const Subject& subject, const Request& request) {
  const Polynomial rel = reliability(with_source(subject), request.options);
  const Univariate shown = in_variable(rel, request.variable.value_or(Variable::q));
  Outcome outcome;
  Report& report = outcome.report;
  report.data.emplace_back("polynomial", shown);
  report.definitions.emplace_back("Rel", shown);
  std::vector<Root> roots;
  if (rel.is_zero()) {
    report.data.emplace_back("roots", Value());
    report.blocks.emplace_back(Paragraph{"Rel is zero, so every number is a root."});
  } else {
    roots = complex_roots(shown.numerator, bits_for(request), request.options);
    add_roots(report, roots, shown.variable, digits_of(request));
  }
  add_fixed_points(report, fixed_points(rel, bits_for(request), request.options), request);
  if (!request.plot) return outcome;
  RootPlot plot{subject.name, shown.variable, {}};
  for (const Root& root : roots)
    plot.roots.emplace_back(root.real.middle().get_d(), root.imaginary.middle().get_d());
  outcome.plot = std::move(plot);
  return outcome;
}

} // namespace

extern const Command roots_command{
    .name = "roots",
    .summary = "The complex roots of Rel, and its fixed point",
    .examples = {"relpoly roots --graph petersen --plot roots.svg",
                 "relpoly roots --graph wheel:5 --var p --digits 30"},
    .digits = 10,
    .digits_help = "Decimal places of each root, and significant digits of a fixed point. Default: 10",
    .plots = true,
    .flags = {variable_flag("The variable. Default: q")},
    .run = run_roots};

} // namespace relpoly::request
