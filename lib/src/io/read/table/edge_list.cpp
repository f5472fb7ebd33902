// Edge lists, CSV and TSV: a row for each edge.
#include "io/read/builder.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "io/read/table/spelling.hpp"
#include "model/limits.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace relpoly::reading {
namespace {

class EdgeListReader {
public:
  EdgeListReader(Reading& reading, const Layout& layout, char separator)
      : reading_(reading), layout_(layout), separator_(separator), ends_(find_ends(reading, layout)),
        builder_(reading) {
    for (const std::string_view name : attribute_names(reading.how))
      if (const auto column = find_column(layout.header, name)) {
        value_columns_.emplace_back(*column, name);
        if (layout.header) builder_.probabilities().set_heading(name, (*layout.header)[*column]);
      }
    if (layout.header) {
      for (const auto& [columns, kind] : sided_columns(*layout.header))
        if (kind == Sided::Kind::port && !ports_ && columns != ends_)
          ports_ = (columns.first < columns.second) == (ends_.first < ends_.second)
                       ? columns
                       : Ends(columns.second, columns.first);
      type_column_ = find_column(layout.header, "Type");
      for (const char* name : {"directed", "oneway", "one_way", "one-way"})
        if (!flag_column_) flag_column_ = find_column(layout.header, name);
      for (const std::string_view heading : layout.header->cells)
        if (!builder_.probabilities().wants(heading)) builder_.probabilities().set(0, heading, "");
    }
  }

  void read() {
    // Beside "1.1", the name "1.0" is no number.
    whole_names_ = std::ranges::none_of(layout_.data, [&](const Row& row) {
      const auto fractional = [](std::string_view name) {
        return name.find('.') != std::string_view::npos && is_numeric(name) && !as_whole_number(name);
      };
      return fractional(row[ends_.first]) || fractional(row[ends_.second]);
    });
    unnamed_numbers_ = has_unnamed_numbers();
    if (unnamed_numbers_)
      reading_.remark_at(layout_.header->line, "the last columns have no heading, and are ignored");
    for (const Row& row : layout_.data) {
      reading_.line = row.line;
      if (layout_.header && std::ranges::equal(row.cells, layout_.header->cells))
        reading_.remark_at(row.line, "the header is repeated, and skipped");
      else if (is_total(row))
        reading_.remark_at(row.line, "the row is taken as a total, and skipped");
      else if (is_footnote(row))
        reading_.remark_at(row.line, "the row is taken as a footnote, and skipped");
      else
        read_row(row);
    }
    if (!layout_.header && !reading_.how.columns) require_even_rows();
    require_likely_names(reading_, layout_, ends_, builder_);
    if (layout_.header) warn_of_unused_columns(reading_, layout_, ends_);
    if (layout_.node_count) add_counted_nodes();
    warn_of_alike_names(reading_, builder_);
    builder_.finish();
  }

private:
  using Port = std::pair<std::string_view, std::string_view>; ///< With its node

  Node end(const Row& row, std::size_t column) {
    const std::string_view name = row[column];
    if (name.empty() || name[0] == '{' || is_arrow(name) || name == "<-")
      throw InputError(
          fmt::format("an edge needs two nodes, and column {} of the row that starts with {} has none",
                      column + 1, shown(row[0])));
    if (is_spreadsheet_error(name))
      throw InputError(fmt::format("{} stands for a missing value, not for a node", shown(name)));
    const std::optional<std::string> whole = whole_names_ ? as_whole_number(name) : std::nullopt;
    if (whole && !std::exchange(respelled_, true))
      reading_.remark_at(row.line,
                         fmt::format("{} is taken as the node {}, and others likewise", shown(name), *whole));
    return builder_.node(whole ? *whole : name);
  }

  /// A word such as "Total" begins it, and its ends are no edge; or it has only numbers, and no ends.
  bool is_total(const Row& row) const {
    if (builder_.edge_count() == 0) return false;
    const std::string_view from = row[ends_.first];
    const std::string_view to = row[ends_.second];
    const bool last = &row == &layout_.data.back();
    if (!is_near_end(row) && !from.empty() && !to.empty()) return false;
    const std::string_view label = *std::ranges::find_if_not(row.cells, &std::string_view::empty);
    if (from.empty() && to.empty() && last && is_numeric(label) && label.data() != row[0].data()) return true;
    const auto words = heading_words(label);
    const auto sums = [](const std::string& word) {
      return is_listed(" total totals subtotal sum summe gesamt average mean ", word);
    };
    if (std::ranges::none_of(words, sums) || builder_.find(label)) return false;
    if (to.empty() || from.empty()) return !builder_.find(from) && (is_numeric(to) || !builder_.find(to));
    const bool names_a_leaf = ends_.first == 0 && !is_numeric(to) && builder_.find(to);
    return last && words.size() == 1 && !names_a_leaf && (is_numeric(to) || !builder_.find(to));
  }

  bool is_near_end(const Row& row) const { return &layout_.data.back() - &row < 10; }

  /// A sentence alone in its row, below the edges of a table with a header.
  bool is_footnote(const Row& row) const {
    if (row.size() > 1 || !layout_.header || !is_near_end(row) || builder_.find(row[0])) return false;
    const auto is_sentence = [](const Row& each) {
      return each.size() == 1 && each[0].find_first_of(",;\t|") == std::string_view::npos &&
             (std::ranges::count(each[0], ' ') > 2 || each[0].find(": ") != std::string_view::npos);
    };
    return builder_.edge_count() > 0 && std::all_of(&row, &layout_.data.back() + 1, is_sentence);
  }

  /// By an arrow between the ends, a column Directed, or Gephi's column Type.
  bool is_directed(const Row& row) const {
    if (ends_.second == ends_.first + 2)
      if (const std::string_view arrow = row[ends_.first + 1]; is_arrow(arrow))
        return arrow == "→" || (arrow.ends_with('>') && arrow[0] != '<');
    if (flag_column_ && same_word((*layout_.header)[*flag_column_], "directed"))
      return is_listed(" true yes 1 ", lowercase(row[*flag_column_]));
    return type_column_ && same_word(row[*type_column_], "directed");
  }

  void read_row(const Row& row) {
    const Node from = end(row, ends_.first);
    const Component edge = builder_.add_edge(from, end(row, ends_.second), is_directed(row));
    require_width(row);
    if (flag_column_ && says_two_way((*layout_.header)[*flag_column_], row[*flag_column_]))
      builder_.mark_two_way(edge);
    if (ports_) join_by_ports(row, edge);
    Probabilities& probabilities = builder_.probabilities();
    if (!probabilities.wanted()) return;
    for (const auto& [column, name] : value_columns_)
      if (layout_.header || column < row.size()) probabilities.set(edge, name, row[column]);
    for (const auto& [key, value] : python_dictionary(row.cells.back())) probabilities.set(edge, key, value);
  }

  /// A port takes one cable, so a row with the same two ports the other way round is that cable again.
  void join_by_ports(const Row& row, Component edge) {
    const Port near{row[ends_.first], row[ports_->first]};
    const Port far{row[ends_.second], row[ports_->second]};
    if (near.second.empty() || far.second.empty()) return;
    if (const auto other = cables_.find({far, near}); other != cables_.end()) {
      builder_.mark_two_way(other->second);
      builder_.mark_two_way(edge);
      cables_.erase(other);
    } else {
      cables_.emplace(std::pair(near, far), edge);
    }
  }

  /// Whether every row ends in numbers that the header does not name, and starts with no unnamed index.
  bool has_unnamed_numbers() const {
    const Rows rows = layout_.data;
    return layout_.header && rows[0].size() > layout_.header->width &&
           std::ranges::all_of(rows,
                               [&](const Row& row) {
                                 return row.size() == rows[0].size() && is_numeric(row.cells.back());
                               }) &&
           !(counts_rows(rows, 0) && whole_number(rows[0].cells.back()));
  }

  /// A cell too many or too few moves the others: an unquoted name with a separator, or a decimal comma.
  void require_width(const Row& row) const {
    if (!layout_.header) {
      for (const auto& [column, name] : value_columns_)
        if (separator_ == ',' && (row[column] == "0" || row[column] == "1") && column + 2 == row.size() &&
            whole_number(row[column + 1]) && !reading_.how.columns)
          throw InputError("the probability may have a decimal comma; put it in quotes, or give " +
                           setting("columns") + " if not");
      return;
    }
    const std::size_t width = layout_.header->width;
    const bool harmless = value_columns_.empty() && (reading_.how.columns || unnamed_numbers_);
    const bool too_many = row.plain_size() > width && !harmless;
    const bool too_few =
        separator_ == ' ' && row.size() < width &&
        std::ranges::any_of(value_columns_, [&](const auto& value) { return value.first < row.size(); });
    if (too_many || too_few)
      throw InputError(
          fmt::format("the row has {} cells, and the header {}; put quotes round a name or number that "
                      "holds a separator, or name every column",
                      row.plain_size(), width));
  }

  /// Rows of several lengths may be lists of neighbours, or hold names with spaces.
  void require_even_rows() {
    const std::size_t least = std::ranges::min(layout_.data, {}, &Row::plain_size).plain_size();
    const std::size_t after_ends = std::max(ends_.first, ends_.second) + 1;
    if (least > after_ends && separator_ != ' ') return;
    for (const Row& row : layout_.data)
      if (const std::string_view next = row[after_ends];
          separator_ == ' ' && !is_numeric(next) && builder_.find(next))
        reading_.fail_at(
            row.line,
            fmt::format("the node {} follows the two ends; put quotes round a name with a space, or give "
                        "{} to ignore the other cells",
                        shown(next),
                        setting("columns", fmt::format("{},{}", ends_.first + 1, ends_.second + 1))));
    for (const Row& row : layout_.data)
      if (row.plain_size() > least &&
          (builder_.find(row[least]) || !is_numeric(row[least]) || (least > 2 && !is_numeric(row[2]))))
        reading_.fail_at(
            row.line,
            fmt::format("the row has {} cells, and another has {}; put quotes round a name that "
                        "holds a separator, or give {} to ignore the other cells",
                        row.plain_size(), least,
                        setting("columns", fmt::format("{},{}", ends_.first + 1, ends_.second + 1))));
  }

  void add_counted_nodes() {
    const std::size_t named = builder_.nodes().size();
    if (named >= *layout_.node_count) return;
    require_size(static_cast<double>(*layout_.node_count), 0, reading_.options);
    for (std::uint64_t id = builder_.find("0") ? 0 : 1; builder_.nodes().size() < *layout_.node_count; ++id)
      builder_.node(std::to_string(id));
    reading_.remark(
        fmt::format("the first row counts {} nodes and the edges name {}, so the others are isolated",
                    *layout_.node_count, named));
  }

  Reading& reading_;
  const Layout& layout_;
  char separator_;
  Ends ends_;
  Builder builder_;
  std::vector<std::pair<std::size_t, std::string_view>> value_columns_;
  std::optional<std::size_t> type_column_;
  std::optional<std::size_t> flag_column_; ///< Says whether a link is directed, or one-way.
  std::optional<Ends> ports_;
  std::map<std::pair<Port, Port>, Component> cables_;
  bool whole_names_ = false;
  bool unnamed_numbers_ = false;
  bool respelled_ = false;
};

} // namespace

void read_edge_rows(Reading& reading, const Layout& layout, char separator) {
  EdgeListReader(reading, layout, separator).read();
}

} // namespace relpoly::reading
