#include "analysis/claim/content.hpp"

#include "algebra/decimal.hpp"
#include "analysis/claim/expression.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

bool is_power_of_ten(const Rational& value) {
  return value == power_of_ten(std::ssize(value.get_num().get_str()) - std::ssize(value.get_den().get_str()));
}

/// The one decimal among the tokens, or else the one whole percentage. Null for none or several.
const Token* rounded_token(const Tokens& tokens) {
  const Token* found = nullptr;
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (tokens[i].mark != Mark::number ||
        (tokens[i].text.find_first_of(".e") == std::string::npos && !tokens[i + 1].is('%')))
      continue;
    if (found != nullptr || tokens[i + 1].is('^') || (tokens[i + 1].is(')') && tokens[i + 2].is('^')))
      return nullptr;
    found = &tokens[i];
  }
  return found;
}

/// In a list, commas part thousands only where each one could, and something else parts the entries.
bool commas_part_thousands(std::string_view text) {
  const auto digits = [&](std::size_t from, int step) {
    std::size_t count = 0;
    for (std::size_t i = from + step; i < text.size() && reading::is_digit(text[i]); i += step) ++count;
    return count;
  };
  for (std::size_t i = text.find(','); i != std::string_view::npos; i = text.find(',', i + 1))
    if (digits(i, 1) > 0 && digits(i, -1) > 0 && (digits(i, 1) != 3 || digits(i, -1) > 3)) return false;
  return reading::trimmed(text).find_first_of(" \t;") != std::string_view::npos;
}

/// The tokens of a leading 3, 3/4 or \frac{3}{4}; else 0.
std::size_t number_length(std::span<const Token> tokens) {
  for (const std::string_view shape : {"f{n}{n}", "n/n", "n"}) {
    const auto fits_shape = [](char part, const Token& token) {
      return part == 'n'   ? token.mark == Mark::number
             : part == 'f' ? token.mark == Mark::fraction
                           : token.is(part);
    };
    if (shape.size() <= tokens.size() && std::ranges::equal(shape, tokens.first(shape.size()), fits_shape))
      return shape.size();
  }
  return 0;
}

} // namespace

/// The unit of the last digit is what the whole value moves by with that digit, as in 1 − 6.5 × 10⁻².
/// Arithmetic that leaves no last digit, such as 0.9⁴ or 0.5 × 67/64, is exact.
Number read_number(Tokens tokens, const Passage& passage, Budget& budget) {
  bool cut_off = tokens.size() > 2 && tokens[tokens.size() - 2].mark == Mark::dots;
  if (cut_off) tokens.erase(tokens.end() - 2);
  if (cut_off && tokens[tokens.size() - 2].is(',')) { // the dots stand for further claims
    tokens.erase(tokens.end() - 2);
    cut_off = false;
  }
  Ring ring(0, budget);
  Scope scope{passage, ring, budget,
              [&](const Token& letter) -> Expansion { passage.fail(letter.offset, "a number is expected"); }};
  const auto value = [&] {
    const Expression read = evaluate(tokens, scope);
    if (!read.around_dots.empty()) passage.fail(tokens[0].offset, "a number is expected");
    return *read.value.constant();
  };
  Number number{value(), 0, cut_off};
  scope.nudged = rounded_token(tokens);
  if (scope.nudged == nullptr) return number;
  const Rational unit = abs(value() - number.value);
  if (unit != 0 && is_power_of_ten(unit) && Rational(number.value / unit).get_den() == 1) number.unit = unit;
  return number;
}

std::optional<Coefficients> read_list(const Passage& passage, std::string_view part, Budget& budget) {
  const Tokens tokens = tokenize(passage, part, {commas_part_thousands(part), false}, budget.options());
  std::span<const Token> rest(tokens.data(), tokens.size() - 1);
  if (rest.size() > 1 && rest[0].mark == Mark::wrapper && rest[1].is('(') && rest.back().is(')') &&
      passage.text().compare(rest[0].offset, 5, "array") == 0)
    rest = rest.subspan(2, rest.size() - 3);
  if (rest.size() >= 2 &&
      ((rest[0].is('(') && rest.back().is(')')) || (rest[0].is('[') && rest.back().is(']')) ||
       (rest[0].is('{') && rest.back().is('}'))))
    rest = rest.subspan(1, rest.size() - 2);
  // In "1 - 0.25" the sign stands between two numbers, and belongs to neither.
  const auto subtracts = [&](const Token& sign) {
    return (sign.is('-') || sign.is('+')) && &sign != tokens.data() && (&sign - 1)->mark == Mark::number &&
           reading::is_blank(passage.text()[sign.offset - 1]) ==
               reading::is_blank(passage.text()[(&sign + 1)->offset - 1]);
  };
  if (std::ranges::any_of(rest, subtracts)) return std::nullopt;
  Coefficients list;
  while (!rest.empty()) {
    std::size_t length = rest[0].is('-') || rest[0].is('+') ? 1 : 0;
    if (rest[0].mark == Mark::dots && !list.dots) {
      list.dots = list.entries.size();
      length = 1;
    } else {
      const std::size_t number = number_length(rest.subspan(length));
      if (number == 0) return std::nullopt;
      length += number;
      Tokens entry(rest.begin(), rest.begin() + static_cast<long>(length));
      entry.push_back({Mark::end, entry.back().offset});
      list.entries.push_back(read_number(std::move(entry), passage, budget));
    }
    rest = rest.subspan(length < rest.size() && (rest[length].is(',') || rest[length].is(';')) ? length + 1
                                                                                               : length);
  }
  return list.entries.empty() ? std::nullopt : std::optional(std::move(list));
}

Formula read_formula(const Tokens& tokens, bool invariant, const Passage& passage, const Context& context,
                     Budget& budget) {
  const std::vector<const Token*> letters = free_letters(tokens);
  const auto variable_in = [&](const Token& letter) {
    const bool own = is_probability_letter(letter.text) && !invariant;
    if (letters.empty() || letter.mark != Mark::letter || letter.index > 0 ||
        (own ? !is_probability_letter(letters[0]->text) : letter.text != letters[0]->text))
      passage.fail(letter.offset, "this letter is not the claim's variable");
    return invariant ? Variable::q : variable_of(letter, passage, context);
  };
  Ring ring(2, budget);
  const auto generator = [&](const Token& letter) {
    return Expansion::variable(ring, variable_in(letter) == Variable::q ? 0 : 1);
  };
  const Expression read = evaluate(tokens, {passage, ring, budget, generator, true});

  const auto powers_of = [](const Expansion::Term& term) { return Powers{term.first[0], term.first[1]}; };
  Formula formula{{},
                  letters.empty() ? context.topic.variable.value_or(Variable::q) : variable_in(*letters[0])};
  double degree = 0;
  for (const Expansion::Term& term : read.value.terms()) {
    formula.terms.emplace(powers_of(term), term.second);
    if (term.first[1] > 0) degree = std::max(degree, static_cast<double>(term.first[0] + term.first[1]));
  }
  budget.spend(degree * degree); // in powers of q
  if (const auto& marks = read.around_dots; !marks.empty()) {
    formula.gap = {powers_of(marks[0].terms()[0]), powers_of(marks[1].terms()[0]), std::nullopt, read.big_o};
    if (marks.size() > 2) formula.gap->after = powers_of(marks[2].terms()[0]);
  }
  return formula;
}

Several read_several(const Tokens& tokens, std::span<const std::string> pair, const Passage& passage,
                     Budget& budget) {
  const bool tutte = !pair.empty();
  Several several{{}, Variable::p};
  std::vector<std::size_t> variables;
  const auto position = [&](const Token& letter) -> std::size_t {
    if (tutte && letter.index == 0 && (letter.text == pair[0] || letter.text == pair[1]))
      return letter.text == pair[0] ? 0 : 1;
    if (tutte) passage.fail(letter.offset, fmt::format("{} or {} is expected", pair[0], pair[1]));
    if (letter.index == 0) passage.fail(letter.offset, "a variable with a component's number is expected");
    return letter.index - 1;
  };
  for (const Token* letter : free_letters(tokens)) {
    variables.push_back(position(*letter));
    if (!tutte && letter->text == "q") several.variable = Variable::q;
  }
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  Ring ring(variables.size(), budget);
  const auto generator = [&](const Token& letter) {
    const auto slot = std::ranges::find(variables, position(letter));
    if (slot == variables.end()) passage.fail(letter.offset, "this letter stands outside its sum");
    const Expansion x = Expansion::variable(ring, slot - variables.begin());
    return letter.text == "p" && several.variable == Variable::q ? Expansion(ring, 1) + -x : x;
  };
  const Expression read = evaluate(tokens, {passage, ring, budget, generator});
  if (!read.around_dots.empty())
    passage.fail(tokens[0].offset, "only a series in one variable can be truncated");
  for (const auto& [exponents, coefficient] : read.value.terms()) {
    Several::Monomial monomial;
    for (std::size_t i = 0; i < variables.size(); ++i)
      if (exponents[i] > 0) monomial.emplace_back(variables[i], exponents[i]);
    several.terms.emplace(std::move(monomial), coefficient);
  }
  return several;
}

} // namespace relpoly::claims
