#include "analysis/claim/comparison.hpp"

#include "analysis/claim/content.hpp"
#include "io/read/strings.hpp"
#include "model/enum_names.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

/// Text copied from a PDF has "4q3" for 4q³. No Rel has a term such as 4q₃, so that tells the two apart.
bool lost_superscripts(const Tokens& tokens, const Passage& passage) {
  bool weighted = false;
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (tokens[i].mark != Mark::letter || tokens[i].index == 0) continue;
    if (!reading::is_digit(passage.text()[tokens[i].offset + 1])) return false;
    if (tokens[i + 1].text == tokens[i].text || tokens[i + 1].is('*') || tokens[i + 1].is('^')) return false;
    weighted = weighted || (i > 0 && tokens[i - 1].mark == Mark::number);
  }
  return weighted;
}

Tokens with_superscripts(const Tokens& tokens) {
  Tokens mended;
  for (const Token& token : tokens) {
    mended.push_back({token.mark, token.offset, token.text});
    if (token.index > 0)
      mended.insert(mended.end(), {{static_cast<Mark>('^'), token.offset},
                                   {Mark::number, token.offset, std::to_string(token.index)}});
  }
  return mended;
}

Quantity usual_quantity(const Topic& topic, const std::vector<const Token*>& letters) {
  const auto has = [&](std::string_view name) { return std::ranges::count(letters, name, &Token::text) > 0; };
  if (topic.ensemble) return Quantity::ensemble;
  if (topic.order || topic.method) return Quantity::bound;
  if (has("x") && has("y")) return Quantity::tutte;
  return has("λ") && !topic.variable ? Quantity::chromatic : Quantity::reliability;
}

bool has_point(const Topic& topic) {
  return !is_invariant(*topic.quantity) && (topic.q || !topic.each_q.empty());
}

Claim claim_about(const Subject& subject, Relation relation, std::size_t line) {
  return {line, subject.name.topic, relation, {}, subject.name.terminals, subject.combination};
}

std::string where_to_compare() {
  return "an inequality is checked at one point, which " + either_setting("p", "q") + " gives";
}

/// After ≈, terms that are written out in rising powers of one variable are the leading ones.
bool take_as_leading_terms(Formula& formula, const Tokens& tokens) {
  if (formula.gap) return true;
  const auto is_sign = [](const Token& token) { return token.is('+') || token.is('-'); };
  if (formula.terms.empty() || std::ssize(formula.terms) > 1 + std::ranges::count_if(tokens, is_sign))
    return false;
  const Powers last = formula.terms.rbegin()->first;
  const auto is_alike = [&](const auto& term) { return last.q > 0 ? term.first.p == 0 : term.first.q == 0; };
  if (last == Powers{} || !std::ranges::all_of(formula.terms, is_alike)) return false;
  const Powers next = last.q > 0 ? Powers{last.q + 1, 0} : Powers{0, last.p + 1};
  formula.gap = {next, next, std::nullopt, true};
  return true;
}

class ContentReader {
public:
  ContentReader(const Subject& subject, const Passage& passage, std::string_view side, const Context& context,
                Collector& collector)
      : subject_(subject), passage_(passage), side_(side), context_(context), collector_(collector),
        tokens_(tokens_in(passage, side, context, collector)) {
    if (!lost_superscripts(tokens_, passage)) return;
    note(collector.budget.options(), "digits that follow a variable are taken as its exponent");
    tokens_ = with_superscripts(tokens_);
  }

  void add(Relation relation) {
    const std::vector<const Token*> letters = free_letters(tokens_);
    Claim claim = claim_about(subject_, relation, passage_.line_of(tokens_[0].offset));
    Topic& topic = claim.topic;
    topic.quantity = topic.quantity.value_or(usual_quantity(topic, letters));
    if ((topic.quantity == Quantity::bound || topic.quantity == Quantity::chromatic_sets) && !topic.order)
      fail("say which bound this is, with " + setting("order"));
    if (subject_.is_number() || (has_point(topic) && letters.empty() && !topic.basis))
      return add_number(std::move(claim));
    if (is_order(relation) && (!has_point(topic) || !topic.q)) fail(where_to_compare());

    if (topic.quantity == Quantity::tutte || std::ranges::any_of(letters, &Token::index))
      claim.content = several(topic);
    else if (auto list = letters.empty() ? read_list(passage_, side_, collector_.budget) : std::nullopt;
             list && (list->entries.size() > 1 || topic.basis))
      claim.content = settled(std::move(*list), topic);
    else
      claim.content = formula(letters, claim);
    const auto* formula = std::get_if<Formula>(&claim.content);
    if (subject_.name.is_list && !std::holds_alternative<Coefficients>(claim.content))
      fail("a list is expected");
    if (is_order(relation) && (formula == nullptr || formula->gap))
      fail("an inequality needs a number or a whole formula");
    if (relation == Relation::near && std::holds_alternative<Coefficients>(claim.content))
      claim.relation = Relation::equal;
    collector_.add(std::move(claim));
  }

private:
  [[noreturn]] void fail(std::string_view cause) const { passage_.fail(tokens_[0].offset, cause); }

  Number number_in(Tokens::const_iterator begin, Tokens::const_iterator last) const {
    Tokens tokens(begin, last);
    tokens.push_back({Mark::end, last->offset});
    return read_number(std::move(tokens), passage_, collector_.budget);
  }

  /// A value with a tolerance is two inequalities.
  void add_number(Claim claim) {
    const auto tolerance = std::ranges::find(tokens_, Mark::plus_minus, &Token::mark);
    const Number number = number_in(tokens_.begin(), std::min(tolerance, tokens_.end() - 1));
    if (claim.relation == Relation::near && number.unit != 0) claim.relation = Relation::equal;
    claim.content = number;
    if (tolerance == tokens_.end()) return collector_.add(std::move(claim));
    if (claim.relation > Relation::near) passage_.fail(tolerance->offset, "a tolerance goes with =");
    const Rational width = number_in(tolerance + 1, tokens_.end() - 1).value;
    for (const Relation relation : {Relation::at_least, Relation::at_most}) {
      claim.relation = relation;
      claim.content = Number{number.value + (relation == Relation::at_most ? width : Rational(-width))};
      collector_.add(claim);
    }
  }

  Several several(const Topic& topic) const {
    if (subject_.combination) fail("only a lone name can have several variables");
    std::vector<std::string> pair;
    if (topic.quantity == Quantity::tutte)
      pair = subject_.name.letters.empty() ? std::vector<std::string>{"x", "y"} : subject_.name.letters;
    return read_several(tokens_, pair, passage_, collector_.budget);
  }

  Coefficients settled(Coefficients list, Topic& topic) const {
    const std::optional<Variable> variable = subject_.name.variable;
    if (variable && !is_invariant(*topic.quantity) && topic.basis.value_or(Basis::power) == Basis::power) {
      if (const auto given = collector_.given.variable; given && given != variable)
        fail(fmt::format("the claim is in {}, but {} is given", name_of(*variable),
                         setting("var", name_of(*given))));
      topic.variable = variable;
    }
    if (subject_.combination && !topic.basis) topic.basis = Basis::power;
    list.scale = context_.scale;
    return list;
  }

  Formula formula(const std::vector<const Token*>& letters, Claim& claim) const {
    const bool invariant = is_invariant(*claim.topic.quantity);
    const std::vector<std::string>& own = subject_.name.letters;
    if (!own.empty() && !letters.empty() && own[0] != letters[0]->text &&
        (invariant || !is_probability_letter(letters[0]->text)))
      passage_.fail(letters[0]->offset, "this letter is not the claim's variable");
    Formula read = read_formula(tokens_, invariant, passage_, context_, collector_.budget);
    if (letters.empty()) {
      read.written = claim.topic.variable.value_or(Variable::q);
      const bool is_value = !read.gap && !subject_.combination &&
                            (read_number(tokens_, passage_, collector_.budget).unit != 0 ||
                             (!read.terms.empty() && read.terms.begin()->second.get_den() != 1));
      if (is_value)
        fail(invariant ? "say where this value is taken, as in P(G, 4)"
                       : "say where this value is taken, with " + either_setting("p", "q"));
    }
    if (claim.relation == Relation::near && !invariant && take_as_leading_terms(read, tokens_))
      claim.relation = Relation::equal;
    if (read.gap && context_.small &&
        (context_.small == Variable::q ? read.gap->before.q : read.gap->before.p) == 0)
      fail(fmt::format("a series for small {0} is expected to be in {0}", name_of(*context_.small)));
    return read;
  }

  const Subject& subject_;
  const Passage& passage_;
  std::string_view side_;
  const Context& context_;
  Collector& collector_;
  Tokens tokens_;
};

} // namespace

void add_claim(const Subject& subject, Relation relation, const Passage& passage, std::string_view side,
               const Context& context, Collector& collector) {
  ContentReader(subject, passage, side, context, collector).add(relation);
}

void add_claim_of_zero(const Subject& subject, Relation relation, const Passage& passage,
                       std::string_view part, Collector& collector) {
  Claim claim = claim_about(subject, relation, passage.line_of(passage.offset_of(part)));
  if (!subject.is_number() && !has_point(claim.topic)) {
    if (is_order(relation)) passage.fail(part, where_to_compare());
    claim.content = Formula{};
  }
  collector.add(std::move(claim));
}

} // namespace relpoly::claims
