#include "screen.hpp"

#include "io/write/escape.hpp"
#include "io/write/formula.hpp"
#include "io/write/wrap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <span>

namespace relpoly::cli {
namespace {

using Lines = std::vector<std::string>;

constexpr std::size_t screen_lines = 34;
constexpr std::size_t narrowest_cut_column = 12;
constexpr std::size_t column_gap = 2;

std::string shown(const Value& value) { return escape_terminal(plain_text(value)); }

/// A block as text. Of a long table it has only the rows that a screen can show, and the last.
struct TextBlock {
  explicit TextBlock(const Block& block) : table(std::get_if<Table>(&block)) {
    if (const auto* equation = std::get_if<Equation>(&block)) {
      const bool alone = std::holds_alternative<std::monostate>(equation->right);
      text = escape_terminal(equation->left.text) + (alone ? "" : " = " + shown(equation->right));
    } else if (table == nullptr) {
      text = escape_terminal(std::get<Paragraph>(block).text);
      is_prose = true;
    }
    for (std::size_t i = 0; table != nullptr && i < table->rows.size(); ++i) {
      if (i >= screen_lines && i + 1 < table->rows.size()) continue;
      std::ranges::transform(table->rows[i], std::back_inserter(rows.emplace_back()), shown);
    }
  }

  const Table* table;
  std::string text;
  bool is_prose = false;
  std::vector<Lines> rows;
};

/// The blocks of a report, with at most so many lines to a formula or a cell, and rows to a table.
class Fitting {
public:
  Fitting(std::span<const TextBlock> blocks, std::size_t columns, std::size_t lines, std::size_t rows)
      : columns_(columns), lines_(lines), rows_(rows) {
    constexpr std::size_t fewest_lines_of_prose = 6;
    for (const TextBlock& block : blocks) {
      if (block.table != nullptr) {
        add_table(block);
      } else if (block.is_prose) {
        for (std::string& line : fit(block.text, columns, std::max(lines, fewest_lines_of_prose)))
          add_line(std::move(line));
      } else {
        const std::size_t indent = display_width(block.text.substr(0, 4 * columns)) > columns ? 2 : 0;
        for (std::size_t i = 0; const std::string& line : fit(block.text, columns - indent, lines))
          add_line(std::string(i++ > 0 ? indent : 0, ' ') + line);
      }
    }
  }

  Report report;
  std::size_t height = 0;
  bool is_whole = true;

private:
  Lines fit(const std::string& text, std::size_t width, std::size_t most) {
    if (text.size() <= width) return {text};
    Lines lines = wrapped(text, width, most);
    if (lines.size() <= most) return lines;
    is_whole = false;
    return shortened(text, width, most);
  }

  void add_line(std::string line) {
    report.blocks.emplace_back(Paragraph{std::move(line)});
    ++height;
  }

  /// The widest columns give way. Those for which even that makes no room have none.
  std::vector<std::size_t> widths_of(const TextBlock& block) const {
    std::vector<std::size_t> widths;
    widths.reserve(block.table->columns.size());
    for (const Label& label : block.table->columns)
      widths.push_back(display_width(escape_terminal(label.text)));
    for (const Lines& row : block.rows) {
      widths.resize(std::max(widths.size(), row.size()));
      for (std::size_t i = 0; i < row.size(); ++i)
        widths[i] = std::max(widths[i], row[i].size() > 4 * columns_ ? columns_ : display_width(row[i]));
    }
    const auto total = [&](std::size_t most) {
      std::size_t sum = 0;
      for (const std::size_t width : widths) sum += std::min(width, most) + column_gap;
      return sum;
    };
    while (widths.size() > 1 && total(narrowest_cut_column) > columns_ + column_gap) widths.pop_back();
    std::size_t most = columns_;
    while (most > narrowest_cut_column && total(most) > columns_ + column_gap) --most;
    for (std::size_t& width : widths) width = std::min(width, most);
    return widths;
  }

  void add_table(const TextBlock& block) {
    const Table& whole = *block.table;
    const std::vector<std::size_t> widths = widths_of(block);
    Table table;
    for (std::size_t i = 0; i < std::min(widths.size(), whole.columns.size()); ++i)
      table.columns.push_back({fit(escape_terminal(whole.columns[i].text), widths[i], 1).front()});
    const std::size_t left_out = whole.rows.size() > rows_ + 1 ? whole.rows.size() - rows_ : 0;
    for (std::size_t r = 0; r < block.rows.size(); ++r) {
      const bool is_last = r + 1 == block.rows.size();
      if (left_out > 0 && is_last)
        table.rows.push_back({widths.front() < 3 ? Value(Decimal{":"}) : Value(Decimal{"..."})});
      if (left_out > 0 && !is_last && r + 1 >= rows_) continue;
      const std::size_t top = table.rows.size();
      table.rows.emplace_back(widths.size());
      for (std::size_t i = 0; i < std::min(widths.size(), block.rows[r].size()); ++i) {
        const Lines lines = fit(block.rows[r][i], widths[i], lines_);
        table.rows.resize(std::max(table.rows.size(), top + lines.size()), List(widths.size()));
        for (std::size_t k = 0; k < lines.size(); ++k) table.rows[top + k][i] = lines[k];
        // A number that is whole keeps its alignment.
        if (lines.front() == block.rows[r][i])
          table.rows[top][i] = (is_last ? whole.rows.back() : whole.rows[r])[i];
      }
    }
    height += table.rows.size() + 2;
    report.blocks.emplace_back(std::move(table));
    const std::size_t lost_columns = whole.columns.size() - std::min(widths.size(), whole.columns.size());
    if (left_out > 0) add_line(fmt::format("({} rows are left out)", left_out));
    if (lost_columns > 0) add_line(fmt::format("({} columns are left out)", lost_columns));
    is_whole = is_whole && left_out + lost_columns == 0;
  }

  std::size_t columns_;
  std::size_t lines_;
  std::size_t rows_;
};

class ScreenWriter final : public Writer {
public:
  explicit ScreenWriter(std::size_t columns) : columns_(columns) {}

  std::string write(const Report& report, const Heading& heading) override {
    const bool too_many = report.blocks.size() > screen_lines;
    std::vector<TextBlock> blocks;
    for (std::size_t i = 0; i < report.blocks.size(); ++i)
      if (!too_many || i + 4 < screen_lines || i + 2 >= report.blocks.size())
        blocks.emplace_back(report.blocks[i]);
    if (too_many) blocks.emplace(blocks.end() - 2, Paragraph{"..."});

    // Formulas and cells give way first, and then rows.
    constexpr std::size_t fewest_rows = 3;
    std::size_t lines = screen_lines;
    std::size_t rows = screen_lines - 1;
    Fitting fitting(blocks, columns_, lines, rows);
    while (fitting.height > screen_lines && rows > fewest_rows) {
      if (lines > 1)
        lines = 2 * lines / 3;
      else
        --rows;
      fitting = Fitting(blocks, columns_, lines, rows);
    }
    is_whole_ = is_whole_ && fitting.is_whole && !too_many;
    // A single line follows the name of its input only where both fit.
    const std::string name = escape_terminal(heading.name);
    if (heading.shown && fitting.height == 1 &&
        display_width(name + ": " + std::get<Paragraph>(fitting.report.blocks.front()).text) > columns_)
      fitting.report.blocks.emplace_back(Paragraph{});
    return text_->write(fitting.report, heading);
  }

  std::string close() override {
    if (is_whole_) return {};
    return '\n' +
           joined(wrapped("Shortened to fit. For all of it, use --format text, -o FILE or a pipe.", columns_),
                  "\n") +
           '\n';
  }

private:
  std::unique_ptr<Writer> text_ = text_writer();
  std::size_t columns_;
  bool is_whole_ = true;
};

} // namespace

std::unique_ptr<Writer> screen_writer(std::size_t columns) {
  constexpr std::size_t narrowest = 20;
  return std::make_unique<ScreenWriter>(std::max(columns, narrowest));
}

} // namespace relpoly::cli
