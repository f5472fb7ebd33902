// Reading back relpoly's own JSON. Each part is spelled as text, so that one parser and its limits serve
// both.
#include <relpoly/error.hpp>

#include "analysis/claim/comparison.hpp"
#include "analysis/claim/notation.hpp"
#include "analysis/claim/table.hpp"
#include "io/read/json_tree.hpp"
#include "io/read/number.hpp"
#include "io/read/strings.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

using Item = reading::Tree::Item;

Item required(Item parent, std::string_view key) {
  const std::optional<Item> child = parent.find(key);
  if (!child)
    throw InputError(fmt::format("the JSON, line {}: the key \"{}\" is missing", parent.line(), key));
  return *child;
}

std::string spelled_polynomial(Item coefficients, std::string_view variable) {
  std::string text = "0";
  std::size_t exponent = 0;
  for (const Item coefficient : coefficients)
    text += fmt::format(" + ({}) {}^{}", coefficient.text(), variable, exponent++);
  return text;
}

const Word* word_of_key(std::string_view key) {
  const auto symbol = whole_symbol(key);
  return symbol && symbol->head == key ? symbol->word : nullptr;
}

class JsonClaims {
public:
  JsonClaims(const ClaimText& source, Collector& collector) : source_(source), collector_(collector) {}

  void add_result(Item result, const Topic& given) {
    if (result.find("error")) return;
    if (const auto input = result.find("input")) collector_.input = input->text();
    if (result.find("coefficients")) return add_polynomial(result, given);
    if (result.find("exact")) return add_ensemble(result, given);
    add_quantity(result, given);
    if (const auto weights = result.find("weights")) add_list(*weights, {Quantity::cut_weights});
    const auto whitney = result.find("whitney");
    if (whitney) add_list(*whitney, {Quantity::whitney});
    if (const auto basis = result.find("basis")) add_basis(*basis, given, result.find("series").has_value());
    if (const auto bounds = result.find("bounds"))
      for (const Item bound : *bounds)
        add_bound(bound, whitney ? Topic{Quantity::chromatic} : merged({Quantity::bound}, given));
    for (const Item member : result)
      if (!is_among(member.key(), {"schema", "input", "nodes", "edges", "components", "cross_check",
                                   "polynomial", "series", "multivariate", "values", "weights", "whitney",
                                   "basis", "bounds", "fail", "fail_terminals", "strong", "convention"}))
        note(collector_.budget.options(),
             fmt::format("the key {} was not checked", reading::shown(member.key())));
  }

private:
  void add(Item item, const std::string& text, const Topic& topic, Relation relation = Relation::equal) {
    Passage passage(source_.name);
    passage.append(text, text, source_.first_line + item.line() - 1);
    add_claim({{topic}}, relation, passage, passage.text(), {.topic = topic, .in_table = true}, collector_);
  }

  void add_polynomial(Item polynomial, Topic topic) {
    const std::string_view variable = required(polynomial, "variable").text();
    if (variable == "x") topic.quantity = Quantity::chromatic;
    add(polynomial, spelled_polynomial(required(polynomial, "coefficients"), variable), topic);
  }

  void add_series(Item series, const Topic& topic) {
    const std::string_view variable = required(series, "variable").text();
    const Item coefficients = required(series, "coefficients");
    std::size_t known = 0;
    for ([[maybe_unused]] const Item coefficient : coefficients) ++known;
    add(series, fmt::format("{} + O({}^{})", spelled_polynomial(coefficients, variable), variable, known),
        topic);
  }

  void add_multivariate(Item polynomial, Topic topic) {
    std::vector<std::string> variables;
    for (const Item variable : required(polynomial, "variables")) variables.emplace_back(variable.text());
    if (variables == std::vector<std::string>{"x", "y"}) topic.quantity = Quantity::tutte;
    std::string text = "0";
    for (const Item term : required(polynomial, "terms")) {
      text += fmt::format(" + ({})", required(term, "coefficient").text());
      std::size_t i = 0;
      for (const Item exponent : required(term, "exponents")) {
        if (i == variables.size())
          throw InputError(fmt::format("the JSON, line {}: a term has too many exponents", term.line()));
        if (exponent.text() != "0") text += fmt::format(" {}^({})", variables[i], exponent.text());
        ++i;
      }
    }
    add(polynomial, text, topic);
  }

  void add_values(Item values, const Topic& given) {
    for (const Item value : values) {
      Topic topic = given;
      const auto p = value.find("p");
      const auto q = value.find("q");
      if (p || q) topic.q = q ? parse_probability(q->text()) : 1 - parse_probability(p->text());
      if (p && q && parse_probability(p->text()) + *topic.q != 1)
        throw InputError(fmt::format("the JSON, line {}: p and q do not add up to 1", value.line()));
      for (const Item member : value)
        if (!is_among(member.key(), {"p", "q", "digits", "given_p", "given_q"})) add_value(member, topic);
    }
  }

  /// The key is a name, and may end in _decimal, _lower or _upper.
  void add_value(Item member, Topic topic) {
    const std::string_view key = member.key();
    const std::string_view ending = key.substr(std::min(key.find('_'), key.size()));
    const Word* word = word_of_key(before(ending, key));
    const bool of_bound = topic.quantity == Quantity::bound;
    const bool known_ending =
        is_among(ending, {"", "_decimal"}) || (!of_bound && is_among(ending, {"_lower", "_upper"}));
    if (word == nullptr || word->basis || !known_ending)
      throw InputError(
          fmt::format("the JSON, line {}: the key {} is not known", member.line(), reading::shown(key)));
    if (!of_bound) topic.quantity = word->quantity;
    const bool complement = of_bound && word->quantity == Quantity::unreliability;
    add(member, fmt::format("{}({})", complement ? "1 - " : "", member.text()), topic,
        ending == "_lower"   ? Relation::at_least
        : ending == "_upper" ? Relation::at_most
                             : Relation::equal);
  }

  /// What Rel and a bound have in common.
  void add_quantity(Item item, const Topic& topic) {
    if (const auto polynomial = item.find("polynomial")) add_polynomial(*polynomial, topic);
    if (const auto series = item.find("series")) add_series(*series, topic);
    if (const auto polynomial = item.find("multivariate")) add_multivariate(*polynomial, topic);
    if (const auto values = item.find("values")) add_values(*values, topic);
  }

  void add_ensemble(Item result, Topic topic) {
    for (const Item member : result) {
      if (member.key() == "values") add_values(member, topic);
      const Word* named = word_of_key(member.key());
      if (named == nullptr) continue;
      topic.quantity = named->quantity;
      if (member.has_items())
        add_polynomial(member, topic);
      else
        add(member, std::string(member.text()), topic);
    }
  }

  void add_list(Item entries, const Topic& topic, bool truncated = false) {
    std::string text;
    for (const Item entry : entries) text.append(entry.text()).append("; ");
    add(entries, text.empty() ? "0" : truncated ? text + "..." : text, topic);
  }

  void add_basis(Item basis, Topic topic, bool truncated) {
    if (const auto product = basis.find("product")) {
      std::string text = fmt::format("({})", required(*product, "constant").text());
      for (const Item factor : required(*product, "factors"))
        text += fmt::format(
            " ({})^({})",
            spelled_polynomial(required(factor, "coefficients"), required(*product, "variable").text()),
            required(factor, "exponent").text());
      return add(basis, text, topic);
    }
    set_word(required(basis, "name"), topic);
    add_list(required(basis, "coefficients"), topic, truncated);
  }

  void add_bound(Item bound, Topic topic) {
    const bool chromatic = topic.quantity == Quantity::chromatic;
    topic.order = reading::whole_number(required(bound, "order").text());
    if (!chromatic) {
      set_word(required(bound, "method"), topic);
      set_word(required(bound, "family"), topic);
    }
    add_quantity(bound, topic);
    const Item side = required(bound, "side");
    collector_.add({source_.first_line + side.line() - 1, topic, Relation::equal, *set_word(side, topic)});
    topic.quantity = chromatic ? Quantity::chromatic_sets : Quantity::sets;
    if (const auto sets = bound.find("sets");
        !bound.find("series") || (sets && !sets->text().empty() && sets->text() != "null"))
      add(bound, std::string(required(bound, "sets").text()), topic);
  }

  static std::optional<Side> set_word(Item word, Topic& topic) {
    std::optional<Side> side;
    if (!set_by_word(reading::lowercase(word.key()), word.text(), topic, side))
      throw InputError(fmt::format("the JSON, line {}: {} is no {}", word.line(), reading::shown(word.text()),
                                   word.key()));
    return side;
  }

  const ClaimText& source_;
  Collector& collector_;
};

} // namespace

void add_json(const ClaimText& source, Collector& collector) {
  const ReadOptions how;
  reading::Reading reading(source.name, how, collector.budget.options());
  reading.text = source.text;
  reading::Tree tree(reading);
  try {
    reading::parse_json(reading, tree);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}, line {}: {}", source.name, source.first_line + reading.line - 1, error.what()));
  }
  JsonClaims claims(source, collector);
  for (const Item result : tree.finish()) claims.add_result(result, collector.given);
  require_options_used(0, source.name, collector);
}

} // namespace relpoly::claims
