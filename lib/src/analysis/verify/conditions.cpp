// The lowest terms of Rel in q count the smallest cuts, and those in p the smallest working states.
#include "analysis/verify/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace relpoly::claims {
namespace {

/// Rel as the claim has it, with zeros for what it leaves out; and how many low terms those cannot change.
struct Implied {
  RationalPolynomial in_q;
  RationalPolynomial in_p;
  std::size_t known_in_q = 0;
  std::size_t known_in_p = 0;
};

Implied implied_by(const View& view, bool complement, const Facts& facts) {
  const std::vector<Rational> values = view.values();
  const bool by_p = view.basis == Basis::N || (view.basis == Basis::power && view.variable == Variable::p);
  const bool h = view.basis == Basis::H;
  const std::size_t m = std::max(view.scale.value_or(facts.components),
                                 values.size() - (view.basis == Basis::signature || values.empty() ? 0 : 1));
  RationalPolynomial rel = from_basis(values, view.basis, m,
                                      !h           ? 0
                                      : view.scale ? *view.scale
                                                   : facts.smallest->size);
  if (view.basis == Basis::power && by_p) rel.numerator = rel.numerator.reflected();
  if (complement) rel.numerator = Polynomial::monomial(rel.denominator, 0) - rel.numerator;
  constexpr std::size_t all = std::numeric_limits<std::size_t>::max();
  Implied implied{rel, {rel.numerator.reflected(), rel.denominator}, all, all};
  if (view.is_complete()) return implied;
  implied.known_in_q = by_p ? 0 : view.unknown_from;
  implied.known_in_p = by_p ? view.unknown_from : 0;
  return implied;
}

/// The first exponent from `from` with a coefficient that is not zero, or else `end`.
std::size_t lowest_term(const RationalPolynomial& polynomial, std::size_t from, std::size_t end) {
  while (from < end && polynomial.numerator[from] == 0) ++from;
  return from;
}

/// Sperner: the share of working states falls with the number of failures.
bool is_monotone(const RationalPolynomial& rel, std::size_t m) {
  return std::ranges::all_of(to_basis(rel.numerator, Basis::signature, m),
                             [](const Rational& s) { return s >= 0; });
}

class Tests {
public:
  explicit Tests(Verdict& verdict) : verdict_(verdict) {}

  void operator()(bool met, const std::string& condition, const std::string& instead) const {
    if (met)
      verdict_.passed.push_back(condition);
    else
      verdict_.broken.push_back(fmt::format("{}, but the claim {}", condition, instead));
  }

private:
  Verdict& verdict_;
};

} // namespace

void test_conditions(const View& view, bool complement, const Facts& facts, Verdict& verdict) {
  const bool rounded = std::ranges::any_of(view.entries, [](const Number& entry) { return entry.unit != 0; });
  if (rounded || (view.basis == Basis::H && !view.scale && !facts.smallest)) return;
  const auto [in_q, in_p, known_in_q, known_in_p] = implied_by(view, complement, facts);
  const Tests test(verdict);
  if (known_in_q > 0)
    test(in_q[0] == (facts.works_with_all ? 1 : 0), fmt::format("Rel at q = 0 is {:d}", facts.works_with_all),
         "gives " + in_q[0].get_str());
  if (known_in_p > 0)
    test(in_p[0] == (facts.works_with_none ? 1 : 0),
         fmt::format("Rel at q = 1 is {:d}", facts.works_with_none), "gives " + in_p[0].get_str());

  if (const auto& fewest = facts.connectivity) {
    const std::size_t end = std::min(known_in_q, *fewest + 1);
    const std::size_t lowest = lowest_term(in_q, 1, end);
    if (lowest < end || end > *fewest)
      test(lowest == *fewest && in_q[lowest] < 0,
           fmt::format("the edge connectivity is {0}, so 1 - Rel starts with a positive multiple of q^{0}",
                       *fewest),
           lowest < end ? fmt::format("has {} q^{} there", Rational(-in_q[lowest]).get_str(), lowest)
                        : "has no such term");
  }
  if (const auto& smallest = facts.smallest) {
    const std::size_t end = std::min(known_in_p, smallest->size + 1);
    const std::size_t lowest = lowest_term(in_p, 0, end);
    if (lowest < end || end > smallest->size)
      test(lowest == smallest->size && in_p[lowest] == smallest->count,
           fmt::format("there are {} {}", smallest->count.get_str(), smallest->name),
           lowest < smallest->size ? fmt::format("works with only {} edges", lowest)
                                   : "counts " + in_p[smallest->size].get_str());
  }
  if (!view.is_complete()) return;
  const long degree = in_q.numerator.degree();
  const bool fits_degree = degree <= static_cast<long>(facts.components);
  test(fits_degree, fmt::format("the degree is at most {}", facts.components),
       fmt::format("has degree {}", degree));
  const auto coefficients = in_q.numerator.coefficients();
  test(std::ranges::all_of(coefficients, [&denominator = in_q.denominator](
                                             const Integer& c) { return c % denominator == 0; }),
       "the coefficients are integers", "has fractions");
  if (fits_degree && facts.coherent)
    test(is_monotone(in_q, facts.components), "a further failure never helps", "has a negative signature");
}

} // namespace relpoly::claims
