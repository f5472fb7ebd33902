// One polynomial on its own.
#include <relpoly/error.hpp>
#include <relpoly/write.hpp>

#include "io/write/formula.hpp"
#include "io/write/writer.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

/// Any other name could be code in the system that loads the file.
void require_plain_name(const std::string& name) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  if (!letter(name[0]) ||
      !std::ranges::all_of(name, [&](char c) { return letter(c) || (c >= '0' && c <= '9'); }))
    throw InputError(fmt::format("the name '{}' must be letters and digits, with a letter first", name));
}

NamedMultivariate with_names(const Multivariate& polynomial, const std::vector<std::string>& variables) {
  if (variables.size() != polynomial.variables()) throw InputError("each variable needs one name");
  return {variables, polynomial};
}

} // namespace

std::string formula_file(const Value& formula, std::string_view format, const std::string& name) {
  const auto* several = std::get_if<NamedMultivariate>(&formula);
  const auto* product = std::get_if<Factored>(&formula);
  const std::vector<std::string> variables =
      several != nullptr
          ? several->variables
          : std::vector{product != nullptr ? product->variable : std::get<Univariate>(formula).variable};
  require_plain_name(name);
  std::ranges::for_each(variables, require_plain_name);
  const std::string arguments = several != nullptr ? "" : '(' + variables[0] + ')';
  const Report report{{{several != nullptr ? "multivariate" : "polynomial",
                        product != nullptr ? expanded(*product) : formula}},
                      {Equation{{name + arguments, "\\mathrm{" + name + '}' + arguments}, formula}},
                      {{name, formula}}};
  const std::unique_ptr<Writer> writer = make_writer(format);
  const std::string body = writer->write(report, {});
  return body + writer->close();
}

std::string to_string(const Polynomial& polynomial, const std::string& variable) {
  return plain_text(Univariate{variable, polynomial});
}

std::string to_string(const RationalPolynomial& polynomial, const std::string& variable) {
  return plain_text(Univariate{variable, polynomial.numerator, polynomial.denominator});
}

std::string to_string(const Multivariate& polynomial, const std::vector<std::string>& variables) {
  return plain_text(with_names(polynomial, variables));
}

std::string to_format(const Polynomial& polynomial, std::string_view format, const std::string& name,
                      const std::string& variable) {
  return formula_file(Univariate{variable, polynomial}, format, name);
}

std::string to_format(const Multivariate& polynomial, std::string_view format, const std::string& name,
                      const std::vector<std::string>& variables) {
  return formula_file(with_names(polynomial, variables), format, name);
}

} // namespace relpoly
