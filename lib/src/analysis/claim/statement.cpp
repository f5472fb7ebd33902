#include "analysis/claim/statement.hpp"

#include "analysis/claim/chain.hpp"
#include "analysis/claim/conditions.hpp"
#include "analysis/claim/notation.hpp"
#include "analysis/claim/paste.hpp"
#include "analysis/claim/terminals.hpp"
#include "io/read/strings.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace relpoly::claims {
namespace {

/// Claims, and the conditions that they share.
struct Group {
  std::vector<Clause> conditions;
  std::vector<std::string_view> claims;
};

/// Conditions belong to the claims before them, unless the statement begins with one.
std::vector<Group> groups_of(std::string_view text, const Passage& passage) {
  std::vector<Group> groups;
  std::optional<bool> leading;
  bool previous = false;
  for (Clause clause : clauses_of(text)) {
    clause.text = without_equation_number(clause.text, passage);
    if (!defines_basis(clause.text)) clause.text = without_lead_in(clause.text);
    if (clause.text.empty()) continue;
    const bool condition = is_condition(clause);
    if (!leading || (condition == *leading && previous != condition)) groups.emplace_back();
    leading = leading.value_or(condition);
    previous = condition;
    if (condition)
      groups.back().conditions.push_back(clause);
    else
      groups.back().claims.push_back(clause.text);
  }
  if (groups.size() > 1 && groups.back().claims.empty()) {
    std::vector<Clause>& last = groups[groups.size() - 2].conditions;
    last.insert(last.end(), groups.back().conditions.begin(), groups.back().conditions.end());
    groups.pop_back();
  }
  return groups;
}

/// What a formula with no name is about, given the words before it.
Subject subject_under(std::string_view label, Caption::Kind kind, const Passage& passage, Context context,
                      Collector& collector) {
  label = stripped(label);
  if (const std::vector<Sign> signs = relation_signs(label);
      !signs.empty() && after(signs.back().text, label).empty())
    label = stripped(before(signs.back().text, label)); // "the unreliability is"
  const std::string_view core = without_lead_in(label);
  const Mentions mentions = mentions_in(core);
  const bool cycle_or_cube = is_network_name(core) && core.size() > 1 && (core[0] == 'C' || core[0] == 'Q');
  if (!mentions.names.empty() && !mentions.other_words && relation_signs(core).empty() && !cycle_or_cube)
    if (const auto subject = subject_of(core, passage, context, collector)) return *subject;
  const auto names_other = [](const Word* word) {
    return word->spelling.size() > 2 && (word->quantity != Quantity::reliability || !word->terminals.empty());
  };
  if (is_network_name(core) && kind == Caption::Kind::label)
    context.terminals.emplace_back(core);
  else if (!is_row_label(label) && !names_input(label, collector) && !context.topic.quantity &&
           kind != Caption::Kind::command &&
           (kind == Caption::Kind::label || std::ranges::any_of(mentions.names, names_other)))
    passage.fail(label,
                 fmt::format("it is not clear what this says of the formula after it; name that, as in "
                             "R(q) = ..., or let {} say what it is",
                             setting("about")));
  return default_subject(passage, context, collector);
}

/// A later "q = 0.2" replaces an earlier "q = 0.1", though neither may contradict the options.
Context with_conditions(const std::vector<Clause>& conditions, const Passage& passage,
                        const Context& standing, Collector& collector) {
  Context context{collector.given};
  for (const Clause& condition : conditions) add_condition(condition, passage, context, collector);
  const bool for_all = std::ranges::any_of(conditions, is_range, &Clause::text) && !context.small;
  context.topic = for_all ? context.topic : merged(context.topic, standing.topic);
  context.constants.insert(standing.constants.begin(), standing.constants.end());
  if (context.terminals.empty()) context.terminals = standing.terminals;
  return context;
}

/// "Unreliability: R = …" names two quantities. What is claimed of Rel may go under many words.
void require_label_agrees(std::string_view label, const Claim& claim, const Passage& passage) {
  const std::optional<Symbol> symbol = whole_symbol(label);
  if (symbol && symbol->word != nullptr && symbol->head.size() > 2 &&
      symbol->word->quantity > Quantity::reliability && claim.topic.quantity == Quantity::reliability &&
      !claim.combination && !claim.topic.basis && symbol->word->quantity < Quantity::ensemble)
    passage.fail(label, "this label names one quantity, and the claim after it another");
}

} // namespace

std::string_view label_of(std::string_view statement) {
  std::string_view label;
  for (const std::size_t i : outside_brackets(statement)) {
    if (statement[i] != ':' || i == 0 || statement[i - 1] == '\\') continue;
    const std::string_view rest = statement.substr(i + 1);
    const std::string_view head = stripped(statement.substr(0, std::min<std::size_t>(i, 400)));
    if (!rest.starts_with('=') && !past_layout(rest).empty() &&
        (layout_length(rest) > 0 || head.find('=') != std::string_view::npos || known_symbol_at(head)))
      label = statement.substr(0, i);
  }
  // A row of a table may do without the colon: "K_4 & 16 & 15".
  const std::string_view cell = statement.substr(0, statement.find_first_of(" \t&"));
  const std::string_view others = past_layout(after(cell, statement));
  const bool heads_row = is_network_name(cell) && !others.empty() && reading::is_digit(others[0]) &&
                         relation_signs(statement).empty();
  return label.empty() && heads_row ? cell : label;
}

void take_label(std::string_view label, Collector& collector) {
  const std::optional<Symbol> symbol = whole_symbol(label);
  const bool names_quantity =
      symbol && symbol->word != nullptr && (!is_network_name(label) || label.size() == 1);
  const bool numbers_row = label.find(' ') != std::string_view::npos && is_row_label(label);
  if (label == collector.own_input || (!names_quantity && !numbers_row)) collector.input = label;
}

void add_statement(const Passage& passage, const std::optional<Caption>& caption, Context& standing,
                   Collector& collector) {
  std::string_view label = label_of(passage.text());
  std::vector<Group> groups =
      groups_of(std::string_view(passage.text()).substr(label.empty() ? 0 : label.size() + 1), passage);
  label = stripped(label);
  std::vector<Clause> in_label;
  if (const std::vector<Sign> signs = relation_signs(label);
      !signs.empty() && !after(signs.back().text, label).empty() && !is_caption(label) &&
      label != collector.own_input) {
    in_label = clauses_of(std::exchange(label, {}));
  } else if (!label.empty()) {
    // Whatever else it is, it must hide no result.
    if (label.find_first_of(" \n") != std::string_view::npos && label != collector.own_input &&
        label.find_first_of("^+*,;") != std::string_view::npos && !is_caption(label) &&
        mentions_in(label).names.empty())
      passage.fail(label, "this is not understood as a label");
    take_label(label, collector);
  }

  for (Group& group : groups) {
    group.conditions.insert(group.conditions.begin(), in_label.begin(), in_label.end());
    collector.constants_used.clear();
    const Context context = with_conditions(group.conditions, passage, standing, collector);
    const auto unnamed = [&] {
      if (!label.empty()) return subject_under(label, Caption::Kind::label, passage, context, collector);
      if (!caption) return default_subject(passage, context, collector);
      Passage above(passage.name());
      above.append(caption->line.text, caption->line.text, caption->line.number);
      return subject_under(above.text(), caption->kind, above, context, collector);
    };
    for (const std::string_view claim : group.claims) add_chain(claim, unnamed, passage, context, collector);
    for (const auto& constant : context.constants)
      if (!collector.constants_used.contains(constant.first) && !standing.constants.contains(constant.first))
        passage.fail(group.conditions[0].text, fmt::format("{} has no part in the claim", constant.first));
    if (group.claims.empty()) standing = context;
  }
  if (!collector.claims.empty() && !names_input(label, collector))
    require_label_agrees(label, collector.claims.back(), passage);
}

} // namespace relpoly::claims
