// JSON Lines: one object for each report.
#include "io/write/escape.hpp"
#include "io/write/formula.hpp"
#include "io/write/writer.hpp"

#include <algorithm>
#include <cmath>

namespace relpoly {
namespace {

constexpr std::int64_t json_schema = 1;
constexpr std::size_t long_table = 1000;
constexpr std::size_t most_reserved = std::size_t{1} << 28;

/// The fractions of a list often repeat a long integer, whose digits are then found once.
class RepeatedDigits {
public:
  const std::string& of(const Integer& number) {
    if (number != last_) digits_ = (last_ = number).get_str();
    return digits_;
  }

private:
  Integer last_;
  std::string digits_ = "0";
};

/// Appends any kind of Value to `out`.
struct JsonText {
  std::string out;
  RepeatedDigits numerators;
  RepeatedDigits denominators;

  void operator()(std::monostate /*nothing*/) { out += "null"; }
  void operator()(bool truth) { out += truth ? "true" : "false"; }
  void operator()(std::int64_t number) { out += std::to_string(number); }
  void operator()(unsigned long number) { out += std::to_string(number); }
  void operator()(double number) { out += std::isfinite(number) ? plain_text(number) : "null"; }
  void operator()(const std::string& text) { out += json_string(text); }
  void operator()(const Integer& number) { out += '"' + number.get_str() + '"'; }
  void operator()(const Rational& number) {
    out.append("\"").append(numerators.of(number.get_num()));
    if (number.get_den() != 1) out.append("/").append(denominators.of(number.get_den()));
    out += '"';
  }
  void operator()(const Decimal& number) { (*this)(number.digits); }
  void operator()(const Value& value) { std::visit(*this, value.base()); }

  void operator()(const Polynomial& coefficients) {
    out += '[';
    for (long i = 0; i <= coefficients.degree(); ++i)
      out.append(i == 0 ? "\"" : ", \"").append(coefficient_digits(coefficients, i)) += '"';
    out += ']';
  }

  void operator()(const Univariate& polynomial) {
    member("{", "variable", polynomial.variable);
    if (polynomial.denominator == 1 && !polynomial.degree)
      member(", ", "coefficients", polynomial.numerator);
    else
      member(", ", "coefficients", rational_coefficients(polynomial));
    out += '}';
  }

  void operator()(const std::pair<Polynomial, std::size_t>& factor) {
    member("{", "coefficients", factor.first);
    member(", ", "exponent", static_cast<std::int64_t>(factor.second));
    out += '}';
  }

  void operator()(const Factored& polynomial) {
    member("{", "variable", polynomial.variable);
    member(", ", "constant", polynomial.constant);
    member(", ", "factors", polynomial.factors);
    out += '}';
  }

  void operator()(const Multivariate::Term& term) {
    member("{", "coefficient", term.coefficient);
    member(", ", "exponents", term.exponents);
    out += '}';
  }

  void operator()(const NamedMultivariate& polynomial) {
    member("{", "variables", polynomial.variables);
    member(", ", "terms", polynomial.polynomial.terms());
    out += '}';
  }

  void operator()(const Record& record) {
    out += '{';
    for (const auto& entry : record) member(&entry == record.data() ? "" : ", ", entry.first, entry.second);
    out += '}';
  }

  template <class Item>
  void operator()(const std::vector<Item>& items) {
    out += '[';
    for (const Item& item : items) {
      if (&item != items.data()) out += ", ";
      const std::size_t before = out.size();
      (*this)(item);
      // The records of a long table are about equally long, and to grow a huge text is to copy it.
      if (std::is_same_v<Item, Value> && &item == items.data() && items.size() >= long_table)
        out.reserve(out.size() + std::min((out.size() - before) * items.size() / 8 * 9, most_reserved));
    }
    out += ']';
  }

  template <class Item>
  void member(std::string_view before, std::string_view key, const Item& item) {
    out.append(before).append(json_string(key)).append(": ");
    (*this)(item);
  }
};

class JsonWriter : public Writer {
public:
  std::string write(const Report& report, const Heading& heading) override {
    JsonText json;
    json.member("{", "schema", json_schema);
    if (!heading.name.empty()) json.member(", ", "input", std::string(heading.name));
    for (const auto& [key, value] : report.data) json.member(", ", key, value);
    return std::move(json.out += "}\n");
  }
};

} // namespace

std::unique_ptr<Writer> json_writer() { return std::make_unique<JsonWriter>(); }

} // namespace relpoly
