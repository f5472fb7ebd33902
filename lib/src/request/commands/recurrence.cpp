#include "algebra/decimal.hpp"
#include "io/read/number.hpp"
#include "io/write/formula.hpp"
#include "io/write/recurrence_text.hpp"
#include "request/commands/intervals.hpp"
#include "request/sequences.hpp"

namespace relpoly::request {
namespace {

void store_at(Request& request, const Argument& given) {
  const std::size_t caret = given.text.find("10^");
  const Rational n = parse_number(caret == 0 ? "1e" + given.text.substr(3) : given.text);
  if (n.get_den() != 1 || n < 0 || n > power_of_ten(100)) given.refuse("a whole number up to 10^100");
  request.at = n.get_num();
}

std::vector<Flag> recurrence_flags() {
  std::vector<Flag> flags = sequence_flags();
  flags.insert(
      flags.end(),
      {variable_flag("The variable. Default: q"),
       {"--order", "N", "Of a bound", store_order},
       {"--method", "NAME", "Of a bound: improved (default) or classical", store_method, names_of<Method>()},
       family_flag(),
       {"--terms", "N", "Also so many terms. Default: 20 of a sequence of integers",
        store_whole<&Request::terms, 1>},
       {"--b-file", "", "Only the integers, as lines \"n a(n)\" for the OEIS", store<&Request::b_file>},
       {"--at", "N", "With -p or -q: proven ends round Rel of this member, such as 1e9", store_at}});
  return flags;
}

void check_recurrence(Request& request) {
  const Summand of = recurrence_request(request).of;
  if (of > Summand::bound && (request.given || request.variable))
    throw InputError(
        fmt::format("{}, {} and {} are for Rel and its bounds", setting("p"), setting("q"), setting("var")));
  if (request.at && !request.given) throw InputError(setting("at") + " needs " + either_setting("p", "q"));
  if (request.b_file && (of < Summand::states || request.format != "text"))
    throw InputError(fmt::format("{} is the text of {} or {}", setting("b-file"), setting("of", "states"),
                                 setting("of", "trees")));
}

/// What the terms are called, and how they are shown.
struct Naming {
  Value value(const Polynomial& f) const {
    return is_integer() ? Value(f[0]) : Value(Univariate{variable, f});
  }
  List values(const std::vector<Polynomial>& polynomials, bool as_polynomials = false) const {
    List list;
    for (const Polynomial& f : polynomials)
      list.push_back(as_polynomials ? Univariate{variable, f} : value(f));
    return list;
  }
  bool is_integer() const { return letter == "a"; }

  std::string letter;
  std::string definition;
  std::string variable;
};

Naming naming_of(const RecurrenceRequest& asked) {
  const std::array<Naming, 5> all{{{"R", "Rel", name_of(asked.variable)},
                                   {"b", "Bound", name_of(asked.variable)},
                                   {"P", "Chromatic", "x"},
                                   {"a", "States", "x"},
                                   {"a", "Trees", "x"}}};
  return all.at(static_cast<std::size_t>(asked.of));
}

std::vector<Polynomial> coefficients_of(const Recurrence& found) {
  std::vector<Polynomial> coefficients;
  for (const Polynomial& c : std::span(found.denominator).subspan(1))
    coefficients.push_back(Polynomial{} - c);
  return coefficients;
}

/// A page or a spreadsheet takes each polynomial by itself.
void add_parts(Report& report, const Recurrence& found, const Naming& naming) {
  const std::string& r = naming.letter;
  report.blocks.emplace_back(Equation{
      {"",
       fmt::format(R"({0}_n = \sum_{{i=1}}^{{{1}}} c_i {0}_{{n-i}} \quad (n \ge {2}), \qquad )"
                   R"(\sum_{{n \ge {3}}} {0}_n z^{{n-{3}}} = \frac{{\sum_i u_i z^i}}{{1 - \sum_i c_i z^i}})",
                   r, found.order(), found.start(), found.first)}});
  const auto add = [&](const std::string& name, std::size_t index,
                       const std::vector<Polynomial>& polynomials) {
    for (const Polynomial& f : polynomials) {
      report.blocks.emplace_back(Equation{
          {fmt::format("{}_{}", name, index), fmt::format("{}_{{{}}}", name, index)}, naming.value(f)});
      ++index;
    }
  };
  add("c", 1, coefficients_of(found));
  add(r, found.first, found.terms);
  add("u", 0, found.numerator);
}

void add_closed_form(Report& report, const Recurrence& found, const Naming& naming, const Request& request) {
  const std::optional<std::vector<ClosedTerm>> terms = closed_form(found, request.options);
  if (!terms) return report.data.emplace_back("closed_form", Value()), void();
  const auto [text, latex] = closed_form_label(*terms, naming.variable);
  const std::size_t from = found.start() - found.order();
  List parts;
  for (const auto& [power, rational, surd, denominator, trace, radicand] : *terms)
    parts.emplace_back(Record{{"power", small(power)},
                              {"rational", naming.value(rational)},
                              {"surd", naming.value(surd)},
                              {"denominator", naming.value(denominator)},
                              {"trace", naming.value(trace)},
                              {"radicand", naming.value(radicand)}});
  report.data.emplace_back("closed_form",
                           Record{{"text", text}, {"from", small(from)}, {"terms", std::move(parts)}});
  constexpr std::size_t longest_line = 150; // of LaTeX, which does not break a fraction
  const std::string sentence = fmt::format("{}(n) = {}, for n >= {}", naming.letter, text, from);
  if (text.size() > longest_line)
    report.blocks.emplace_back(Paragraph{sentence});
  else
    report.blocks.emplace_back(
        Equation{{sentence, fmt::format(R"({}_n = {} \quad (n \ge {}))", naming.letter, latex, from)}});
  report.definitions.emplace_back(naming.definition + "ClosedForm", sentence);
}

/// Its exponent may be far too large for a fraction.
Decimal scaled_end(const Rational& mantissa, const Integer& exponent) {
  constexpr long widest_plain = 4;
  if (mantissa == 0 || abs(exponent) <= widest_plain)
    return end_of(mantissa * power_of_ten(mantissa == 0 ? 0 : exponent.get_si()));
  return {exact_decimal(mantissa) + 'e' + exponent.get_str()};
}

void add_rates(Report& report, const Recurrence& found, const Naming& naming, const Subject& subject,
               const Request& request) {
  const auto digits = static_cast<unsigned>(digits_of(request));
  Table table{{{name_of(request.given.value())}, {"rate from"}, {"rate to"}}, {}};
  if (request.at)
    table.columns.insert(table.columns.end(), {{"Rel from"}, {"Rel to"}, {"1 - Rel from"}, {"1 - Rel to"}});
  List entries;
  List rates;
  for (const Subject::Case& each : subject.cases) {
    const Rational x = request.variable == Variable::p ? 1 - each.common_q.value() : each.common_q.value();
    const Interval rate = growth_rate(found, x, digits, request.options);
    List& row =
        table.rows.emplace_back(List{given_value(each, request), end_of(rate.low), end_of(rate.high)});
    Record record{{"rate_lower", row[1]}, {"rate_upper", row[2]}};
    if (request.at) {
      record.emplace_back("n", *request.at);
      const auto [rel, complement] = term_interval(found, x, *request.at, digits, request.options);
      for (const auto& [name, ends] :
           {std::pair("reliability", &rel), std::pair("unreliability", &complement)}) {
        record.emplace_back(name + std::string("_lower"),
                            row.emplace_back(scaled_end(ends->mantissa.low, ends->exponent)));
        record.emplace_back(name + std::string("_upper"),
                            row.emplace_back(scaled_end(ends->mantissa.high, ends->exponent)));
      }
    }
    add_case(record, each);
    entries.emplace_back(std::move(record));
    rates.emplace_back(ends_of(rate));
  }
  report.data.emplace_back("values", std::move(entries));
  report.blocks.emplace_back(std::move(table));
  report.definitions.emplace_back(naming.definition + "Rates", std::move(rates));
}

void add_terms(Report& report, const Recurrence& found, const Naming& naming, const Request& request) {
  constexpr std::size_t usual_terms = 20;
  const List terms =
      naming.values(leading_terms(found, request.terms.value_or(usual_terms), request.options));
  report.data.emplace_back("sequence", terms);
  Table table{{{"n"}, {naming.letter + "(n)"}}, {}};
  Names numbers;
  for (const Value& term : terms) {
    const std::size_t n = found.first + table.rows.size();
    table.rows.push_back({small(n), term});
    if (request.b_file) report.blocks.emplace_back(Paragraph{fmt::format("{} {}", n, plain_text(term))});
    if (naming.is_integer()) numbers.push_back(plain_text(term));
  }
  if (request.b_file) return;
  report.blocks.push_back(naming.is_integer() && request.format == "text"
                              ? Block(Paragraph{joined(numbers, ", ")})
                              : std::move(table));
}

Outcome run_recurrence(const Subject& subject, const Request& request) {
  const RecurrenceRequest asked = recurrence_request(request);
  const Recurrence found = recurrence(subject.sequence.value(), asked, request.options);
  const Naming naming = naming_of(asked);
  Outcome outcome;
  Report& report = outcome.report;
  if (request.b_file) return add_terms(report, found, naming, request), outcome;

  std::vector<Polynomial> coefficients = coefficients_of(found);
  report.data = {{"of", name_of(asked.of)},
                 {"first", small(found.first)},
                 {"order", small(found.order())},
                 {"start", small(found.start())},
                 {"numerator", naming.values(found.numerator, true)},
                 {"denominator", naming.values(found.denominator, true)},
                 {"terms", naming.values(found.terms)}};
  if (request.format == "text") {
    report.blocks.emplace_back(Paragraph{recurrence_text(found, naming.letter, naming.variable)});
    for (std::size_t n = found.first; const Polynomial& term : found.terms)
      report.blocks.emplace_back(Equation{{fmt::format("{}({})", naming.letter, n++)}, naming.value(term)});
    report.blocks.emplace_back(
        Paragraph{fmt::format("{}, for n >= {}", generating_text(found, naming.variable), found.first)});
  } else if (request.format == "latex" || request.format == "csv") {
    add_parts(report, found, naming);
  }
  // A function of n needs a coefficient and a term, even where all are 0.
  coefficients.resize(std::max<std::size_t>(coefficients.size(), 1));
  report.function = naming.definition;
  report.definitions = {{naming.definition + "First", small(found.first)},
                        {naming.definition + "Coefficients", naming.values(coefficients)},
                        {naming.definition + "Terms",
                         naming.values(leading_terms(found, std::max<std::size_t>(found.terms.size(), 1)))},
                        {naming.definition + "Numerator", naming.values(found.numerator)},
                        {naming.definition + "Denominator", naming.values(found.denominator)}};
  add_closed_form(report, found, naming, request);
  if (naming.is_integer() || request.terms) add_terms(report, found, naming, request);
  if (!subject.cases.empty()) add_rates(report, found, naming, subject, request);
  return outcome;
}

} // namespace

extern const Command recurrence_command{
    .name = "recurrence",
    .summary = "The recurrence and the generating function of a whole family, proven for all n",
    .examples = {"relpoly recurrence --graph grid:3xn --var p",
                 "relpoly recurrence --graph ladder:n --of states"},
    .takes = Takes::sequences,
    .probabilities = Probabilities::optional,
    .digits = 15,
    .flags = recurrence_flags(),
    .check = check_recurrence,
    .run = run_recurrence};

} // namespace relpoly::request
