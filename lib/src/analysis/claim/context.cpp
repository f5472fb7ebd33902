#include "analysis/claim/context.hpp"

#include <relpoly/error.hpp>

#include "algebra/decimal.hpp"
#include "analysis/claim/notation.hpp"
#include "model/enum_names.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

std::set<std::string> indices_of_sums(const Tokens& tokens) {
  std::set<std::string> indices;
  for (std::size_t i = 0; i + 3 < tokens.size(); ++i)
    if (tokens[i].mark == Mark::sum) indices.insert(tokens[i + 3].text);
  return indices;
}

/// The R of 3R² − 2R³ is a variable, and so is the s of 1 − 4s³.
void take_names_as_letters(Tokens& tokens, const Context& context) {
  std::set<std::string> letters = indices_of_sums(tokens);
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i)
    if (const std::string& text = tokens[i].text;
        tokens[i].mark == Mark::name && text.size() == 1 &&
        (tokens[i + 1].is('^') || context.constants.contains(text) ||
         (tokens.size() > 2 && !is_among(text, {"R", "U", "Q"}))))
      letters.insert(text);
  for (Token& token : tokens)
    if (token.mark == Mark::name && letters.contains(token.text)) token.mark = Mark::letter;
}

std::string point_in(const Topic& topic, Variable variable) {
  return exact_decimal(variable == Variable::p ? 1 - *topic.q : *topic.q);
}

std::string order_text(std::size_t order) { return order == all_orders ? "all" : std::to_string(order); }

} // namespace

Tokens tokens_in(const Passage& passage, std::string_view part, const Context& context, Collector& collector,
                 Grouping grouping) {
  Tokens written = tokenize(passage, part, grouping, collector.budget.options());
  take_names_as_letters(written, context);
  const std::set<std::string> indices = indices_of_sums(written);
  Tokens tokens;
  for (Token& token : written) {
    const bool is_free = token.mark == Mark::letter && !indices.contains(token.text);
    if (const auto constant = context.constants.find(token.text);
        is_free && constant != context.constants.end()) {
      collector.constants_used.insert(token.text);
      tokens.insert(tokens.end(), {{static_cast<Mark>('('), token.offset},
                                   {Mark::number, token.offset, constant->second.get_str()},
                                   {static_cast<Mark>(')'), token.offset}});
      continue;
    }
    if (const auto meaning = collector.meanings.find(token.text);
        is_free && meaning != collector.meanings.end())
      token.text = name_of(meaning->second);
    tokens.push_back(std::move(token));
  }
  return tokens;
}

std::vector<const Token*> free_letters(const Tokens& tokens) {
  const std::set<std::string> indices = indices_of_sums(tokens);
  std::vector<const Token*> letters;
  for (const Token& token : tokens)
    if (token.mark == Mark::letter && !indices.contains(token.text)) letters.push_back(&token);
  return letters;
}

bool is_probability_letter(std::string_view letter) { return is_among(letter, {"p", "q", "ε"}); }

Variable variable_of(const Token& letter, const Passage& passage, const Context& context) {
  if (is_probability_letter(letter.text)) return letter.text == "p" ? Variable::p : Variable::q;
  if (!context.topic.variable)
    passage.fail(letter.offset,
                 fmt::format("say what {} is: {}, {}, {} or {}", letter.text, setting("var", "p"),
                             setting("var", "q"), setting("about", "chromatic"), setting("about", "tutte")));
  return *context.topic.variable;
}

Topic merged(const Topic& strong, Topic weak) {
  const auto prefer = [](const auto& own, auto& other) {
    if (own) other = own;
  };
  prefer(strong.quantity, weak.quantity);
  prefer(strong.basis, weak.basis);
  prefer(strong.variable, weak.variable);
  prefer(strong.method, weak.method);
  prefer(strong.family, weak.family);
  prefer(strong.order, weak.order);
  if (strong.q || !strong.each_q.empty()) {
    weak.q = strong.q;
    weak.each_q = strong.each_q;
    weak.given = strong.given;
  }
  prefer(strong.ensemble, weak.ensemble);
  return weak;
}

std::optional<std::string> conflict(const Topic& said, const Topic& given) {
  std::optional<std::string> found;
  const auto compare = [&](std::string_view lead, std::string_view option, const auto& own, const auto& other,
                           auto spelled) {
    if (!found && own && other && *own != *other)
      found = fmt::format("the claim {} {}, but {} is given", lead, spelled(*own),
                          setting(option, spelled(*other)));
  };
  const auto by_name = [](auto member) { return name_of(member); };
  compare("is about", "about", said.quantity, given.quantity, by_name);
  compare("is in the basis", "basis", said.basis, given.basis, by_name);
  compare("has the method", "method", said.method, given.method, by_name);
  compare("has the family", "family", said.family, given.family, by_name);
  compare("has the order", "order", said.order, given.order, order_text);
  if (found || !said.q) return found;
  const std::string own =
      fmt::format("the claim is at {} = {}", name_of(said.given), point_in(said, said.given));
  if (given.q && given.q != said.q)
    return fmt::format("{}, but {} is given", own,
                       setting(name_of(given.given), point_in(given, given.given)));
  if (!given.each_q.empty()) return own + ", but each component is given a probability of its own";
  return std::nullopt;
}

Topic with_said(const Topic& said, const Passage& passage, std::string_view part, const Context& context,
                const Collector& collector) {
  if (!context.in_table) {
    if (const auto cause = conflict(said, collector.given)) passage.fail(part, *cause);
    if (conflict(said, context.topic)) passage.fail(part, "this contradicts another part of the claim");
  }
  return merged(said, context.topic);
}

void require_options_used(std::size_t first, std::string_view source, const Collector& collector) {
  const auto claims = std::span(collector.claims).subspan(first);
  const auto differs = [&](const Claim& claim) { return conflict(claim.topic, collector.given).has_value(); };
  if (!claims.empty() && std::ranges::all_of(claims, differs))
    throw InputError(fmt::format("{}, line {}: {}", source, claims[0].line,
                                 conflict(claims[0].topic, collector.given).value_or("")));
}

} // namespace relpoly::claims
