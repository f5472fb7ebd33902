#include "analysis/sequence/values.hpp"

#include <relpoly/error.hpp>

#include "io/read/strings.hpp"

#include <fmt/format.h>

namespace relpoly::sequences {
namespace {

constexpr long largest_integer = 1'000'000;

Fraction constant(Surd x) { return x.empty() ? Fraction{} : Fraction{{std::move(x)}}; }

} // namespace

std::vector<Surd> Evaluation::plus(std::vector<Surd> a, const std::vector<Surd>& b) {
  a.resize(std::max(a.size(), b.size()));
  for (std::size_t i = 0; i < b.size(); ++i) a[i] = field_.sum(std::move(a[i]), b[i]);
  while (!a.empty() && a.back().empty()) a.pop_back();
  return a;
}

std::vector<Surd> Evaluation::times(const std::vector<Surd>& a, const std::vector<Surd>& b) {
  constexpr std::size_t longest = 20'000;
  if (a.empty() || b.empty()) return {};
  if (a.size() + b.size() > longest)
    throw LimitError(fmt::format("a generating function has a degree of at most {}", longest));
  std::vector<Surd> product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; !a[i].empty() && j < b.size(); ++j)
      product[i + j] = field_.sum(std::move(product[i + j]), field_.product(a[i], b[j]));
  return product;
}

Fraction Evaluation::times(const Fraction& a, const Fraction& b) {
  return {times(a.above, b.above), times(a.below, b.below)};
}

/// A denominator without z is always 1.
Fraction Evaluation::inverse(Fraction x) {
  if (x.above.empty()) throw Undefined{};
  if (x.above.size() > 1) return {std::move(x.below), std::move(x.above)};
  return {times(x.below, {field_.inverse(x.above[0])})};
}

Surd Evaluation::scalar(const Formula& formula, long n, const std::string& z) {
  Fraction found = fraction(formula, n, z);
  if (found.above.size() > 1 || found.below.size() > 1)
    passage_.fail(formula.offset, "a generating function must be a quotient of polynomials in " + z);
  return found.above.empty() ? Surd{} : std::move(found.above[0]);
}

std::optional<long> Evaluation::integer(const Formula& formula, long n) {
  const std::optional<Rational> number = SurdField::constant(value(formula, n));
  if (!number || number->get_den() != 1 || abs(*number) > largest_integer) return std::nullopt;
  return number->get_num().get_si();
}

Surd Evaluation::term(long n) {
  const auto place = static_cast<std::size_t>(n) - truth_.first;
  if (place >= terms_.size()) terms_ = leading_terms(truth_, place + 1 + place / 4, options_);
  return point_ ? SurdField::of(terms_[place](*point_)) : SurdField::of(terms_[place]);
}

Fraction Evaluation::leaf(const Formula& formula, long n, const std::string& z) {
  if (formula.kind == Formula::Kind::number) return constant(SurdField::of(formula.value));
  if (formula.kind == Formula::Kind::term) {
    const std::optional<long> index = integer(formula.parts[0], n);
    if (!index || *index < static_cast<long>(truth_.first))
      passage_.fail(formula.offset,
                    fmt::format("the family has a member for each whole number from {}", truth_.first));
    if (formula.parts.size() > 1 && !knows(formula.parts[1].name))
      passage_.fail(formula.parts[1].offset, "this is not the variable");
    return constant(term(*index));
  }
  if (formula.kind == Formula::Kind::series)
    passage_.fail(formula.offset, "a generating function must stand alone on the left");
  if (formula.name == z) return {{Surd{}, SurdField::of(Rational(1))}};
  if (formula.name == "n") return constant(SurdField::of(Rational(n)));
  if (!knows(formula.name))
    passage_.fail(formula.offset, "the letter " + reading::shown(formula.name) + " has no meaning here");
  return constant(letters_.at(formula.name));
}

/// A power or a binomial coefficient.
Fraction Evaluation::raised(const Formula& formula, long n, const std::string& z) {
  const std::optional<long> count = integer(formula.parts[1], n);
  if (!count)
    passage_.fail(formula.parts[1].offset,
                  "a whole number up to a million is expected; for a root, write sqrt");
  Fraction result =
      constant(SurdField::of(Rational(formula.kind == Formula::Kind::binomial && *count < 0 ? 0 : 1)));
  if (formula.kind == Formula::Kind::binomial) {
    const Surd top = scalar(formula.parts[0], n, z);
    for (long i = 0; i < *count; ++i)
      result = times(result, constant(field_.product(field_.sum(top, SurdField::of(Rational(-i))),
                                                     SurdField::of(Rational(1, i + 1)))));
    return result;
  }
  Fraction base = fraction(formula.parts[0], n, z);
  if (*count < 0) base = inverse(std::move(base));
  for (long rest = std::abs(*count); rest > 0; rest /= 2) {
    if (rest % 2 == 1) result = times(result, base);
    if (rest > 1) base = times(base, base);
  }
  return result;
}

Fraction Evaluation::fraction(const Formula& formula, long n, const std::string& z) {
  Fraction result = constant(SurdField::of(Rational(formula.kind == Kind::sum        ? 0
                                                    : formula.kind == Kind::negative ? -1
                                                                                     : 1)));
  switch (formula.kind) {
  case Kind::sum:
    for (const Formula& part : formula.parts) {
      const Fraction next = fraction(part, n, z);
      if (next.below.size() == 1 && result.below.size() == 1)
        result.above = plus(std::move(result.above), next.above);
      else
        result = {plus(times(result.above, next.below), times(next.above, result.below)),
                  times(result.below, next.below)};
    }
    return result;
  case Kind::product:
  case Kind::negative:
    for (const Formula& part : formula.parts) result = times(result, fraction(part, n, z));
    return result;
  case Kind::inverse: return inverse(fraction(formula.parts[0], n, z));
  case Kind::power:
  case Kind::binomial: return raised(formula, n, z);
  case Kind::root:
    if (std::optional<Surd> root = field_.root(scalar(formula.parts[0], n, z)))
      return constant(*std::move(root));
    passage_.fail(formula.offset, "this root is nested, or changes its sign, and cannot be decided");
  default: return leaf(formula, n, z);
  }
}

} // namespace relpoly::sequences
