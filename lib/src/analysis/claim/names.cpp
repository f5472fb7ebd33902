#include "analysis/claim/names.hpp"

#include "analysis/claim/content.hpp"
#include "analysis/claim/notation.hpp"
#include "analysis/claim/terminals.hpp"
#include "io/read/strings.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

/// As in R(p_1, p_2, …, p_8): each component's own variable, in their order.
bool lists_components(std::span<const std::string_view> arguments) {
  bool after_dots = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string plain = plain_label(arguments[i]);
    const bool dots = is_among(plain, {"...", "…", "\\dots", "\\ldots", "\\cdots"});
    const bool lettered = plain.size() > 1 && (plain[0] == 'p' || plain[0] == 'q');
    if (dots
            ? i == 0
            : !lettered || (after_dots ? i + 1 < arguments.size() : plain.substr(1) != std::to_string(i + 1)))
      return false;
    after_dots = dots;
  }
  return true;
}

class NameReader {
public:
  NameReader(const Symbol& symbol, const Passage& passage, const Context& context, Collector& collector)
      : symbol_(symbol), passage_(passage), context_(context), collector_(collector),
        qualifiers_(symbol.subscripts.begin(), symbol.subscripts.end()) {}

  Name read() {
    const Word word = symbol_.word != nullptr ? *symbol_.word : Word{{}, context_.topic.quantity};
    name_.word = word.spelling;
    said_.basis = word.basis;
    quantity_ = in_context(word.quantity);
    read_index();
    if (!word.terminals.empty()) qualifiers_.emplace_back(word.terminals);
    read_arguments();
    if (quantity_ != Quantity::bound && symbol_.primes > 0) {
      if (said_.basis || is_count({quantity_}) || quantity_ == Quantity::tutte)
        fail("this has no derivative");
      name_.derivatives.assign(symbol_.primes, name_.variable ? *name_.variable : own_variable());
    }
    name_.terminals = terminals_of(qualifiers_, passage_, symbol_.text, collector_);
    if (!context_.terminals.empty()) {
      const Terminals in_clause = terminals_of(context_.terminals, passage_, symbol_.text, collector_);
      if (!name_.terminals.empty() && name_.terminals != in_clause)
        fail("the claim has two sets of terminals");
      name_.terminals = in_clause;
    }
    name_.topic = with_said(said_, passage_, symbol_.text, context_, collector_);
    name_.topic.quantity = quantity_;
    return std::move(name_);
  }

private:
  [[noreturn]] void fail(std::string_view cause) const { passage_.fail(symbol_.text, cause); }
  bool invariant() const { return quantity_ && is_invariant(*quantity_); }

  /// Some words mean one thing for an ensemble or for colourings, and another for Rel.
  std::optional<Quantity> in_context(std::optional<Quantity> quantity) const {
    const Topic& topic = context_.topic;
    if (quantity == Quantity::unreliability && topic.ensemble) return Quantity::ensemble;
    if (quantity == Quantity::ensemble && !topic.ensemble && symbol_.word != nullptr)
      return Quantity::reliability;
    if (quantity == Quantity::sets && topic.quantity == Quantity::chromatic_sets) return topic.quantity;
    return quantity;
  }

  /// Takes a subscript that is a number, or a letter that stands for one or for any.
  std::optional<std::size_t> take_index() {
    if (qualifiers_.size() != 1) return std::nullopt;
    const std::string plain = plain_label(qualifiers_[0]);
    std::optional<std::size_t> index = reading::whole_number(plain);
    if (!index && !is_among(plain, {"i", "j", "k", "n", "r", "v"})) return std::nullopt;
    qualifiers_.clear();
    if (const auto constant = context_.constants.find(plain); constant != context_.constants.end()) {
      collector_.constants_used.insert(plain);
      index = reading::whole_number(constant->second.get_str());
    }
    return index;
  }

  void read_index() {
    if (symbol_.word == nullptr) return;
    if (said_.basis) {
      name_.entry = take_index();
      name_.is_list = !name_.entry;
      if (said_.basis == Basis::signature && name_.entry == 0) fail("the entries of a signature start at 1");
    } else if (quantity_ == Quantity::chromatic || quantity_ == Quantity::cut_weights) {
      said_.order = take_index();
    } else if (quantity_ == Quantity::bound) {
      // aₙ sums paths and bₙ cuts; a star marks the improved bound, and a prime the tube's.
      said_.order = take_index();
      if (!qualifiers_.empty() || symbol_.stars + symbol_.primes > 1) fail(unknown_name(symbol_.text));
      said_.method = symbol_.stars > 0    ? Method::improved
                     : symbol_.primes > 0 ? Method::tube
                                          : Method::classical;
      if (symbol_.head == "a") said_.family = Family::paths;
      if (symbol_.head == "b" && context_.topic.family == Family::paths)
        fail(fmt::format("the claim has b, a sum over cuts, but {} is given", setting("family", "paths")));
    } else if (context_.topic.order && qualifiers_ == std::vector{std::to_string(*context_.topic.order)} &&
               !quantity_) {
      qualifiers_.clear(); // R_2, for the bound of order 2
    }
  }

  void read_arguments() {
    std::vector<std::string_view> rest;
    for (const std::string_view argument : symbol_.arguments)
      if (is_network_name(argument))
        qualifiers_.emplace_back(argument);
      else
        rest.push_back(argument);
    if (rest.empty()) return;
    if (is_count({quantity_}) || quantity_ == Quantity::whitney || quantity_ == Quantity::cut_weights) {
      qualifiers_.insert(qualifiers_.end(), rest.begin(), rest.end()); // these have no variable
      return;
    }
    if (quantity_ == Quantity::tutte) return read_pair(rest);
    if (lists_components(rest)) return;
    if (rest.size() == 2 && is_among(plain_label(rest[0]) + plain_label(rest[1]), {"pq", "qp"})) return;
    // The variable comes after any terminals.
    const bool only_terminals =
        rest.size() > 1 && !is_probability_letter(rest.back()) &&
        (names_node(rest.back(), collector_.structure) || (rest.size() == 2 && rest.back() == "t"));
    qualifiers_.insert(qualifiers_.end(), rest.begin(), rest.end() - (only_terminals ? 0 : 1));
    if (!only_terminals) read_variable(rest.back());
  }

  Tokens tokens_of(std::string_view argument) const {
    if (argument.ends_with('_')) argument.remove_suffix(1); // Mathematica's pattern
    return tokens_in(passage_, argument, context_, collector_);
  }
  static bool is_one_letter(const Tokens& tokens) {
    return tokens.size() == 2 && tokens[0].mark == Mark::letter && tokens[0].index == 0;
  }

  void read_pair(std::span<const std::string_view> arguments) {
    for (const std::string_view argument : arguments) {
      const Tokens tokens = tokens_of(argument);
      if (is_one_letter(tokens))
        name_.letters.push_back(tokens[0].text);
      else if (free_letters(tokens).empty())
        name_.point.push_back(read_number(tokens, passage_, collector_.budget).value);
    }
    const bool letters = name_.letters.size() == 2 && name_.letters[0] != name_.letters[1];
    if (arguments.size() != 2 || (!letters && name_.point.size() != 2))
      fail("the Tutte polynomial takes two letters, or two numbers");
  }

  void read_variable(std::string_view argument) {
    if (const std::vector<Sign> signs = relation_signs(argument); !signs.empty()) {
      const Tokens letter = tokens_of(before(signs[0].text, argument));
      if (signs[0].relation != Relation::equal || !is_one_letter(letter))
        passage_.fail(argument, "an argument such as q = 0.1 is expected");
      name_.variable = invariant() ? Variable::q : variable_of(letter[0], passage_, context_);
      argument = after(signs[0].text, argument);
    }
    const Tokens tokens = tokens_of(argument);
    const std::vector<const Token*> letters = free_letters(tokens);
    if (letters.empty()) return read_point(read_number(tokens, passage_, collector_.budget).value);
    if (invariant() || !is_probability_letter(letters[0]->text)) name_.letters = {letters[0]->text};
    if (is_one_letter(tokens) && !name_.variable) {
      name_.variable = invariant() ? Variable::q : variable_of(tokens[0], passage_, context_);
      if (invariant()) return;
      collector_.variables.insert(*name_.variable);
      if (symbol_.arguments.size() == 1) said_.variable = name_.variable;
      return;
    }
    if (!name_.variable) name_.variable = own_variable();
    name_.argument = read_formula(tokens, invariant(), passage_, context_, collector_.budget);
    if (name_.argument->gap) passage_.fail(argument, "an argument cannot be truncated");
  }

  void read_point(const Rational& value) {
    name_.point = {value};
    if (invariant()) return;
    if (value < 0 || value > 1) fail("a probability is expected as the argument");
    if (!name_.variable) name_.variable = variable_at(value);
    said_.q = name_.variable == Variable::p ? 1 - value : value;
    said_.given = *name_.variable;
    if (!context_.topic.q) said_.variable = name_.variable;
    name_.point = {*said_.q};
  }

  /// What a bare number is the value of.
  Variable variable_at(const Rational& value) const {
    const Topic& topic = context_.topic;
    if (topic.q && (topic.given == Variable::p ? 1 - *topic.q : *topic.q) == value && !topic.variable)
      return topic.given;
    if (const auto known = known_variable()) return *known;
    if (topic.q) return topic.given;
    return 2 * value == 1 && symbol_.primes == 0 ? Variable::q : own_variable();
  }

  /// By the options, by the papers' use, or by the earlier claims.
  std::optional<Variable> known_variable() const {
    if (invariant()) return Variable::q;
    if (context_.topic.variable) return context_.topic.variable;
    if (collector_.variables.size() == 1) return *collector_.variables.begin();
    if (quantity_ == Quantity::bound && symbol_.word != nullptr)
      return symbol_.head == "a" ? Variable::p : Variable::q;
    return context_.topic.ensemble ? std::optional(Variable::q) : std::nullopt;
  }

  Variable own_variable() const {
    if (const auto known = known_variable()) return *known;
    fail(fmt::format("say whether {} is a function of p or of q: {} or {}", symbol_.head, setting("var", "p"),
                     setting("var", "q")));
  }

  const Symbol& symbol_;
  const Passage& passage_;
  const Context& context_;
  Collector& collector_;
  std::vector<std::string> qualifiers_;
  std::optional<Quantity> quantity_;
  Topic said_;
  Name name_;
};

} // namespace

Name meaning_of(const Symbol& symbol, const Passage& passage, const Context& context, Collector& collector) {
  return NameReader(symbol, passage, context, collector).read();
}

} // namespace relpoly::claims
