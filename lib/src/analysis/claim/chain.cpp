#include "analysis/claim/chain.hpp"

#include "analysis/claim/comparison.hpp"
#include "analysis/claim/content.hpp"
#include "analysis/claim/notation.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {
namespace {

struct Operand {
  std::string_view text;
  std::optional<Subject> subject;
};

/// Without the "q ->" of Maple, or the "q |-->" of Sage.
std::string_view without_arrow(std::string_view side) {
  if (side.empty() || !reading::is_letter(side[0])) return side;
  const std::string_view rest = past_layout(side.substr(1));
  const std::size_t arrow = spelling_length(rest, {"->", "|-->", "↦", "\\mapsto"});
  return arrow > 0 ? past_layout(rest.substr(arrow)) : side;
}

/// As the f of f(q) does, and the p of p(1 + q) or the C of C(8, 2) does not.
bool looks_like_name(const Symbol& symbol) {
  const bool variables =
      symbol.head.find_first_not_of(symbol.arguments.empty() ? "pq" : "pqxy") == std::string_view::npos;
  return !variables && !is_notation(symbol.head);
}

Subject subject_of_unknown(const Symbol& symbol, const Passage& passage, Context context,
                           Collector& collector) {
  // A bare P or T is told by the variables of the other side.
  const auto has = [&](std::string_view text) { return passage.text().find(text) != std::string::npos; };
  std::optional<Quantity>& quantity = context.topic.quantity;
  if (!quantity && symbol.head == "P" && (has("λ") || has("\\lambda"))) quantity = Quantity::chromatic;
  if (!quantity && symbol.head == "T" && has("x") && has("y")) quantity = Quantity::tutte;
  if (!quantity) passage.fail(symbol.text, unknown_name(symbol.text));
  return subject_named(symbol, passage, context, collector);
}

Relation mirrored(Relation relation) {
  switch (relation) {
  case Relation::at_most: return Relation::at_least;
  case Relation::at_least: return Relation::at_most;
  case Relation::below: return Relation::above;
  case Relation::above: return Relation::below;
  default: return relation;
  }
}

std::string_view without_brackets(std::string_view text) {
  const bool bracketed =
      spelling_length(text, {"(", "[", "{"}) > 0 && bracketed_length(text, text.size()) == text.size();
  return bracketed ? stripped(text.substr(1, text.size() - 2)) : text;
}

class Chain {
public:
  Chain(std::string_view text, const Passage& passage, const Context& context, Collector& collector)
      : passage_(passage), context_(context), collector_(collector), signs_(relation_signs(text)) {
    if (signs_.empty() && text.starts_with("Eq(")) { // as SymPy prints an equation
      const std::string_view inside = without_brackets(text.substr(2));
      if (const auto parts = parts_of(inside, {","}); parts.size() == 2) {
        text = inside;
        signs_ = {{before(parts[1], after(parts[0], inside)), Relation::equal}};
      }
    }
    for (const Sign& sign : signs_) {
      sides_.push_back({without_arrow(stripped(before(sign.text, text)))});
      text = after(sign.text, text);
    }
    sides_.push_back({without_arrow(stripped(text))});
    for (std::size_t i = 1; i < sides_.size(); ++i)
      if (sides_[i].text.empty()) passage.fail(sides_[i].text, "the formula breaks off");
  }

  void add(const std::function<Subject()>& unnamed) {
    if (add_entries()) return;
    const auto is_named = [](const Operand& side) { return side.subject.has_value(); };
    for (Operand& side : sides_) {
      // The last side may be a lone variable, and so is an unknown name only where no other is named.
      const bool is_value = &side == &sides_.back() && (signs_.empty() || side.text.size() == 1 ||
                                                        std::ranges::any_of(sides_, is_named));
      const auto symbol = whole_symbol(side.text);
      const bool unknown = symbol && symbol->word == nullptr;
      if (!side.text.empty() && (!is_value || !unknown))
        side.subject = subject_of(side.text, passage_, context_, collector_);
    }
    if (signs_.empty() && sides_[0].subject)
      passage_.fail(sides_[0].text, "nothing is claimed of this; = is expected");
    if (sides_[0].text.empty()) {
      sides_[0].subject = unnamed();
    } else if (std::ranges::none_of(sides_, is_named)) {
      sides_.insert(sides_.begin(), {sides_[0].text.substr(0, 0), unnamed()});
      signs_.insert(signs_.begin(), {sides_[0].text, Relation::equal});
    }
    add_runs();
  }

private:
  /// Sides that are joined by = or ≈, from `begin` to before `end`, and the first that has a name.
  struct Run {
    std::size_t begin;
    std::size_t end;
    std::size_t anchor;
  };

  void add_runs() {
    std::optional<Run> previous;
    for (std::size_t begin = 0; begin < sides_.size();) {
      Run run{begin, begin + 1, begin};
      while (run.end < sides_.size() && signs_[run.end - 1].relation <= Relation::near) ++run.end;
      while (run.anchor + 1 < run.end && !sides_[run.anchor].subject) ++run.anchor;
      if (previous) compare(sides_[previous->anchor], signs_[begin - 1].relation, sides_[run.anchor]);
      for (std::size_t i = run.begin; i < run.end; ++i) {
        const auto between = std::span(signs_).subspan(std::min(i, run.anchor),
                                                       std::max(i, run.anchor) - std::min(i, run.anchor));
        const bool near = std::ranges::count(between, Relation::near, &Sign::relation) > 0;
        if (i != run.anchor) compare(sides_[run.anchor], near ? Relation::near : Relation::equal, sides_[i]);
      }
      previous = run;
      begin = run.end;
    }
  }

  void compare(const Operand& left, Relation relation, const Operand& right) {
    if (!left.subject && !right.subject)
      passage_.fail(right.text, "next to an inequality, one side needs a name such as R");
    if (!right.subject) return add_claim(*left.subject, relation, passage_, right.text, context_, collector_);
    if (!left.subject)
      return add_claim(*right.subject, mirrored(relation), passage_, left.text, context_, collector_);
    if (!left.subject->name.topic.quantity) passage_.fail(left.text, "the left side is missing");
    if (const auto both = difference(*left.subject, *right.subject, passage_, right.text))
      add_claim_of_zero(*both, relation, passage_, right.text, collector_);
    else if (relation > Relation::near)
      passage_.fail(right.text, "this compares a quantity with itself");
  }

  /// As in "(N_4, N_5) = (45, 52)" and "N_4, …, N_8 = 45, 52, 28, 8, 1". False for any other claim.
  bool add_entries() {
    if (signs_.size() != 1 || signs_[0].relation > Relation::near) return false;
    const std::vector<std::string_view> parts = parts_of(without_brackets(sides_[0].text), {","});
    const auto first = whole_symbol(parts[0]);
    if (parts.size() < 2 || !first || first->word == nullptr || !first->word->basis) return false;
    const auto list = read_list(passage_, sides_[1].text, collector_.budget);
    if (!list) passage_.fail(sides_[1].text, "a list is expected");
    std::vector<Subject> entries;
    bool after_dots = false;
    for (const std::string_view part : parts) {
      const bool dots = is_among(part, {"...", "…", "\\dots", "\\ldots", "\\cdots"});
      if (!dots) add_entry(entries, part, after_dots, list->entries.size());
      after_dots = dots;
    }
    while (after_dots && entries.size() < list->entries.size()) entries.push_back(successor(entries.back()));
    if (entries.size() != list->entries.size() ||
        (list->dots && (!after_dots || list->dots != entries.size())))
      passage_.fail(sides_[1].text, fmt::format("{} numbers are expected", entries.size()));
    for (std::size_t i = 0; i < entries.size(); ++i)
      collector_.add({passage_.line_of(passage_.offset_of(sides_[1].text)), entries[i].name.topic,
                      Relation::equal, list->entries[i], entries[i].name.terminals, entries[i].combination});
    return true;
  }

  void add_entry(std::vector<Subject>& entries, std::string_view part, bool after_dots, std::size_t most) {
    const std::optional<Subject> entry = subject_of(part, passage_, context_, collector_);
    if (!entry || !entry->name.entry || !whole_symbol(part) ||
        (after_dots && (entry->name.topic.basis != entries.back().name.topic.basis ||
                        entry->name.entry <= entries.back().name.entry)))
      passage_.fail(part, "an entry such as N_4 is expected, and after dots a later one");
    while (after_dots && *entries.back().name.entry + 1 < *entry->name.entry && entries.size() <= most)
      entries.push_back(successor(entries.back()));
    entries.push_back(*entry);
  }

  static Subject successor(Subject entry) {
    entry.combination->names[0].entry = ++*entry.name.entry;
    return entry;
  }

  const Passage& passage_;
  const Context& context_;
  Collector& collector_;
  std::vector<Sign> signs_;
  std::vector<Operand> sides_;
};

} // namespace

std::optional<Subject> subject_of(std::string_view side, const Passage& passage, const Context& context,
                                  Collector& collector) {
  if (const auto symbol = whole_symbol(side)) {
    if (symbol->word != nullptr) return subject_named(*symbol, passage, context, collector);
    if (looks_like_name(*symbol)) return subject_of_unknown(*symbol, passage, context, collector);
  }
  return subject_in(tokens_in(passage, side, context, collector), passage, side, context, collector);
}

void add_chain(std::string_view text, const std::function<Subject()>& unnamed, const Passage& passage,
               const Context& context, Collector& collector) {
  // LaTeX's \boxed{} and PARI's braces hold a whole clause.
  if (const std::string_view inside = without_brackets(text);
      text.starts_with('{') && !relation_signs(inside).empty())
    text = inside;
  Chain(text, passage, context, collector).add(unnamed);
}

} // namespace relpoly::claims
