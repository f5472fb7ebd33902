#include "lattice/terms.hpp"

#include "algebra/fmpz.hpp"
#include "lattice/chain_sum.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace relpoly {
namespace {

constexpr double seconds_a_member = 3e-7;
constexpr double seconds_a_comparison = 1e-9;
constexpr double seconds_a_pair = 3e-8;     // that is comparable
constexpr double seconds_a_product = 15e-9; // of a polynomial by a power of x
constexpr double seconds_a_word = 4e-10;    // of its coefficients, and ten times that for a long one
constexpr double seconds_a_fraction = 8e-7;
constexpr double seconds_a_union = 2e-7;
constexpr double seconds_a_kept_union = 1e-6;

/// From a sample, which is the same each run.
double comparable_pairs(const OrderedFamily& family) {
  constexpr int samples = 2000;
  std::minstd_rand random;
  double found = 0;
  for (int i = 0; i < samples; ++i) {
    const std::size_t a = random() % family.size();
    const std::size_t b = random() % family.size();
    if (a != b && family.below(std::min(a, b), std::max(a, b))) ++found;
  }
  return found / samples * std::pow(static_cast<double>(family.size()), 2) / 2;
}

/// No chain is longer than the number of sizes that the keys have.
std::size_t key_sizes(const OrderedFamily& family) {
  Set sizes(family.members.front().key.set().size() + 1);
  for (const Member& member : family.members) sizes.set(member.key.set().count());
  return sizes.count();
}

/// For an order that is not convex, and for one variable a component.
BoundTerms chain_terms_by_unions(const OrderedFamily& family, std::size_t order, double pairs,
                                 const TermsWanted& wanted, const Options& options) {
  const std::vector<Integer> chains = chain_sum(family, UnitWeights{}, order, options).total;
  const double unions = std::exp2(std::min<double>(1000, static_cast<double>(family[0].size())));
  const auto cost = [&](std::size_t n) {
    double products = 0;
    for (std::size_t k = 0; k < n; ++k) products += std::min(std::abs(chains[k].get_d()), pairs * unions / 4);
    return OrderCost{products * (wanted.unions ? seconds_a_kept_union : seconds_a_union)};
  };
  order = affordable_order(wanted.order, chains.size(), cost, try_lower_order(), options);
  const auto sum = chain_sum(family, UnionWeights(options), order, options);
  BoundTerms result{std::vector<BoundTerm>(sum.total.size()), sum.complete};
  for (std::size_t k = 0; k < sum.total.size(); ++k) {
    poll(options);
    for (const auto& [set, coefficient] : sum.total[k].coefficients)
      result.terms[k].add(set, coefficient, wanted);
  }
  return result;
}

} // namespace

void BoundTerm::add(const Set& set, const Integer& coefficient, const TermsWanted& wanted) {
  const auto exponent = static_cast<slong>(set.count());
  Fmpz sum(coefficient);
  if (exponent <= polynomial.degree()) fmpz_add(sum, sum, polynomial.flint()->coeffs + exponent);
  fmpz_poly_set_coeff_fmpz(polynomial.flint(), exponent, sum);
  values.resize(wanted.points.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] += coefficient * NumberWeights{wanted.points[i]}.factor(set);
  if (wanted.unions) unions.coefficients[set] += coefficient;
}

std::size_t affordable_order(std::optional<std::size_t> asked, std::size_t height,
                             const std::function<OrderCost(std::size_t)>& cost, std::string_view advice,
                             const Options& options) {
  const auto quick = [&](const OrderCost& c) { return c.quick() && fits(options, c.bytes, c.seconds); };
  std::size_t order = std::min(asked.value_or(height), height);
  OrderCost chosen = cost(order);
  if (!asked && order > 1 && !quick(chosen)) {
    // Doubles from 1 while that is quick, and then bisects.
    std::size_t slow = std::exchange(order, 1);
    chosen = cost(order);
    while (quick(chosen) && order + 1 < slow) {
      const std::size_t trial = std::min(2 * order, (order + slow) / 2);
      if (const OrderCost c = cost(trial); quick(c))
        std::tie(order, chosen) = std::pair(trial, c);
      else
        slow = trial;
    }
  }
  // A digit is held as a term, as a bound and as text.
  require_fit(options, fmt::format("the bound of order {}", order), chosen.bytes + 4 * chosen.digits,
              chosen.seconds, advice);
  if (!asked && chosen.seconds > 5)
    note(options, fmt::format("even order 1 needs an estimated {}", format_seconds(chosen.seconds)));
  return order;
}

OrderCost chain_cost(double members, double pairs, std::size_t height, std::size_t components,
                     std::size_t order, std::size_t points) {
  const auto m = static_cast<double>(components);
  const double powers = std::min(static_cast<double>(order - 1), static_cast<double>(height) / 4);
  const double bits = std::min(static_cast<double>(order) * std::log2(members + 1), members);
  const double product = seconds_a_product + m * seconds_a_word * (bits > 100 ? 10 : 1) +
                         static_cast<double>(points) * seconds_a_fraction;
  const double pair_seconds =
      members * members * seconds_a_comparison + pairs * (seconds_a_pair + powers * product);
  return {members * (seconds_a_member + product) + (order > 1 ? pair_seconds : 0),
          members * (1 + powers) * (64 + m * (8 + bits / 16)), static_cast<double>(order) * m * bits / 6};
}

BoundTerms chain_terms(const OrderedFamily& family, const TermsWanted& wanted, const Options& options) {
  const double pairs = comparable_pairs(family);
  const std::size_t height = key_sizes(family);
  const auto cost = [&](std::size_t n) {
    return chain_cost(static_cast<double>(family.size()), pairs, height, family[0].size(), n,
                      wanted.points.size());
  };
  const std::size_t order = affordable_order(wanted.order, height, cost, try_lower_order(), options);
  if (wanted.unions || !is_convex(family, options))
    return chain_terms_by_unions(family, order, std::max(pairs, static_cast<double>(family.size())), wanted,
                                 options);

  auto sum = chain_sum(family, PowerWeights{}, order, options);
  sum.lambda.clear();
  BoundTerms result{{}, sum.complete};
  for (Polynomial& polynomial : sum.total) result.terms.push_back({std::move(polynomial)});
  for (const auto& point : wanted.points) {
    const auto values = chain_sum(family, NumberWeights{point}, order, options).total;
    for (std::size_t k = 0; k < values.size(); ++k) result.terms[k].values.push_back(values[k]);
  }
  return result;
}

BoundTerms listed_terms(const OrderedFamily& family, Method method, const TermsWanted& wanted,
                        const Options& options) {
  if (family.size() == 0) return {{}, true};
  if (method == Method::improved) return chain_terms(family, wanted, options);
  std::vector<Set> sets = family.sets();
  if (method == Method::classical)
    return wanted.degree ? classical_terms_by_unions(sets, wanted, options)
                         : classical_terms(sets, wanted, options);
  std::ranges::reverse(sets);
  return tube_terms(sets, wanted, options);
}

} // namespace relpoly
