#include "analysis/verify/view.hpp"

#include <relpoly/error.hpp>

#include "algebra/decimal.hpp"
#include "algebra/fmpz.hpp"
#include "model/enum_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace relpoly::claims {
namespace {

/// Σ rows[i] · (1 − q)^i, by halves, so that the products are few and balanced.
Polynomial sum_over_powers_of_p(std::span<const Polynomial> rows) {
  if (rows.size() == 1) return rows[0];
  const std::size_t half = rows.size() / 2;
  Polynomial high = sum_over_powers_of_p(rows.subspan(half));
  if (!high.is_zero()) high *= Polynomial{1, -1}.pow(half);
  return high += sum_over_powers_of_p(rows.first(half));
}

std::vector<Number> exact_entries(const RationalPolynomial& polynomial) {
  std::vector<Number> entries;
  for (long i = 0; i <= polynomial.numerator.degree(); ++i) entries.push_back({polynomial[i]});
  return entries;
}

/// The same polynomial with a scale that suits the truth, through a factor p + q = 1 or p = 1 − q.
void rescale(View& view, const Candidate& truth) {
  if (!view.scale || truth.in_q.numerator.is_zero()) return;
  const bool h = view.basis == Basis::H;
  const std::size_t scale =
      h ? std::min(*view.scale, smallest_minpath(truth.in_q.numerator))
        : std::max(*view.scale, static_cast<std::size_t>(truth.in_q.numerator.degree()));
  if (scale == *view.scale) return;
  RationalPolynomial product = from_basis(view.values(), Basis::power, 0);
  product.numerator *=
      h ? Polynomial{1, -1}.pow(*view.scale - scale) : Polynomial{1, 1}.pow(scale - *view.scale);
  view.entries = exact_entries(product);
  view.scale = scale;
  if (!view.is_complete()) view.unknown_to = endless;
}

/// Leaves the entries empty.
std::optional<View> own_basis(const Formula& formula) {
  std::vector<Powers> all;
  all.reserve(formula.terms.size() + 1);
  for (const auto& term : formula.terms) all.push_back(term.first);
  if (formula.gap) all.push_back(formula.gap->before);
  const auto each = [&](auto test) { return std::ranges::all_of(all, test); };
  if (each([](Powers t) { return t.p == 0; }))
    return View{Basis::power, all.empty() || all.back().q == 0 ? formula.written : Variable::q};
  if (each([](Powers t) { return t.q == 0; })) return View{Basis::power, Variable::p};
  const Powers last = all.back();
  const std::size_t degree = last.p + last.q;
  if (each([&](Powers t) { return t.p + t.q == degree; })) {
    const bool by_q = formula.gap && (formula.gap->first == formula.gap->before
                                          ? formula.gap->first.q == 0
                                          : formula.gap->first.q < formula.gap->before.q);
    return View{by_q ? Basis::F : Basis::N, {}, degree};
  }
  if (each([&](Powers t) { return t.p == last.p; })) return View{Basis::H, {}, last.p};
  if (all[0] == Powers{} && formula.terms.begin()->second == 1 &&
      each([&](Powers t) { return t == Powers{} || t.p + t.q == degree; }))
    return View{Basis::C, {}, degree};
  return std::nullopt;
}

} // namespace

RationalPolynomial expanded_in_q(const Formula& formula) {
  Integer denominator = 1;
  for (const auto& term : formula.terms) denominator = lcm(denominator, term.second.get_den());
  std::vector<Polynomial> rows(1);
  for (const auto& [powers, coefficient] : formula.terms) {
    rows.resize(std::max(rows.size(), powers.p + 1));
    fmpz_poly_set_coeff_fmpz(rows[powers.p].flint(), static_cast<slong>(powers.q),
                             Fmpz(Rational(coefficient * denominator).get_num()));
  }
  return {sum_over_powers_of_p(rows), denominator};
}

View view_of(const Formula& formula, const Candidate* truth) {
  std::optional<View> view = own_basis(formula);
  if (!view) {
    const auto& gap = formula.gap;
    if (gap && (!gap->big_o || (gap->before.p > 0 && gap->before.q > 0)))
      throw InputError("the claim leaves terms out, and those that it has show no basis");
    const Variable variable = !gap ? formula.written : gap->before.p > 0 ? Variable::p : Variable::q;
    RationalPolynomial polynomial = expanded_in_q(formula);
    if (variable == Variable::p) polynomial.numerator = polynomial.numerator.reflected();
    return {Basis::power,
            variable,
            std::nullopt,
            exact_entries(polynomial),
            gap ? gap->before.p + gap->before.q : 0,
            gap ? endless : 0};
  }
  const bool by_p = view->basis == Basis::N || (view->basis == Basis::power && view->variable == Variable::p);
  const auto index = [&](Powers powers) { return by_p ? powers.p : powers.q; };
  for (const auto& [powers, coefficient] : formula.terms) {
    if (view->basis == Basis::C && powers == Powers{}) continue;
    view->entries.resize(std::max(view->entries.size(), index(powers) + 1));
    view->entries[index(powers)].value = view->basis == Basis::C ? -coefficient : coefficient;
  }
  if (const auto& gap = formula.gap) {
    const std::size_t before = index(gap->before);
    const bool descends =
        gap->after ? index(*gap->after) < before : !gap->big_o && index(gap->first) > before;
    const std::size_t after = gap->after ? index(*gap->after) : endless;
    view->unknown_from = descends ? after + 1 : gap->big_o ? before : before + 1; // endless + 1 is 0
    view->unknown_to = descends ? before : after;
    // A term that is written is a claim, wherever it stands.
    for (std::size_t i = view->unknown_from; i < std::min(view->unknown_to, view->entries.size()); ++i)
      if (view->entries[i].value != 0) throw InputError("the claim has dots, but its terms are not in order");
  }
  if (truth != nullptr) rescale(*view, *truth);
  return *view;
}

std::size_t full_length(const Candidate& candidate, Basis basis) {
  const auto terms = static_cast<std::size_t>(candidate.in_q.numerator.degree() + 1);
  if (basis == Basis::power) return terms;
  if (basis == Basis::H) return terms - smallest_minpath(candidate.in_q.numerator);
  return candidate.components + (basis == Basis::signature ? 0 : 1);
}

bool lacks_leading_zeros(const Coefficients& list, Basis basis) {
  return (basis == Basis::N || basis == Basis::C) && list.dots > 0 && list.entries[0].value != 0;
}

View view_of(const Coefficients& list, Basis basis, Variable variable, const Candidate& candidate) {
  std::size_t zeros = 0;
  if (const auto actual = lacks_leading_zeros(list, basis) ? seen_in({basis}, candidate) : std::nullopt)
    while (zeros < actual->size() && (*actual)[zeros] == 0) ++zeros;
  return view_of(list, basis, variable, full_length(candidate, basis), zeros);
}

View view_of(const Coefficients& list, Basis basis, Variable variable, std::size_t length,
             std::size_t zeros) {
  View view{basis, variable, std::nullopt, list.entries};
  if (!lacks_leading_zeros(list, basis)) zeros = 0;
  view.entries.insert(view.entries.begin(), zeros, Number{});
  const std::size_t missing = length - std::min(length, view.entries.size());
  if (list.dots == list.entries.size()) {
    view.unknown_from = view.entries.size();
    view.unknown_to = endless;
  } else if (list.dots) {
    view.unknown_from = zeros + *list.dots;
    view.unknown_to = view.unknown_from + missing;
    view.entries.insert(view.entries.begin() + static_cast<long>(view.unknown_from), missing, Number{});
  } else if (basis == Basis::N || basis == Basis::C) { // these begin with zeros, which tables leave out
    view.entries.insert(view.entries.begin(), missing, Number{});
  }
  return view;
}

std::optional<std::vector<Rational>> seen_in(const View& view, const Candidate& candidate) {
  const auto& [numerator, denominator] = candidate.in_q;
  const std::size_t m = view.scale.value_or(candidate.components);
  std::vector<Rational> list;
  if (view.basis == Basis::power) {
    list = to_basis(view.variable == Variable::p ? numerator.reflected() : numerator, Basis::power, 0);
  } else if (view.basis == Basis::H) {
    Polynomial in_p = numerator.reflected();
    const std::size_t smallest = smallest_minpath(numerator);
    if (!in_p.is_zero() && view.scale > smallest) return std::nullopt;
    fmpz_poly_shift_right(in_p.flint(), in_p.flint(), static_cast<slong>(view.scale.value_or(smallest)));
    list = to_basis(in_p.reflected(), Basis::power, 0);
  } else if (numerator.degree() > static_cast<long>(m)) {
    return std::nullopt;
  } else if (view.basis == Basis::C) {
    list = to_basis(Polynomial::monomial(denominator, 0) - numerator, Basis::F, m);
  } else {
    list = to_basis(numerator, view.basis, m);
  }
  for (Rational& entry : list) entry /= denominator;
  return list;
}

std::vector<std::size_t> mismatches(const View& view, const std::vector<Rational>& actual) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < std::max(view.entries.size(), actual.size()); ++i)
    if (view.knows(i) && !agrees(view.entry(i), i < actual.size() ? actual[i] : 0)) places.push_back(i);
  return places;
}

bool matches(const View& view, const Candidate& candidate) {
  const auto actual = seen_in(view, candidate);
  return actual && mismatches(view, *actual).empty();
}

std::string place_name(const View& view, std::size_t i, std::string_view letter) {
  if (view.basis == Basis::power) return fmt::format("{}^{}", letter, i);
  if (view.basis == Basis::signature) return fmt::format("s_{}", i + 1);
  if (!view.scale) return fmt::format("{}_{}", name_of(view.basis), i);
  const std::size_t rest = view.basis == Basis::H ? *view.scale : *view.scale - i;
  return fmt::format("p^{} q^{}", view.basis == Basis::N ? i : rest, view.basis == Basis::N ? rest : i);
}

bool agrees(const Number& claimed, const Rational& actual) {
  const Rational beyond = (actual - claimed.value) * (claimed.value < 0 ? -1 : 1);
  return 2 * abs(beyond) <= claimed.unit || (claimed.cut_off && beyond > 0 && beyond < claimed.unit);
}

std::string printed_like(const Number& style, const Rational& value) {
  if (style.unit == 0) return value.get_str();
  const Integer units = rounded(value / style.unit);
  if (units == 0) return "0";
  // A third of a unit more rounds away, and keeps the trailing zeros.
  return significant_decimal((units + Rational(sgn(units), 3)) * style.unit,
                             Integer(abs(units)).get_str().size());
}

} // namespace relpoly::claims
