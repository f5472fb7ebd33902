#include "analysis/verify/compare.hpp"

#include "algebra/decimal.hpp"
#include "analysis/verify/causes.hpp"
#include "analysis/verify/combination.hpp"
#include "analysis/verify/wording.hpp"
#include "model/enum_names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

class Comparison {
public:
  Comparison(const Claim& claim, Truths& truths, Verdict& verdict)
      : claim_(claim), topic_(claim.topic), truths_(truths), truth_(truths.of(claim.terminals)),
        verdict_(verdict) {}

  std::optional<Rational> run() {
    if (is_order(claim_.relation))
      compare_in_order();
    else
      std::visit([&](const auto& content) { compare(content); }, claim_.content);
    return value_;
  }

private:
  const Rational& value() {
    return value_.emplace(claim_.combination ? value_of(*claim_.combination, topic_, truths_)
                                             : truth_.value(topic_));
  }
  Candidate polynomial() {
    return claim_.combination ? polynomial_of(*claim_.combination, truths_) : truth_.polynomial(topic_);
  }

  void compare_in_order() {
    const Rational limit = limit_of(claim_);
    const Rational actual = value();
    if (satisfies(actual, claim_.relation, limit)) return;
    constexpr std::size_t digits = 8;
    verdict_.differences = {{"", sign_text(claim_.relation) + ' ' + significant_decimal(limit, digits),
                             significant_decimal(actual, digits)}};
  }

  void compare(const Number& claimed) {
    const Rational actual = value();
    if (agrees(claimed, actual)) return;
    verdict_.differences = {{"", printed_like(claimed, claimed.value), printed_like(claimed, actual)}};
    verdict_.last_digit_only = wrong_in_last_digit_only(claimed, actual);
    verdict_.causes = slips(verdict_.differences[0]);
    if (verdict_.causes.empty() && !claim_.combination)
      verdict_.causes = number_causes(claimed, actual, topic_, truth_);
  }

  void compare(Side claimed) {
    const Side actual = truth_.side(topic_, claimed);
    if (claimed != actual) verdict_.differences = {{"", name_of(claimed), name_of(actual)}};
  }

  void compare(const Several& claimed) {
    std::map<Several::Monomial, std::pair<Rational, Rational>> both;
    for (const auto& [monomial, coefficient] : claimed.terms) both[monomial].first = coefficient;
    for (const auto& [coefficient, exponents] : truth_.multivariate(topic_, claimed.variable).terms()) {
      Several::Monomial monomial;
      for (std::size_t i = 0; i < exponents.size(); ++i)
        if (exponents[i] > 0) monomial.emplace_back(i, exponents[i]);
      both[monomial].second = coefficient;
    }
    const bool tutte = topic_.quantity == Quantity::tutte;
    bool transposed = tutte;
    for (const auto& [monomial, pair] : both) {
      const std::string place = monomial_text(monomial, claimed.variable, tutte);
      Several::Monomial mirror;
      for (const auto& [i, exponent] : monomial) mirror.emplace(mirror.begin(), 1 - i, exponent);
      if (pair.first != pair.second)
        verdict_.differences.push_back(
            {place.empty() ? "1" : place, pair.first.get_str(), pair.second.get_str()});
      transposed = transposed && both.contains(mirror) && both.at(mirror).second == pair.first;
    }
    if (verdict_.differences.size() == 1) verdict_.causes = slips(verdict_.differences[0]);
    if (transposed && !verdict_.differences.empty()) verdict_.causes = {"x and y are swapped"};
  }

  void compare(Formula claimed) {
    const Candidate actual = polynomial();
    if (topic_.quantity == Quantity::chromatic) {
      // It is written from its highest power down, and its factors x − 1 are no basis.
      if (claimed.gap && !claimed.gap->after && claimed.gap->first == claimed.gap->before)
        ++claimed.gap->first.q;
      if (!claimed.gap) {
        const RationalPolynomial whole = expanded_in_q(claimed);
        claimed.terms.clear();
        for (long i = 0; i <= whole.numerator.degree(); ++i)
          claimed.terms[{static_cast<std::size_t>(i), 0}] = whole[i];
      }
    }
    compare(view_of(claimed, &actual), nullptr, actual);
  }

  void compare(const Coefficients& list) {
    const Candidate actual = polynomial();
    std::optional<View> nearest;
    std::size_t fewest = 0;
    for (const auto& [basis, variable] : readings_of_list(topic_)) {
      // Read backwards too, so that a reversed list is reported in its own basis.
      Coefficients reversed{{list.entries.rbegin(), list.entries.rend()}};
      View view = view_of(list, basis, variable, actual);
      std::size_t score = 2 * mismatches(view, seen_in(view, actual).value()).size();
      if (score > 0 && matches(view_of(reversed, basis, variable, actual), actual)) score = 1;
      if (nearest && score >= fewest) continue;
      nearest = std::move(view);
      fewest = score;
    }
    compare(*nearest, &list, actual);
    const std::size_t scale =
        nearest->basis == Basis::H ? smallest_minpath(actual.in_q.numerator) : actual.components;
    if (list.scale && list.scale != scale && verdict_.differences.empty())
      verdict_.differences = {{nearest->basis == Basis::H ? "the power of p" : "the degree",
                               std::to_string(*list.scale), std::to_string(scale)}};
  }

  void compare(const View& view, const Coefficients* list, const Candidate& actual) {
    list_differences(view, seen_in(view, actual).value(), topic_, verdict_);
    if (verdict_.differences.empty() || claim_.combination) return;
    if (concerns_rel(topic_))
      test_conditions(view, topic_.quantity == Quantity::unreliability, truth_.facts(), verdict_);
    if (verdict_.causes.empty()) verdict_.causes = polynomial_causes(view, list, topic_, truth_);
  }

  const Claim& claim_;
  const Topic& topic_;
  Truths& truths_;
  Truth& truth_;
  Verdict& verdict_;
  std::optional<Rational> value_;
};

} // namespace

Rational limit_of(const Claim& claim) {
  const auto* formula = std::get_if<Formula>(&claim.content);
  return formula != nullptr ? expanded_in_q(*formula)(*claim.topic.q) : std::get<Number>(claim.content).value;
}

bool satisfies(const Rational& actual, Relation relation, const Rational& limit) {
  if (actual == limit) return relation == Relation::at_most || relation == Relation::at_least;
  return (actual < limit) == (relation == Relation::at_most || relation == Relation::below);
}

std::vector<std::pair<Basis, Variable>> readings_of_list(const Topic& topic) {
  const Variable variable =
      is_invariant(*topic.quantity) ? Variable::q : topic.variable.value_or(Variable::q);
  if (topic.basis || topic.variable || topic.quantity != Quantity::reliability)
    return {{topic.basis.value_or(Basis::power), variable}};
  std::vector<std::pair<Basis, Variable>> all{{Basis::power, Variable::q}, {Basis::power, Variable::p}};
  for (const Basis basis : {Basis::N, Basis::F, Basis::C, Basis::H, Basis::signature})
    all.emplace_back(basis, Variable::q);
  return all;
}

std::optional<Rational> compare_exactly(const Claim& claim, Truths& truths, Verdict& verdict) {
  return Comparison(claim, truths, verdict).run();
}

void list_differences(const View& view, const std::vector<Rational>& coefficients, const Topic& topic,
                      Verdict& verdict) {
  const char entries = topic.quantity == Quantity::whitney       ? 'a'
                       : topic.quantity == Quantity::cut_weights ? 'B'
                                                                 : '\0';
  const std::string letter = topic.quantity == Quantity::chromatic ? "x"
                             : view.variable == Variable::p        ? "p"
                                                                   : "q";
  if (entries == 0) verdict.basis = view.basis == Basis::power ? "powers of " + letter : name_of(view.basis);
  for (const std::size_t i : mismatches(view, coefficients)) {
    const Number entry = view.entry(i);
    verdict.differences.push_back(
        {entries != 0 ? fmt::format("{}_{}", entries, i) : place_name(view, i, letter),
         printed_like(entry, entry.value),
         printed_like(entry, i < coefficients.size() ? coefficients[i] : 0)});
  }
  if (verdict.differences.size() == 1) verdict.causes = slips(verdict.differences[0]);
}

void test_without_truth(const Claim& claim, const Facts& facts, Verdict& verdict) {
  const Topic& topic = claim.topic;
  if (!verdict.differences.empty()) return;
  const bool complement = topic.quantity == Quantity::unreliability;
  if (const auto* number = std::get_if<Number>(&claim.content);
      number != nullptr && (number->value < 0 || number->value > 1))
    verdict.broken = {"a probability lies between 0 and 1, but the claim does not"};
  if (const auto* formula = std::get_if<Formula>(&claim.content))
    test_conditions(view_of(*formula, nullptr), complement, facts, verdict);
  const auto* list = std::get_if<Coefficients>(&claim.content);
  if (list == nullptr) return;
  // A list is refuted only if it is in every basis that it may be in.
  std::optional<Verdict> mildest;
  for (const auto& [basis, variable] : readings_of_list(topic)) {
    const bool known_length = basis != Basis::power && basis != Basis::H;
    const Coefficients head{
        {list->entries.begin(), list->entries.begin() + static_cast<long>(list->dots.value_or(0))},
        list->dots};
    // A list with dots that leaves out its leading zeros has no place until they are known.
    const std::optional<std::size_t> zeros = basis == Basis::C ? facts.connectivity
                                             : facts.smallest && !complement
                                                 ? std::optional(facts.smallest->size)
                                                 : std::nullopt;
    Verdict trial = verdict;
    trial.basis = name_of(basis);
    if (zeros || !lacks_leading_zeros(*list, basis))
      test_conditions(view_of(list->dots && !known_length ? head : *list, basis, variable,
                              known_length ? full_length({{}, facts.components}, basis) : 0,
                              zeros.value_or(0)),
                      complement, facts, trial);
    if (!mildest || trial.broken.size() < mildest->broken.size()) mildest = std::move(trial);
  }
  verdict = std::move(*mildest);
}

} // namespace relpoly::claims
