// Parsers recurse on a sum, and overflow on a long one. So a polynomial is a list of coefficients, a table of
// exponents, or a sum whose parentheses form a shallow tree. Users' names reach only comments and strings.
#include "io/write/cas.hpp"

#include <relpoly/error.hpp>

#include "algebra/integers.hpp"
#include "io/write/escape.hpp"
#include "io/write/formula.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

namespace relpoly {
namespace {

/// A space at which a line may break.
constexpr char soft_space = '\x01';
constexpr std::string_view soft_comma = ",\x01";

std::string with_line_breaks(std::string_view text) {
  constexpr std::size_t width = 100;
  std::string out;
  std::size_t line_start = 0;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(soft_space, start), text.size());
    if (start > 0 && out.size() - line_start + end - start >= width) {
      line_start = (out += '\n').size();
      out += ' ';
    }
    out.append(start > 0 ? " " : "").append(text.substr(start, end - start));
    start = end + 1;
  }
  return out + '\n';
}

/// Keeps only what means nothing in any system's comments and strings; the rest becomes %XX, as in a URL.
std::string inert(std::string_view text) {
  std::string out;
  for (const unsigned char c : escape_terminal(text)) {
    if (c >= 0x80 || std::isalnum(c) != 0 ||
        std::string_view(" _-+.,:=>#/").find(static_cast<char>(c)) != std::string_view::npos)
      out += static_cast<char>(c);
    else
      out += fmt::format("%{:02X}", c);
  }
  return out;
}

/// An underscore is an operator in Mathematica and Macaulay2, so lower_bound becomes lowerBound.
std::string identifier(std::string_view name) {
  std::string out;
  for (std::size_t i = 0; i < name.size(); ++i)
    if (name[i] != '_')
      out += i > 0 && name[i - 1] == '_' ? static_cast<char>(std::toupper(name[i])) : name[i];
  return out;
}

std::string balanced_sum(Pieces terms) {
  constexpr std::size_t fan_out = 16;
  do {
    Pieces groups;
    for (std::size_t start = 0; start < terms.size(); start += fan_out) {
      std::string group = "(";
      for (std::size_t i = start; i < std::min(terms.size(), start + fan_out); ++i) {
        const std::string& term = terms[i];
        if (i == 0)
          group += term;
        else if (i == start)
          group += (term[0] == '-' ? "-" : "") + term.substr(2);
        else // the sign ends a line, so that no parser takes the sum for finished
          group += std::string{' ', term[0], soft_space} + term.substr(2);
      }
      groups.push_back((start == 0 ? "" : "+ ") + group + ')');
    }
    terms = std::move(groups);
  } while (terms.size() > 1);
  return terms.front();
}

struct CasRing {
  std::vector<std::string> variables;
  bool rational = false;
  bool series = false;
  bool operator==(const CasRing&) const = default;
};

void widen_ring(CasRing& ring, const Value& value) {
  const auto add = [&](const std::string& variable) {
    if (std::ranges::count(ring.variables, variable) == 0) ring.variables.push_back(variable);
  };
  if (const auto* polynomial = std::get_if<Univariate>(&value)) {
    add(polynomial->variable);
    ring.rational = ring.rational || polynomial->denominator != 1;
    ring.series = ring.series || polynomial->degree;
  } else if (const auto* product = std::get_if<Factored>(&value)) {
    add(product->variable);
  } else if (const auto* several = std::get_if<NamedMultivariate>(&value)) {
    std::ranges::for_each(several->variables, add);
  } else if (const auto* list = std::get_if<List>(&value)) {
    for (const Value& item : *list) widen_ring(ring, item);
  } else if (const auto* record = std::get_if<Record>(&value)) {
    for (const auto& entry : *record) widen_ring(ring, entry.second);
  }
}

class CasWriter : public Writer {
public:
  explicit CasWriter(const Dialect& dialect) : dialect_(dialect) {}

  std::string write(const Report& report, const Heading& heading) override {
    if (report.definitions.empty())
      throw InputError("this result has no polynomial or number for " + setting("format", dialect_.name));
    // No user's text comes in the first two lines, where Python would look for the name of an encoding.
    std::string out =
        std::exchange(started_, true)
            ? ""
            : line(dialect_.comment, "p is the probability that a component works, and q = 1 - p.") +
                  line(dialect_.preamble);
    out += '\n';
    if (!heading.name.empty()) out += line(dialect_.comment, inert(heading.name));
    CasRing ring;
    widen_ring(ring, report.definitions);
    if (ring.variables.empty() && ring_.variables.empty() && dialect_.needs_ring) ring.variables = {"q"};
    if (!ring.variables.empty() && ring != ring_) out += declaration(ring);
    // Later inputs must not replace the first one's results.
    const std::string suffix = heading.position > 1 ? "Of" + std::to_string(heading.position) : "";
    for (const auto& [name, value] : report.definitions) {
      if (const auto* text = std::get_if<std::string>(&value))
        out += line(dialect_.comment, inert(name + ": " + *text));
      else
        out += line(dialect_.assignment, identifier(name) + suffix, expression(value)) +
               remainder(name + suffix, value);
    }
    return report.function.empty() ? out : out + line(dialect_.function, report.function, suffix);
  }

private:
  std::string filled(std::string_view pattern, std::string_view first = {},
                     std::string_view second = {}) const {
    std::string out;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] != '@') {
        out += pattern[i];
        continue;
      }
      switch (pattern[++i]) {
      case '1': out += first; break;
      case '2': out += second; break;
      case 'R': out += rings_ > 1 ? "RelRing" + std::to_string(rings_) : "RelRing"; break;
      case 'K': out += ring_.rational ? dialect_.rationals : dialect_.integers; break;
      case 'v': out += joined(ring_.variables, soft_comma); break;
      case 's': out += '"' + joined(ring_.variables, "\",\x01\"") + '"'; break;
      default: out += std::to_string(ring_.variables.size());
      }
    }
    return out;
  }

  std::string line(std::string_view pattern, std::string_view first = {},
                   std::string_view second = {}) const {
    return pattern.empty() ? "" : with_line_breaks(filled(pattern, first, second));
  }

  std::string declaration(const CasRing& ring) {
    ring_ = ring;
    ++rings_;
    std::string out = line(ring.variables.size() == 1 ? dialect_.ring : dialect_.ring_of_several);
    for (std::size_t i = 0; i < ring.variables.size(); ++i)
      out += line(dialect_.variable, ring.variables[i], std::to_string(i + 1));
    return ring.series ? out + line(dialect_.series_preamble) : out;
  }

  /// A system with no type for series has only a comment to say where one ends.
  std::string remainder(const std::string& name, const Value& value) const {
    const auto* list = std::get_if<List>(&value);
    const auto* series = std::get_if<Univariate>(list != nullptr && !list->empty() ? list->data() : &value);
    if (series == nullptr || !series->degree || dialect_.has_series) return {};
    return line(dialect_.comment,
                fmt::format("{} + O({}^{})", identifier(name), series->variable, *series->degree + 1));
  }

  std::string literal(const Integer& number) const {
    constexpr std::size_t longest_decimal_bits = 10000;
    std::string text = number.get_str();
    if (dialect_.hexadecimal && bit_length(number) > longest_decimal_bits)
      text = (number < 0 ? "-0x" : "0x") + Integer(abs(number)).get_str(16);
    return number < 0 && !dialect_.bare_minus ? '(' + text + ')' : text;
  }

  std::string number(const Rational& value) const {
    return filled(value.get_den() == 1 ? dialect_.integer : dialect_.fraction, literal(value.get_num()),
                  literal(value.get_den()));
  }

  std::string by_coefficients(const Polynomial& polynomial) const {
    std::vector<std::string> items;
    for (long i = 0; i <= std::max(0L, polynomial.degree()); ++i) items.push_back(literal(polynomial[i]));
    return filled(dialect_.by_coefficients, joined(items, soft_comma), std::to_string(items.size() - 1));
  }

  /// Terms in `variables`, which the ring has among its own.
  std::string by_terms(const std::vector<std::string>& variables,
                       std::vector<Multivariate::Term> terms) const {
    const std::size_t count = ring_.variables.size();
    if (count == 0) return number(terms.empty() ? Integer(0) : terms[0].coefficient);
    if (variables != ring_.variables) {
      for (auto& term : terms) {
        const auto own = std::exchange(term.exponents, std::vector<unsigned long>(count));
        for (std::size_t i = 0; i < own.size(); ++i)
          term.exponents[std::ranges::find(ring_.variables, variables[i]) - ring_.variables.begin()] = own[i];
      }
    }
    if (count == 1 && !dialect_.by_coefficients.empty()) {
      Polynomial sum;
      for (const auto& term : terms) sum += Polynomial::monomial(term.coefficient, term.exponents[0]);
      return by_coefficients(sum);
    }
    if (dialect_.by_table.empty())
      return filled(dialect_.by_sum,
                    balanced_sum(pieces(NamedMultivariate{ring_.variables, Multivariate(count, terms)},
                                        program_notation)));
    if (terms.empty()) terms.push_back({0, std::vector<unsigned long>(count)});
    std::vector<std::string> items;
    for (const auto& [coefficient, exponents] : terms) {
      std::string powers;
      for (const unsigned long exponent : exponents)
        powers += (powers.empty() ? "" : ",") + std::to_string(exponent);
      items.push_back(filled(dialect_.term, powers, literal(coefficient)));
    }
    return filled(dialect_.by_table, joined(items, soft_comma));
  }

  std::string in_one_variable(const std::string& variable, const Polynomial& polynomial) const {
    if (ring_.variables.size() == 1 && !dialect_.by_coefficients.empty()) return by_coefficients(polynomial);
    std::vector<Multivariate::Term> terms;
    for (long i = 0; i <= polynomial.degree(); ++i)
      terms.push_back({polynomial[i], {static_cast<unsigned long>(i)}});
    return by_terms({variable}, terms);
  }

  std::string product(const Factored& polynomial) const {
    std::vector<std::string> factors;
    if (polynomial.constant != 1 || polynomial.factors.empty())
      factors.push_back(in_one_variable(polynomial.variable, Polynomial::monomial(polynomial.constant, 0)));
    for (const auto& [factor, exponent] : polynomial.factors)
      factors.push_back(in_one_variable(polynomial.variable, factor) +
                        (exponent > 1 ? fmt::format("{}{}", dialect_.power, exponent) : ""));
    return '(' + joined(factors, " *\x01") + ')';
  }

  std::string sequence(const List& list) const {
    std::vector<std::string> items;
    for (const Value& item : list) items.push_back(expression(item));
    const bool mixed = std::ranges::any_of(list, [&](const Value& item) {
      return item.index() != list[0].index() || std::holds_alternative<List>(item) ||
             std::holds_alternative<Record>(item);
    });
    return filled(mixed ? dialect_.mixed_list : dialect_.list, joined(items, soft_comma));
  }

  std::string expression(const Value& value) const {
    return std::visit(
        Overloaded{[&](std::int64_t small) { return number(Integer(static_cast<long>(small))); },
                   [&](const Integer& integer) { return number(integer); },
                   [&](const Rational& ratio) { return number(ratio); },
                   [&](const Univariate& polynomial) {
                     std::string numerator = in_one_variable(polynomial.variable, polynomial.numerator);
                     if (polynomial.degree)
                       return filled(dialect_.series, numerator, std::to_string(*polynomial.degree + 1));
                     if (polynomial.denominator == 1) return numerator;
                     return numerator + " * " + number(Rational(1, polynomial.denominator));
                   },
                   [&](const Factored& polynomial) { return product(polynomial); },
                   [&](const NamedMultivariate& several) {
                     return by_terms(several.variables, several.polynomial.terms());
                   },
                   [&](const List& list) { return sequence(list); },
                   [&](const Record& record) {
                     List values;
                     for (const auto& entry : record) values.push_back(entry.second);
                     return sequence(values);
                   },
                   [&](const auto& /*other*/) { return '"' + inert(plain_text(value)) + '"'; }},
        value.base());
  }

  const Dialect& dialect_;
  CasRing ring_;
  std::size_t rings_ = 0;
  bool started_ = false;
};

} // namespace

std::unique_ptr<Writer> cas_writer(const Dialect& dialect) { return std::make_unique<CasWriter>(dialect); }

} // namespace relpoly
