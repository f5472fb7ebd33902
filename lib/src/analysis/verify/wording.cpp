#include "analysis/verify/wording.hpp"

#include "algebra/decimal.hpp"
#include "analysis/verify/causes.hpp"
#include "model/enum_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace relpoly::claims {
namespace {

std::string bound_text(const Topic& topic) {
  return is_invariant(*topic.quantity)
             ? fmt::format("chromatic bound of order {}", topic.order.value_or(0))
             : bound_name(topic.method.value_or(Method::improved), topic.family, topic.order);
}

std::string quantity_text(const Topic& topic) {
  const std::string bound = bound_text(topic);
  const std::array<std::string, 15> names{"Rel",
                                          "1 - Rel",
                                          bound,
                                          "sets of the " + bound,
                                          "ratio of sets",
                                          topic.order ? bound : "chromatic polynomial",
                                          "sets of the " + bound,
                                          "Whitney's coefficients",
                                          "Tutte polynomial",
                                          topic.order ? fmt::format("cut-set weight B_{}", *topic.order)
                                                      : "cut-set weights",
                                          "expected failure probability",
                                          "upper bound on the expected failure probability",
                                          "lower bound on the expected failure probability",
                                          "probability of being disconnected",
                                          "upper bound on the probability of being disconnected"};
  return names[static_cast<std::size_t>(*topic.quantity)];
}

std::string point_text(const Topic& topic) {
  const bool in_p = topic.variable == Variable::p;
  return fmt::format(" at {} = {}", in_p ? 'p' : 'q', exact_decimal(in_p ? 1 - *topic.q : *topic.q));
}

std::string terminals_text(const Terminals& terminals, const Structure* structure) {
  if (terminals.empty()) return "";
  std::vector<std::string> ids;
  for (const Node node : terminals) ids.push_back(std::get<Connection>(*structure).network.nodes[node].id);
  return " for the terminals " + joined(ids, ", ");
}

std::string shortened(std::vector<std::string> parts, std::string_view separator) {
  constexpr long first = 9;
  constexpr long last = 2;
  if (const long hidden = std::ssize(parts) - first - last; hidden > 1) {
    parts.erase(parts.begin() + first + 1, parts.end() - last);
    parts[first] = fmt::format("[{} more]", hidden);
  }
  return joined(parts, separator);
}

/// A long number keeps its ends.
std::string figure_text(const std::string& digits) {
  constexpr std::size_t end = 20;
  return digits.size() <= 3 * end ? digits
                                  : digits.substr(0, end) + "[...]" + digits.substr(digits.size() - end);
}

std::string term_text(const Rational& coefficient, const std::string& powers) {
  if (powers.empty()) return figure_text(coefficient.get_str());
  return (coefficient == 1    ? ""
          : coefficient == -1 ? "-"
                              : figure_text(coefficient.get_str()) + " ") +
         powers;
}

std::string sum_text(std::vector<std::string> terms) {
  std::string text = terms.empty() ? "0" : shortened(std::move(terms), " + ");
  for (std::size_t at = text.find("+ -"); at != std::string::npos; at = text.find("+ -", at))
    text.replace(at, 3, "- ");
  return text;
}

std::string powers_text(Powers powers, bool invariant) {
  std::vector<std::string> factors;
  for (const auto& [base, exponent] :
       {std::pair(invariant ? "(1-x)" : "p", powers.p), {invariant ? "x" : "q", powers.q}})
    if (exponent > 0) factors.push_back(exponent == 1 ? base : fmt::format("{}^{}", base, exponent));
  return joined(factors, " ");
}

std::string formula_text(const Formula& formula, bool invariant) {
  std::vector<std::string> terms;
  terms.reserve(formula.terms.size());
  for (const auto& [powers, coefficient] : formula.terms)
    terms.push_back(term_text(coefficient, powers_text(powers, invariant)));
  std::string sum = sum_text(std::move(terms));
  if (!formula.gap) return sum;
  const auto power = [&](Powers powers) { return term_text(1, powers_text(powers, invariant)); };
  return formula.gap->big_o
             ? fmt::format("{} + O({})", sum, power(formula.gap->before))
             : fmt::format("{}, with dots after the term in {}", sum, power(formula.gap->before));
}

std::string number_text(const Number& number) { return figure_text(printed_like(number, number.value)); }

std::string name_text(const Name& name, const Structure* structure) {
  const Topic& topic = name.topic;
  const bool invariant = is_invariant(*topic.quantity);
  std::string text = quantity_text(topic) + terminals_text(name.terminals, structure);
  if (name.entry)
    text = fmt::format("{}_{}{}", topic.basis == Basis::signature ? "s" : name_of(*topic.basis), *name.entry,
                       text == "Rel" ? "" : " of " + text);
  for (const Variable variable : name.derivatives)
    text = fmt::format("d/d{} {}", invariant ? "x" : name_of(variable), text);
  if (name.argument)
    return fmt::format("{} with {} replaced by {}", text, invariant ? "x" : name_of(*name.variable),
                       formula_text(*name.argument, invariant));
  if (name.point.empty()) return text;
  if (!invariant) return text + point_text(topic);
  return text + " at x = " + name.point[0].get_str() +
         (name.point.size() > 1 ? ", y = " + name.point[1].get_str() : "");
}

std::string combination_text(const Combination& combination, bool invariant, const Structure* structure) {
  std::vector<std::string> bases{invariant ? "x" : "q", invariant ? "(1-x)" : "p"};
  const bool alone = combination.terms.size() == 1 && combination.terms[0].coefficient == 1 &&
                     combination.terms[0].exponents == std::vector<long>{0, 0, 1};
  for (const Name& name : combination.names) {
    const std::string text = name_text(name, structure);
    bases.push_back(alone || text.find(' ') == std::string::npos ? text : '(' + text + ')');
  }
  std::vector<std::string> terms;
  for (const auto& [coefficient, exponents] : combination.terms) {
    std::vector<std::string> factors;
    for (std::size_t i = 0; i < bases.size(); ++i)
      if (exponents[i] != 0)
        factors.push_back(exponents[i] == 1 ? bases[i] : fmt::format("{}^{}", bases[i], exponents[i]));
    terms.insert(factors.empty() && coefficient > 0 ? terms.begin() : terms.end(),
                 term_text(coefficient, joined(factors, " ")));
  }
  return sum_text(std::move(terms));
}

} // namespace

std::string subject_text(const Claim& claim, const Structure* structure) {
  const Topic& topic = claim.topic;
  const bool invariant = is_invariant(*topic.quantity);
  const bool at_point = topic.q &&
                        (std::holds_alternative<Number>(claim.content) || is_order(claim.relation)) &&
                        !invariant && !is_count(topic);
  if (const auto& combination = claim.combination)
    return combination_text(*combination, invariant, structure) +
           (at_point && !is_constant(*combination) ? point_text(topic) : "");
  const std::string terminals = terminals_text(claim.terminals, structure);
  if (std::holds_alternative<Side>(claim.content)) return "side of the " + bound_text(topic) + terminals;
  return quantity_text(topic) + terminals + (at_point ? point_text(topic) : "");
}

std::string sign_text(Relation relation) {
  return std::array{"=", "=", "!=", "<=", ">=", "<", ">"}[static_cast<std::size_t>(relation)];
}

std::string content_text(const Claim& claim) {
  if (const auto* side = std::get_if<Side>(&claim.content)) return name_of(*side);
  if (const auto* formula = std::get_if<Formula>(&claim.content))
    return formula_text(*formula, is_invariant(*claim.topic.quantity));
  if (const auto* number = std::get_if<Number>(&claim.content)) {
    if (number->unit == 0 || is_order(claim.relation))
      return figure_text(number->unit == 0 ? number->value.get_str() : exact_decimal(number->value));
    return number_text(*number) + (number->cut_off ? ", rounded or cut off" : ", rounded");
  }
  std::vector<std::string> parts;
  if (const auto* list = std::get_if<Coefficients>(&claim.content)) {
    for (const Number& entry : list->entries) parts.push_back(number_text(entry));
    if (list->dots) parts.emplace(parts.begin() + static_cast<long>(*list->dots), "...");
    return shortened(std::move(parts), ", ");
  }
  const auto& several = std::get<Several>(claim.content);
  for (const auto& [monomial, coefficient] : several.terms)
    parts.push_back(term_text(
        coefficient, monomial_text(monomial, several.variable, claim.topic.quantity == Quantity::tutte)));
  return sum_text(std::move(parts));
}

std::string monomial_text(const Several::Monomial& monomial, Variable variable, bool tutte) {
  std::vector<std::string> factors;
  for (const auto& [i, exponent] : monomial)
    factors.push_back((tutte ? std::string(1, "xy"[i]) : name_of(variable) + std::to_string(i + 1)) +
                      (tutte || exponent > 1 ? fmt::format("^{}", exponent) : ""));
  return joined(factors, " ");
}

} // namespace relpoly::claims
