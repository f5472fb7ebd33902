#include "analysis/verify/causes.hpp"

#include <relpoly/error.hpp>

#include "algebra/decimal.hpp"
#include "model/enum_names.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>

namespace relpoly::claims {
namespace {

/// Says whether a polynomial is what the claim describes, and if so keeps the cause.
using Offer = std::function<void(const Candidate&, const std::string& cause)>;

/// Other jobs are run only to explain a verdict, so they get little time, and their failure is no failure.
class Asides {
public:
  explicit Asides(const Options& given) : options_(given) {
    const auto soon = std::chrono::steady_clock::now() + std::chrono::seconds(5);
    options_.deadline = std::min(given.deadline.value_or(soon), soon);
    options_.note = nullptr;
    options_.engine.clear();
  }

  template <class Job>
  void attempt(Job job) const {
    try {
      job(options_);
    } catch (const LimitError&) {
      return;
    } catch (const InputError&) {
      return; // a family that does not apply
    }
  }

private:
  Options options_;
};

bool is_about_rel(const Topic& topic) { return topic.quantity <= Quantity::bound; }

void offer_confusions(const Candidate& truth, const Topic& topic, const Offer& offer) {
  if (is_invariant(*topic.quantity)) return;
  const auto& [numerator, denominator] = truth.in_q;
  const Polynomial complement = Polynomial::monomial(denominator, 0) - numerator;
  const std::string other = topic.quantity == Quantity::reliability     ? "it is 1 - Rel, not Rel"
                            : topic.quantity == Quantity::unreliability ? "it is Rel, not 1 - Rel"
                                                                        : "it is 1 minus the true value";
  offer({{numerator.reflected(), denominator}, truth.components}, "p and q are swapped");
  offer({{complement, denominator}, truth.components}, other);
  offer({{complement.reflected(), denominator}, truth.components}, other + ", and p and q are swapped");
}

void offer_other_networks(const Structure& structure, const Topic& topic, const Asides& asides,
                          const Offer& offer) {
  const auto* connection = std::get_if<Connection>(&structure);
  if (connection == nullptr) return;
  const auto offer_for = [&](const Structure& other, const std::string& cause) {
    asides.attempt([&](const Options& options) {
      offer(Truth(&other, {&topic, 1}, options, false).polynomial(topic), cause);
    });
  };
  Connection merged = *connection;
  merged.network = merge_parallel_edges(std::move(merged.network));
  if (merged.network.edges.size() < connection->network.edges.size())
    offer_for(merged, "parallel edges are merged, as " + setting("simple") + " does");
  Connection other = *connection;
  other.fail_terminals = !other.fail_terminals;
  if (other.fail != Failing::edges && !other.all_pairs)
    offer_for(other, other.fail_terminals ? "the terminals fail too, as with " + setting("fail-terminals")
                                          : "the terminals are perfect");
  if (other.fail != Failing::edges)
    offer_for(Connection{other.network, other.source, other.targets, Failing::edges, false, other.all_pairs},
              "only edges fail");
  else if (!connection->targets.empty())
    offer_for(Connection{connection->network, connection->source, {}}, "it takes every node as a terminal");
}

void for_each_quick_bound(const Structure& structure, const Asides& asides,
                          const std::function<void(const Bound&, const std::string&)>& use) {
  const auto* connection = std::get_if<Connection>(&structure);
  const bool one_target = connection == nullptr || connection->targets.size() == 1;
  for (const std::optional<Family> family :
       {std::optional<Family>(), {Family::cuts}, {Family::mincuts}, {Family::paths}})
    for (const Method method : {Method::improved, Method::classical})
      if (!family || one_target)
        asides.attempt([&](const Options& options) {
          for (const Bound& bound : bounds(structure, {method, family}, options))
            use(bound, "the " + bound_name(bound.method, bound.family, bound.order));
        });
}

/// The dearer guesses are tried only while there is no cause.
void offer_all(const Topic& topic, Truth& truth, const std::vector<std::string>& causes, const Offer& offer) {
  const Asides asides(truth.options());
  offer_confusions(truth.polynomial(topic), topic, offer);
  if (!is_about_rel(topic)) return;
  if (causes.empty()) offer_other_networks(truth.structure(), topic, asides, offer);
  if (!causes.empty()) return;
  for_each_quick_bound(truth.structure(), asides, [&](const Bound& bound, const std::string& name) {
    const bool complement = topic.quantity == Quantity::unreliability;
    if (causes.empty())
      offer({{complement ? Polynomial{1} - bound.polynomial : bound.polynomial},
             component_count(truth.structure())},
            bound.side == Side::exact ? "it is Rel itself"
                                      : (complement ? "it is 1 minus " : "it is ") + name);
  });
}

void add_list_causes(std::vector<std::string>& causes, const View& view, const Coefficients& list,
                     const Candidate& actual, const Topic& topic) {
  const auto fits_as = [&](const Coefficients& entries, Basis basis, Variable variable) {
    return matches(view_of(entries, basis, variable, actual), actual);
  };
  Coefficients reversed = list;
  std::ranges::reverse(reversed.entries);
  if (list.dots) reversed.dots = list.entries.size() - *list.dots;
  if (fits_as(reversed, view.basis, view.variable)) causes.emplace_back("the list is reversed");
  if (!is_about_rel(topic)) return;
  for (const Basis basis : {Basis::power, Basis::N, Basis::F, Basis::C, Basis::H, Basis::signature})
    if (basis != view.basis && fits_as(list, basis, Variable::q))
      causes.push_back("the list is in the basis " + name_of(basis));
}

} // namespace

std::string bound_name(Method method, std::optional<Family> family, std::optional<std::size_t> order) {
  std::string name = name_of(method) + " bound";
  if (order) name += fmt::format(" of order {}", *order);
  if (family) name += " on " + name_of(*family);
  return name;
}

std::vector<std::string> slips(const Difference& difference) {
  const auto& [place, claimed, actual] = difference;
  const std::string where = place.empty() ? "" : " at " + place;
  if (claimed == '-' + actual || actual == '-' + claimed) return {"one sign is wrong" + where};
  if (claimed.size() != actual.size()) return {};
  std::vector<std::size_t> unequal;
  for (std::size_t i = 0; i < claimed.size(); ++i)
    if (claimed[i] != actual[i]) unequal.push_back(i);
  if (unequal.size() == 2 && claimed[unequal[0]] == actual[unequal[1]] &&
      claimed[unequal[1]] == actual[unequal[0]])
    return {"two digits are swapped" + where};
  return {};
}

bool wrong_in_last_digit_only(const Number& claimed, const Rational& actual) {
  if (claimed.unit == 0) return false;
  const Integer ours = rounded(actual / claimed.unit);
  const Integer theirs = rounded(claimed.value / claimed.unit);
  // With one digit in all, only a neighbour is a slip of the last digit.
  return abs(ours - theirs) <= 1 || (ours / 10 == theirs / 10 && ours / 10 != 0);
}

std::vector<std::string> polynomial_causes(const View& view, const Coefficients* list, const Topic& topic,
                                           Truth& truth) {
  std::vector<std::string> causes;
  const Candidate actual = truth.polynomial(topic);
  if (list != nullptr) add_list_causes(causes, view, *list, actual, topic);
  if (!actual.in_q.numerator.is_zero() &&
      matches(view, {{actual.in_q.numerator * Integer(-1), actual.in_q.denominator}, actual.components}))
    causes.emplace_back("every sign is wrong");
  offer_all(topic, truth, causes, [&](const Candidate& other, const std::string& cause) {
    if (matches(list != nullptr ? view_of(*list, view.basis, view.variable, other) : view, other))
      causes.push_back(cause);
  });
  return causes;
}

std::vector<std::string> number_causes(const Number& claimed, const Rational& actual, const Topic& topic,
                                       Truth& truth) {
  std::vector<std::string> causes;
  const Asides asides(truth.options());
  if (wrong_in_last_digit_only(claimed, actual)) {
    const Rational finer = claimed.unit / 10;
    if (rounded(Rational(rounded(actual / finer)) / 10) * claimed.unit == claimed.value)
      causes.emplace_back("it is rounded twice");
    else if (agrees({claimed.value, claimed.unit, true}, actual))
      causes.emplace_back("it is cut off, not rounded");
  } else if ((topic.quantity == Quantity::sets || topic.quantity == Quantity::chromatic_sets) &&
             claimed.value == actual + 1) {
    causes.emplace_back("the empty set is counted");
  } else if (topic.quantity == Quantity::sets) {
    for_each_quick_bound(truth.structure(), asides, [&](const Bound& bound, const std::string& name) {
      if (causes.empty() && bound.sets == claimed.value) causes.push_back("it is the count of " + name);
    });
  } else if (topic.q && topic.quantity != Quantity::set_ratio && !is_invariant(*topic.quantity) &&
             topic.quantity < Quantity::disconnected) {
    asides.attempt([&](const Options& options) {
      Truth aside(is_about_rel(topic) ? &truth.structure() : nullptr, {&topic, 1}, options, false);
      offer_all(topic, aside, causes, [&](const Candidate& other, const std::string& cause) {
        if (agrees(claimed, other.in_q(*topic.q))) causes.push_back(cause);
      });
    });
  } else if (is_about_rel(topic) && agrees(claimed, 1 - actual)) {
    causes.emplace_back("it is 1 minus the true value");
  }
  return causes;
}

} // namespace relpoly::claims
