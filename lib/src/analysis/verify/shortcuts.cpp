#include "analysis/verify/shortcuts.hpp"

#include <relpoly/error.hpp>

#include "algebra/decimal.hpp"
#include "analysis/verify/causes.hpp"
#include "analysis/verify/combination.hpp"
#include "analysis/verify/compare.hpp"
#include "analysis/verify/wording.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

/// Whether the view knows its first entries and no others, and those follow from as many terms in q.
bool is_leading(const View& view, std::size_t components) {
  const bool by_q = view.basis == Basis::power ? view.variable == Variable::q
                                               : view.basis != Basis::N && view.basis != Basis::signature;
  return by_q && view.unknown_to == endless && view.unknown_from > 0 && view.unknown_from <= components;
}

class LeadingTerms {
public:
  LeadingTerms(const Claim& claim, Truths& truths)
      : claim_(claim), truths_(truths), truth_(truths.of(claim.terminals)) {}

  /// Those of the claim's readings that the leading terms decide. Only a list can have more than one.
  std::vector<View> views() const {
    std::vector<View> all;
    const std::size_t components = component_count(truth_.structure());
    if (const auto* formula = std::get_if<Formula>(&claim_.content)) all = {view_of(*formula, nullptr)};
    if (const auto* list = std::get_if<Coefficients>(&claim_.content);
        list != nullptr && list->dots == list->entries.size())
      for (const auto& [basis, variable] : readings_of_list(claim_.topic))
        if (basis == Basis::H
                ? claim_.topic.basis && (!list->scale || (truth_.facts().smallest &&
                                                          truth_.facts().smallest->size == list->scale))
                : list->scale.value_or(components) == components)
          all.push_back(view_of(*list, basis, variable, 0, 0));
    std::erase_if(all, [&](const View& view) { return !is_leading(view, components); });
    return all;
  }

  /// The true entries. A list of the Cᵢ gets back the zeros that it leaves out.
  std::optional<std::vector<Rational>> entries_for(View& view) const {
    const auto* list = std::get_if<Coefficients>(&claim_.content);
    const bool shifted = list != nullptr && lacks_leading_zeros(*list, view.basis);
    for (std::size_t zeros = 0;;) {
      const std::size_t degree = view.unknown_from - 1;
      if (degree >= component_count(truth_.structure())) return std::nullopt;
      const auto entries = truth_.leading_entries(view, claim_.topic, series(degree), degree);
      const auto found = entries && shifted
                             ? static_cast<std::size_t>(
                                   std::ranges::find_if(*entries, [](const Rational& c) { return c != 0; }) -
                                   entries->begin())
                             : 0;
      if (found == zeros) return entries;
      zeros = found;
      view = view_of(*list, view.basis, view.variable, 0, zeros);
    }
  }

private:
  RationalPolynomial series(std::size_t degree) const {
    return claim_.combination ? series_of(*claim_.combination, degree, truths_)
                              : RationalPolynomial{truth_.series(claim_.topic, degree)};
  }

  const Claim& claim_;
  Truths& truths_;
  Truth& truth_;
};

/// Enough to tell the claim's last digit, as digits of the smaller of the value and its complement.
unsigned digits_to_tell(const Number& number) {
  if (number.unit == 0) return 2;
  const Rational smaller = std::min<Rational>(abs(number.value), abs(1 - number.value));
  return static_cast<unsigned>(rounded(smaller / number.unit).get_str().size()) + 1;
}

/// The values that make a claim true form an interval, which holds the claim's own number or ends at it.
std::optional<bool> verdict_of(const Interval& interval, const Claim& claim) {
  const Rational limit = limit_of(claim);
  const auto holds_at = [&](const Rational& value) {
    return is_order(claim.relation) ? satisfies(value, claim.relation, limit)
                                    : agrees(std::get<Number>(claim.content), value);
  };
  if (holds_at(interval.low) != holds_at(interval.high)) return std::nullopt;
  if (holds_at(interval.low)) return true;
  return is_order(claim.relation) || limit < interval.low || limit > interval.high ? std::optional(false)
                                                                                   : std::nullopt;
}

void add_difference(const Interval& interval, const Claim& claim, Verdict& verdict) {
  if (is_order(claim.relation)) {
    verdict.differences = {{"", sign_text(claim.relation) + ' ' + significant_decimal(limit_of(claim), 8),
                            interval_text(interval)}};
    return;
  }
  const auto& number = std::get<Number>(claim.content);
  const bool is_known = printed_like(number, interval.low) == printed_like(number, interval.high);
  verdict.differences = {{"", printed_like(number, number.value),
                          is_known ? printed_like(number, interval.low) : interval_text(interval)}};
  verdict.last_digit_only =
      wrong_in_last_digit_only(number, interval.low) && wrong_in_last_digit_only(number, interval.high);
  if (is_known) verdict.causes = slips(verdict.differences[0]);
}

} // namespace

void compare_leading_terms(const Claim& claim, Truths& truths, Verdict& verdict) {
  if (is_order(claim.relation) || claim.topic.quantity > Quantity::bound ||
      (claim.combination && !has_series(*claim.combination)))
    return;
  const LeadingTerms terms(claim, truths);
  std::vector<View> views = terms.views();
  if (views.empty() || truths.of(claim.terminals).is_quick_polynomial(claim.topic)) return;
  // A list that may be in any basis is not refuted by those that start with the leading terms.
  const bool refutable =
      !std::holds_alternative<Coefficients>(claim.content) || readings_of_list(claim.topic).size() == 1;
  for (View& view : views) {
    const auto entries = terms.entries_for(view);
    if (!entries || (!refutable && !mismatches(view, *entries).empty())) continue;
    list_differences(view, *entries, claim.topic, verdict);
    verdict.holds = verdict.differences.empty();
    if (verdict.holds == false && concerns_rel(claim.topic) && !claim.combination)
      truths.of(claim.terminals).test_quick_conditions(view, claim.topic, verdict);
    return;
  }
}

std::optional<Interval> compare_with_interval(const Claim& claim, Truth& truth, Verdict& verdict) {
  const auto* number = std::get_if<Number>(&claim.content);
  if (!concerns_rel(claim.topic) || claim.combination || (number == nullptr && !is_order(claim.relation)) ||
      !truth.has_intervals() || truth.is_quick_value(claim.topic))
    return std::nullopt;
  // A rough interval often decides, so digits and time both start low. No interval proves an exact fraction.
  const bool provable = is_order(claim.relation) || number->unit != 0;
  const unsigned first = is_order(claim.relation) ? 2 : digits_to_tell(*number);
  const unsigned most_digits = provable ? first + 30 : 6;
  constexpr double usual_seconds = 30;
  const double allowed = truth.options().deadline ? seconds_limit(truth.options()) : usual_seconds;
  // An interval that can only refute leaves nearly all the time to the exact value.
  const double most_seconds = provable ? allowed : std::max(allowed / usual_seconds, std::min(allowed, 1.0));
  std::optional<Interval> interval;
  double seconds = 1;
  for (unsigned digits = first; digits <= most_digits;) {
    const auto [found, met] = truth.interval(claim.topic, digits, std::min(seconds, most_seconds));
    interval =
        interval ? Interval{std::max(interval->low, found.low), std::min(interval->high, found.high)} : found;
    verdict.holds = verdict_of(*interval, claim);
    if (verdict.holds || (!met && seconds >= most_seconds)) break;
    if (met)
      digits += std::max(2U, digits - first);
    else
      seconds *= 6;
  }
  if (verdict.holds == false) add_difference(*interval, claim, verdict);
  return interval;
}

std::string interval_text(const Interval& interval) {
  return interval.low == interval.high
             ? exact_decimal(interval.low)
             : fmt::format("from {} to {}", exact_decimal(interval.low), exact_decimal(interval.high));
}

} // namespace relpoly::claims
