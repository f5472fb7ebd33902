// Verdicts on claims about all n. order.hpp says why finitely many decide them.
#include <relpoly/error.hpp>

#include "analysis/sequence/order.hpp"
#include "analysis/sequence/values.hpp"
#include "model/enum_names.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <array>
#include <climits>
#include <cmath>
#include <ranges>
#include <set>

namespace relpoly {
namespace sequences {
namespace {

void add_letters(const Formula& formula, std::set<std::string>& letters) {
  if (formula.kind == Kind::letter) letters.insert(formula.name);
  for (const Formula& part : formula.parts) add_letters(part, letters);
}

long ceiling(long a, long b) { return a > 0 ? (a + b - 1) / b : -(-a / b); }

struct Judge {
  /// The first n from `from` to before `end` at which the two sides differ, which it enters in the verdict.
  template <class Sides>
  std::optional<long> first_failure(long from, long end, Verdict& verdict, const Sides& sides) {
    for (long n = from; n < end; ++n) {
      Difference difference{fmt::format("n = {}", n), "undefined", "defined"};
      try {
        const auto [actual, claimed] = sides(n);
        if (values.field().sum(actual, SurdField::negative(claimed)).empty()) continue;
        difference.claimed = values.field().text(claimed, variable);
        difference.actual = values.field().text(actual, variable);
      } catch (const Undefined&) { // NOLINT(bugprone-empty-catch): that is the difference
      }
      if (verdict.differences.empty()) verdict.differences = {std::move(difference)};
      return n;
    }
    return std::nullopt;
  }

  void equation(const Formula& left, const Statement& statement, Verdict& verdict) {
    constexpr double highest_order = 5'000;
    constexpr long tried_without_order = 24;
    const Recurrence& truth = values.truth();
    const auto integer_at = [&](const Formula& formula, long n) -> std::optional<long> {
      try {
        return values.integer(formula, n);
      } catch (const Undefined&) {
        return std::nullopt;
      }
    };
    const Formula both{Kind::sum, statement.offset, {}, {}, {left, statement.right}};
    const Shape shape = shape_of(both, truth.order(), integer_at);
    // All terms exist from the first of these, and obey their recurrence from the second.
    long least = shape.indices.empty() ? static_cast<long>(truth.first) : LONG_MIN;
    long regular = least;
    for (const auto& [slope, shift] : shape.indices) {
      least = std::max(least, slope == 0 ? 0 : ceiling(static_cast<long>(truth.first) - shift, slope));
      regular = std::max(
          regular, slope == 0 ? 0 : ceiling(static_cast<long>(truth.start() - truth.order()) - shift, slope));
    }
    const long from = statement.from.value_or(least);
    if (from < least)
      passage.fail(
          statement.offset,
          fmt::format("the family starts at n = {}, so this can be checked from n = {}", truth.first, least));
    const double order =
        is_linear_in_terms(both) ? std::min<double>(shape.order, linear_order(shape)) : shape.order;
    const bool decidable = order <= highest_order;
    const long end = !shape.has_n
                         ? from + 1
                         : std::max(from, regular) + (decidable ? std::lround(order) : tried_without_order);
    const auto sides = [&](long n) {
      return std::pair(values.value(left, n), values.value(statement.right, n));
    };
    std::optional<long> failure = first_failure(from, end, verdict, sides);
    verdict.holds = !failure;
    if (!shape.has_n) {
      for (Difference& difference : verdict.differences) difference.place.clear();
      return;
    }
    verdict.about += fmt::format(" for all n >= {}", from);
    if (!failure && !decidable)
      passage.fail(statement.offset,
                   fmt::format("this holds for n = {} to {}, but cannot be decided for all n, as it is not "
                               "made of terms, powers and polynomials in n by sums and products",
                               from, end - 1));
    long last = from;
    for (; failure && *failure < regular; failure = first_failure(last + 1, end, verdict, sides))
      last = *failure;
    if (!*verdict.holds && !failure && decidable)
      verdict.causes.push_back(fmt::format("it holds for all n >= {}", last + 1));
  }

  /// Whether it is a sum of multiples of terms R(n + shift), which all obey one recurrence.
  bool is_linear_in_terms(const Formula& formula) const {
    const auto has_n = [](const Formula& part) {
      std::set<std::string> letters;
      add_letters(part, letters);
      return letters.contains("n");
    };
    if (!has_n(formula) || formula.kind == Kind::term) return true;
    const auto linear = [&](const Formula& part) { return is_linear_in_terms(part); };
    return (formula.kind == Kind::sum || formula.kind == Kind::negative ||
            (formula.kind == Kind::product && std::ranges::count_if(formula.parts, has_n) == 1)) &&
           std::ranges::all_of(formula.parts, linear);
  }

  /// With one more for a constant.
  double linear_order(const Shape& shape) const {
    const bool shifts = std::isfinite(shape.order) &&
                        std::ranges::all_of(shape.indices, [](auto index) { return index.first == 1; });
    return shifts ? static_cast<double>(values.truth().order() + 1) : HUGE_VAL;
  }

  /// The power z^n may stand for the member n, or else the lowest power for the first member.
  void generating_function(const Statement& statement, const std::string& z, Verdict& verdict) {
    Fraction claim;
    try {
      claim = values.fraction(statement.right, 0, z);
    } catch (const Undefined&) {
      passage.fail(statement.offset, "this divides by 0");
    }
    for (; claim.below.front().empty(); claim.below.erase(claim.below.begin())) {
      if (!claim.above.empty() && !claim.above.front().empty())
        passage.fail(statement.offset, "this is no power series in " + z);
      if (!claim.above.empty()) claim.above.erase(claim.above.begin());
    }
    SurdField& field = values.field();
    const Surd inverse = field.inverse(claim.below.front());
    std::vector<Surd> series;
    const auto coefficient = [&](long power) {
      while (std::ssize(series) <= power) {
        Surd next = series.size() < claim.above.size() ? claim.above[series.size()] : Surd{};
        for (std::size_t i = 1; i <= series.size() && i < claim.below.size(); ++i)
          next = field.sum(std::move(next),
                           SurdField::negative(field.product(claim.below[i], series[series.size() - i])));
        series.push_back(field.product(next, inverse));
      }
      return series[power];
    };
    const auto lowest =
        std::ranges::find_if(claim.above, [](const Surd& c) { return !c.empty(); }) - claim.above.begin();
    const auto first = static_cast<long>(values.truth().first);
    const long from = statement.from.value_or(first);
    if (from < first) passage.fail(statement.offset, fmt::format("the family starts at n = {}", first));
    // Past this, the difference obeys the product of the two recurrences.
    const long end =
        std::max<long>(from + std::ssize(claim.above), static_cast<long>(values.truth().start())) +
        std::ssize(claim.below) + static_cast<long>(values.truth().order());
    std::optional<long> latest;
    const Verdict blank = verdict;
    for (const long shift : {from, 0L}) {
      const long start = shift == 0 && !statement.from ? std::max<long>(lowest, first) : from;
      Verdict tried = blank;
      const std::optional<long> failure = first_failure(
          start, end, tried, [&](long n) { return std::pair(values.term(n), coefficient(n - shift)); });
      tried.holds = !failure;
      tried.about += fmt::format(" for all n >= {}, as the coefficient of {}^{}", start, z,
                                 shift == 0 ? "n" : fmt::format("(n-{})", shift));
      if (!failure || !latest || *failure > *latest) verdict = std::move(tried), latest = failure;
      if (!failure) return;
    }
  }

  Verdict decide(const Statement& statement) {
    Verdict verdict{passage.line_of(statement.offset), about};
    std::set<std::string> letters;
    add_letters(statement.right, letters);
    std::string z;
    for (const char* letter : {"t", "x", "z"})
      if (letters.contains(letter) && !values.knows(letter)) z = letter;
    const bool named = statement.left && statement.left->kind == Kind::series;
    if (named && !statement.left->parts.empty() && z.empty()) z = statement.left->parts[0].name;
    const Formula term{Kind::term, statement.offset, {}, {}, {{Kind::letter, statement.offset, "n"}}};
    if (named || (!statement.left && !z.empty())) {
      if (letters.contains("n")) passage.fail(statement.offset, "a generating function has no n");
      generating_function(statement, z, verdict);
    } else {
      const bool is_term =
          !statement.left || (statement.left->kind == Kind::letter && statement.left->name == "R");
      equation(is_term ? term : *statement.left, statement, verdict);
    }
    constexpr std::size_t longest_shown = 200;
    verdict.reading = verdict.about + (statement.text.size() > longest_shown ? "" : ": " + statement.text);
    return verdict;
  }

  const claims::Passage& passage;
  Evaluation& values;
  std::string about;
  std::string variable;
};

bool has_term(const Formula& formula) {
  return formula.kind == Kind::term || formula.kind == Kind::series ||
         (formula.kind == Kind::letter && formula.name == "R") ||
         std::ranges::any_of(formula.parts, has_term);
}

} // namespace
} // namespace sequences

std::vector<Verdict> verify(const StructureSequence& sequence, const ClaimText& claims,
                            const RecurrenceRequest& request, const std::optional<Rational>& q,
                            const Options& options) {
  using sequences::SurdField;
  const bool in_q = request.of <= Summand::bound;
  if (q && !in_q) throw InputError(fmt::format("{} is for Rel and its bounds", either_setting("p", "q")));
  claims::Passage passage(claims.name);
  std::size_t number = claims.first_line;
  for (const auto part : std::views::split(claims.text, '\n')) {
    const std::string_view line(part.begin(), part.end());
    passage.append(line, line, number++);
  }
  const std::array<Names, 5> names{
      {{"Rel", "R"}, {"b*", "b", "B", "R"}, {"P", "R"}, {"a", "N", "R"}, {"a", "T", "τ", "\\tau", "R"}}};
  const std::vector<sequences::Statement> statements =
      sequences::statements_in(passage, names.at(static_cast<std::size_t>(request.of)));
  const auto is_claim = [](const sequences::Statement& each) {
    return !each.left || sequences::has_term(*each.left) || sequences::has_term(each.right);
  };
  if (std::ranges::none_of(statements, is_claim))
    throw InputError(fmt::format("{} says nothing about {}(n); other sequences are chosen with {}",
                                 claims.name, names.at(static_cast<std::size_t>(request.of)).front(),
                                 setting("of")));

  // The variable is the one that the claim has, so that differences show in it.
  std::set<std::string> used;
  for (const sequences::Statement& each : statements) sequences::add_letters(each.right, used);
  RecurrenceRequest asked = request;
  asked.variable = used.contains("p") && !q ? Variable::p : Variable::q;
  const sequences::Surd x = q ? SurdField::of(*q) : SurdField::of(Polynomial{0, 1});
  const sequences::Surd other = q ? SurdField::of(Rational(1 - *q)) : SurdField::of(Polynomial{1, -1});
  std::map<std::string, sequences::Surd> letters;
  std::string variable = name_of(asked.variable);
  if (in_q) letters = {{variable, x}, {variable == "p" ? "q" : "p", other}};
  if (request.of == Summand::chromatic)
    letters = {{variable = used.contains("λ")   ? "λ"
                           : used.contains("k") ? "k"
                           : used.contains("q") ? "q"
                                                : "x",
                x}};

  sequences::Evaluation values(passage, recurrence(sequence, asked, options), std::move(letters), q, options);
  const std::array<std::string, 5> about{
      "Rel", fmt::format("{} bound {}", name_of(request.method), request.order), "the chromatic polynomial",
      "the working states", "the spanning trees"};
  sequences::Judge judge{
      passage, values, about.at(static_cast<std::size_t>(request.of)) + (q ? " at q = " + q->get_str() : ""),
      variable};
  std::vector<Verdict> verdicts;
  for (const sequences::Statement& each : statements) {
    Verdict verdict = judge.decide(each);
    if (is_claim(each))
      verdicts.push_back(std::move(verdict));
    else if (verdict.holds != true)
      passage.fail(each.offset, "this does not hold of p and q = 1 - p, or of n; a value is given with " +
                                    either_setting("p", "q"));
  }
  return verdicts;
}

} // namespace relpoly
