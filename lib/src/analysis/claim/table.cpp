#include "analysis/claim/table.hpp"

#include "analysis/claim/chain.hpp"
#include "analysis/claim/comparison.hpp"
#include "analysis/claim/content.hpp"
#include "analysis/claim/notation.hpp"
#include "io/read/strings.hpp"
#include "model/enum_names.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace relpoly::claims {
namespace {

bool is_index_key(std::string_view plain) { return is_among(plain, {"n", "v", "order", "i", "k"}); }

/// The head of a column that qualifies its row.
bool is_key(std::string_view plain) {
  return is_index_key(plain) ||
         is_among(plain, {"p", "q", "method", "family", "bound", "variable", "component"});
}

/// What relpoly writes beside its results, and cannot check.
bool is_passed_over(std::string_view plain) {
  return is_among(plain,
                  {"no.", "setintheorderofthetube", "brokencircuit", "E[Bv]", "digits", "convention"}) ||
         ((plain.starts_with('A') || plain.starts_with("E[A") || plain.starts_with("sumofE[A")) &&
          plain.find(",v") != std::string_view::npos);
}

bool is_markdown(std::string_view line) { return reading::trimmed(line).starts_with('|'); }

/// Cells are parted by & in LaTeX, by | in Markdown, else by tabs, else by two spaces or more.
std::vector<std::string_view> cells_of(std::string_view line, bool latex) {
  const std::string_view separator = latex                                       ? "&"
                                     : is_markdown(line)                         ? "|"
                                     : line.find('\t') != std::string_view::npos ? "\t"
                                                                                 : "  ";
  if (separator == "|") line = line.substr(line.find('|') + 1, line.rfind('|') - line.find('|') - 1);
  std::vector<std::string_view> cells;
  for (std::size_t start = 0; start <= line.size();) {
    const std::size_t end = std::min(line.find(separator, start), line.size());
    const std::string_view cell = reading::trimmed(line.substr(start, end - start));
    if (!cell.empty() || separator != "  ") cells.push_back(cell);
    start = end + separator.size();
  }
  return cells;
}

Passage cell_passage(std::string_view name, std::string_view cell, const Line& line) {
  Passage passage(name);
  passage.append(cell, line.text, line.number);
  return passage;
}

/// Where spaces part the cells and some are empty, each lies under the head that it overlaps.
std::vector<std::string_view> under_heads(const std::vector<std::string_view>& cells, const Line& row,
                                          const std::vector<std::string_view>& heads, const Line& header,
                                          std::string_view name) {
  std::vector<std::string_view> placed(heads.size());
  std::size_t column = 0;
  for (const std::string_view cell : cells) {
    const auto start = cell.data() - row.text.data();
    const auto head_start = [&] { return heads[column].data() - header.text.data(); };
    while (column < heads.size() && head_start() + std::ssize(heads[column]) <= start) ++column;
    if (column == heads.size() || head_start() >= start + std::ssize(cell))
      cell_passage(name, cell, row).fail(0, "the row is short, and this cell lies under no head");
    placed[column++] = cell;
  }
  return placed;
}

/// "3", or "5-9" for bounds that are all alike.
std::pair<std::size_t, std::size_t> orders_in(const Passage& cell) {
  constexpr std::size_t longest_range = 1000;
  std::string plain = plain_label(cell.text());
  const std::size_t dash = plain.find('-');
  const auto first = reading::whole_number(plain.substr(0, dash));
  const auto last =
      dash == std::string::npos ? first : reading::whole_number(plain.substr(plain.rfind('-') + 1));
  if (!first || !last || *last - *first > longest_range)
    cell.fail(0, "an order, or a range such as 5-9, is expected");
  return {*first, *last};
}

bool is_blank_cell(const Passage& cell) { return layout_length(cell.text()) == cell.text().size(); }

/// "Rel from" and "Rel to" head the ends of an interval.
std::pair<std::string_view, Relation> split_end(std::string_view head) {
  if (head.ends_with(" from")) return {head.substr(0, head.size() - 5), Relation::at_least};
  if (head.ends_with(" to")) return {head.substr(0, head.size() - 3), Relation::at_most};
  return {head, Relation::equal};
}

struct Column {
  Passage head;
  std::string plain;
  std::optional<std::size_t> bound = {}; ///< The column that a count or a side belongs to.

  bool has_claims() const { return !is_key(plain) && !is_passed_over(plain); }
  bool needs_bound() const { return plain == "side" || plain == "sets"; }
  const Word* word() const {
    const auto symbol = whole_symbol(stripped(head.text()));
    return symbol ? symbol->word : nullptr;
  }
};

class Table {
public:
  Table(std::vector<Column> columns, const Context& context, Collector& collector)
      : columns_(std::move(columns)), standing_(context), collector_(collector) {
    attach_to_bounds();
  }

  void add_row(const std::vector<Passage>& cells) {
    Context context = standing_;
    context.in_table = true;
    Topic row;
    std::optional<std::size_t> index;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      if (is_blank_cell(cells[c]) || !is_key(columns_[c].plain)) continue;
      if (!is_index_key(columns_[c].plain))
        qualify(row, columns_[c].plain, cells[c]);
      else if (std::exchange(index, c))
        columns_[c].head.fail(0, "a table has one column that numbers its rows");
    }
    context.topic = merged(row, context.topic);
    const auto [first, last] = index ? orders_in(cells[*index]) : std::pair<std::size_t, std::size_t>();
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      if (!columns_[c].has_claims() || is_blank_cell(cells[c])) continue;
      for (std::size_t number = first; number <= last; ++number) {
        const std::string key = index ? columns_[*index].plain : "";
        const Word* word = columns_[c].word();
        const bool is_order = is_among(key, {"n", "v", "order"}) && (word == nullptr || !word->basis);
        Context own = context;
        if (index) own.constants[key] = number;
        if (is_order) own.topic.order = number;
        collector_.constants_used.clear();
        add_cell(columns_[c], cells[c], own, row.variable);
        if (index && !is_order && !collector_.constants_used.contains(key))
          columns_[c].head.fail(0, fmt::format("the column {} has no part in this one", key));
      }
    }
  }

private:
  /// A count or a side belongs to the bound before it, as in the papers; or after it, where they come first.
  void attach_to_bounds() {
    const auto is_bound = [](const Column& column) {
      const Word* word = column.word();
      return word != nullptr && (word->quantity == Quantity::bound || word->quantity == Quantity::chromatic);
    };
    const auto first_bound = std::ranges::find_if(columns_, is_bound);
    const bool first = std::ranges::find_if(columns_, &Column::needs_bound) < first_bound;
    std::optional<std::size_t> bound;
    for (std::size_t i = 0; i < columns_.size() && first_bound != columns_.end(); ++i) {
      const std::size_t c = first ? columns_.size() - 1 - i : i;
      if (is_bound(columns_[c])) bound = c;
      if (!columns_[c].needs_bound()) continue;
      if (!bound) columns_[c].head.fail(0, "it is not clear which bound this column belongs to");
      columns_[c].bound = bound;
    }
  }

  void qualify(Topic& row, const std::string& key, const Passage& cell) const {
    std::optional<Side> unused;
    if (key == "p" || key == "q") {
      const Rational value =
          read_number(tokenize(cell, cell.text(), {}, collector_.budget.options()), cell, collector_.budget)
              .value;
      const Rational q = key == "p" ? 1 - value : value;
      if (value < 0 || value > 1) cell.fail(0, "a probability is expected");
      if (row.q && row.q != q) cell.fail(0, "p and q add up to 1");
      row.variable = row.given = key == "p" ? Variable::p : Variable::q;
      row.q = q;
    } else if (key == "bound") {
      const Topic named =
          subject_in_cell(cell, {.topic = merged(row, standing_.topic), .in_table = true}).name.topic;
      row = merged({named.quantity, {}, {}, named.method, named.family, named.order}, row);
    } else if (!set_by_word(key, plain_label(cell.text()), row, unused)) {
      cell.fail(0, "this is no " + key);
    }
  }

  Subject subject_in_cell(const Passage& cell, const Context& context) const {
    const std::string_view text = split_end(stripped(cell.text())).first;
    const std::optional<Subject> subject = subject_of(text, cell, context, collector_);
    if (!subject) cell.fail(text, unknown_name(text));
    return *subject;
  }

  void add_cell(const Column& column, const Passage& cell, const Context& context,
                std::optional<Variable> shown) {
    Subject subject = column.bound             ? subject_in_cell(columns_[*column.bound].head, context)
                      : column.plain == "side" ? default_subject(column.head, context, collector_)
                                               : subject_in_cell(column.head, context);
    Topic& topic = subject.name.topic;
    if (shown) topic.variable = shown;
    const bool chromatic = topic.quantity == Quantity::chromatic;
    if (column.plain == "side") {
      std::optional<Side> side;
      if (!set_by_word("side", plain_label(cell.text()), topic, side))
        cell.fail(0, "lower, upper or exact is expected");
      if (!topic.order) cell.fail(0, "this is the side of no bound; a column n gives the order");
      if (!chromatic) topic.quantity = Quantity::bound;
      return collector_.add({cell.line_of(0), topic, Relation::equal, *side, subject.name.terminals});
    }
    if (column.bound) topic.quantity = chromatic ? Quantity::chromatic_sets : Quantity::sets;
    add_claim(subject, split_end(stripped(column.head.text())).second, cell, cell.text(), context,
              collector_);
    take_complement(collector_.claims.back());
  }

  /// A value under 1 − b is reported as one of b.
  static void take_complement(Claim& claim) {
    auto* number = std::get_if<Number>(&claim.content);
    if (number == nullptr || claim.relation != Relation::equal || number->cut_off || !claim.combination ||
        !is_complement(*claim.combination))
      return;
    number->value = 1 - number->value;
    claim.combination.reset();
  }

  std::vector<Column> columns_;
  const Context& standing_;
  Collector& collector_;
};

} // namespace

bool set_by_word(std::string_view key, std::string_view word, Topic& topic, std::optional<Side>& side) {
  const auto set = [&]<class Enum>(std::optional<Enum>& member) {
    const Names& words = names_of<Enum>();
    const auto found = std::ranges::find(words, word);
    if (found != words.end()) member = static_cast<Enum>(found - words.begin());
    return found != words.end();
  };
  if (key == "method") return set(topic.method);
  if (key == "family") return set(topic.family);
  if (key == "name") return set(topic.basis);
  return key == "side" && set(side);
}

bool heads_table(std::string_view line) {
  constexpr std::size_t longest_head = 40;
  const std::vector<std::string_view> cells = cells_of(line, false);
  const auto known = [](std::string_view cell) {
    if (cell.size() > longest_head) return false;
    const std::string plain = plain_label(cell);
    return is_key(plain) || is_passed_over(plain) || plain == "side" || !mentions_in(cell).names.empty();
  };
  return cells.size() > 1 && std::ranges::count_if(cells, known) > 1 && relation_signs(line).empty();
}

void add_table(std::span<const Line> lines, bool latex, std::string_view name, const Context& context,
               Collector& collector) {
  const std::vector<std::string_view> heads = cells_of(lines[0].text, latex);
  std::vector<Column> columns;
  for (const std::string_view head : heads) {
    columns.push_back({cell_passage(name, head, lines[0]), plain_label(head)});
    if (is_passed_over(columns.back().plain))
      note(collector.budget.options(), fmt::format("{}, line {}: the column {} was not checked", name,
                                                   lines[0].number, reading::shown(columns.back().plain)));
  }
  if (std::ranges::none_of(columns, &Column::has_claims)) return;
  if (lines.size() == 1) columns[0].head.fail(0, "the table has no row");

  const std::size_t first = collector.claims.size();
  Table table(std::move(columns), context, collector);
  std::vector<Passage> row;
  for (const Line& line : lines.subspan(1)) {
    if (is_markdown(line.text) && line.text.find_first_not_of("|-: ") == std::string_view::npos) continue;
    std::vector<std::string_view> cells = cells_of(line.text, latex);
    while (cells.size() > heads.size() && cells.back().empty()) cells.pop_back();
    if (cells.size() > heads.size())
      cell_passage(name, cells[heads.size()], line).fail(0, "the row has more cells than the header");
    if (cells.size() < heads.size() && !latex && !is_markdown(line.text) &&
        line.text.find('\t') == std::string_view::npos)
      cells = under_heads(cells, line, heads, lines[0], name);
    cells.resize(heads.size());
    if (row.empty() || !latex || !cells[0].empty()) {
      if (!row.empty()) table.add_row(row);
      row.assign(heads.size(), Passage(name));
    }
    for (std::size_t c = 0; c < cells.size(); ++c) row[c].append(cells[c], line.text, line.number);
  }
  if (!row.empty()) table.add_row(row);
  require_options_used(first, name, collector);
}

} // namespace relpoly::claims
