#include "io/write/recurrence_text.hpp"

#include "io/write/formula.hpp"

#include <fmt/format.h>

namespace relpoly {
namespace {

struct FormulaText {
  Pieces terms_of(const Polynomial& f) const {
    return pieces(Univariate{variable, f}, latex ? Notation{"", " ", "^{", "}"} : text_notation);
  }
  std::string whole(const Polynomial& f) const { return joined(terms_of(f), " "); }
  std::string bracketed(const std::string& text) const {
    return latex ? "\\left(" + text + "\\right)" : '(' + text + ')';
  }
  std::string factor(const Polynomial& f) const {
    const std::string text = whole(f);
    return terms_of(f).size() > 1 ? bracketed(text) : text;
  }
  std::string over(const std::string& above, const std::string& below) const {
    return latex ? fmt::format("\\frac{{{}}}{{{}}}", above, below) : fmt::format("({}) / ({})", above, below);
  }
  std::string raised(const std::string& base, const std::string& exponent) const {
    return exponent == "1" ? base : latex ? base + "^{" + exponent + '}' : base + '^' + exponent;
  }

  /// Appends a product to a sum. A coefficient of 1 is left out, and a leading minus becomes the sum's.
  static void add(std::string& sum, std::string coefficient, const std::string& rest) {
    const bool negative = coefficient.starts_with('-');
    if (negative) coefficient.erase(0, 1);
    sum += sum.empty() ? (negative ? "-" : "") : negative ? " - " : " + ";
    sum += rest.empty() ? coefficient : coefficient == "1" ? rest : coefficient + ' ' + rest;
  }

  std::string in_z(const std::vector<Polynomial>& f) const {
    std::string sum;
    for (std::size_t i = 0; i < f.size(); ++i)
      if (!f[i].is_zero()) add(sum, factor(f[i]), i == 0 ? "" : raised("z", std::to_string(i)));
    return sum.empty() ? "0" : sum;
  }

  void add_closed(std::string& sum, const ClosedTerm& term) const {
    const std::string n = term.power == 0 ? "" : raised("n", std::to_string(term.power));
    const bool is_whole = term.denominator == Polynomial{1};
    const auto rest = [&](const std::string& base) { return n + (n.empty() ? "" : " ") + raised(base, "n"); };
    if (term.radicand.is_zero()) {
      const std::string base = whole(term.trace);
      const bool bare = base == variable || base.find_first_not_of("0123456789") == std::string::npos;
      // "2 3^n" would be no product.
      add(sum, is_whole ? factor(term.rational) : over(whole(term.rational), whole(term.denominator)),
          base == "1"
              ? n
              : rest(bare && (base == variable || (is_whole && term.rational == Polynomial{1} && n.empty()))
                         ? base
                         : bracketed(base)));
      return;
    }
    const std::string root =
        latex ? "\\sqrt{" + whole(term.radicand) + '}' : "sqrt(" + whole(term.radicand) + ')';
    for (const long sign : {1, -1}) {
      std::string above = term.rational.is_zero() ? "" : whole(term.rational);
      if (!term.surd.is_zero()) add(above, factor(term.surd * Integer(sign)), root);
      std::string base = term.trace.is_zero() ? "" : whole(term.trace);
      add(base, std::to_string(sign), root);
      add(sum,
          !is_whole      ? over(above, whole(term.denominator))
          : above == "1" ? above
                         : bracketed(above),
          rest(bracketed(latex ? over(base, "2") : '(' + base + ") / 2")));
    }
  }

  std::string variable;
  bool latex = false;
};

} // namespace

std::string recurrence_text(const Recurrence& found, const std::string& name, const std::string& variable) {
  std::string sum;
  for (std::size_t i = 1; i <= found.order(); ++i)
    if (!found.denominator[i].is_zero())
      FormulaText::add(sum, FormulaText{variable}.factor(Polynomial{} - found.denominator[i]),
                       fmt::format("{}(n-{})", name, i));
  return fmt::format("{}(n) = {}, for n >= {}", name, sum.empty() ? "0" : sum, found.start());
}

std::string generating_text(const Recurrence& found, const std::string& variable) {
  const FormulaText text{variable};
  return "G(z) = " + text.over(text.in_z(found.numerator), text.in_z(found.denominator));
}

Label closed_form_label(const std::vector<ClosedTerm>& terms, const std::string& variable) {
  Label label;
  for (const ClosedTerm& term : terms) {
    FormulaText{variable}.add_closed(label.text, term);
    FormulaText{variable, true}.add_closed(label.latex, term);
  }
  return terms.empty() ? Label{"0", "0"} : label;
}

} // namespace relpoly
