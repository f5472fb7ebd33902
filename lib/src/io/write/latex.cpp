// A whole LaTeX document that needs only the standard packages. Lines are broken here, not by TeX, whose
// memory cannot hold a formula of a million digits.
#include "io/write/escape.hpp"
#include "io/write/formula.hpp"
#include "io/write/latex_math.hpp"
#include "io/write/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace relpoly {
namespace {

constexpr std::string_view latex_preamble = R"(\documentclass[fleqn]{article}
\usepackage[T1]{fontenc}
\usepackage[margin=1in]{geometry}
\usepackage{amsmath,array,longtable}
\renewcommand{\arraystretch}{1.2}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\begin{document}
\raggedright
)";

// In points.
constexpr double page_width = 450;
constexpr double column_gap = 12;
constexpr double narrowest_broken_column = 170;
constexpr double indents = 50;

double text_width(std::string_view text) { return 6.0 * static_cast<double>(text.size()); }

double label_width(const Label& label) {
  return label.latex.empty() ? text_width(label.text) : math_width(label.latex);
}

std::string latex_block(const Paragraph& paragraph) { return escape_latex(paragraph.text) + '\n'; }

std::string latex_block(const Equation& equation) {
  const Label& label = equation.left;
  const std::string left = label.latex.empty() ? "\\text{" + escape_latex(label.text) + '}' : label.latex;
  if (std::holds_alternative<std::monostate>(equation.right)) return "\\[ " + left + " \\]\n";
  if (!is_math(equation.right)) return '$' + left + " =$ " + escape_latex(plain_text(equation.right)) + '\n';
  const std::vector<std::string> lines = math_lines(
      equation.right, std::max(narrowest_broken_column, page_width - indents - label_width(label)));
  constexpr std::size_t lines_in_memory = 200;
  std::string out = "\\begin{align*}\n" + left + " &= " + lines[0];
  for (std::size_t i = 1; i < lines.size(); ++i) {
    out += i % lines_in_memory != 0 ? " \\\\\n" : "\n\\end{align*}\n\\begin{align*}\n\\phantom{" + left + '}';
    out += "  &\\quad " + lines[i];
  }
  return out + "\n\\end{align*}\n";
}

struct LatexColumn {
  std::size_t index = 0;
  double natural = 0; ///< The width that it would like.
  double width = 0;
  bool polynomials = false;
};

LatexColumn measured_column(const Table& table, std::size_t index) {
  LatexColumn column{index, label_width(table.columns[index])};
  for (const List& row : table.rows) {
    if (index >= row.size()) continue;
    const bool math = is_math(row[index]);
    column.polynomials = column.polynomials || std::holds_alternative<Univariate>(row[index]) ||
                         std::holds_alternative<NamedMultivariate>(row[index]);
    column.natural = std::max(column.natural, math ? math_width(joined(math_lines(row[index], 1e9), " ")) + 1
                                                   : text_width(escape_latex(plain_text(row[index]))));
  }
  column.width = std::min(column.natural, narrowest_broken_column);
  return column;
}

/// Columns that no page holds side by side go in several tables, each of which repeats the first column.
std::vector<std::vector<LatexColumn>> column_groups(const Table& table) {
  std::vector<std::vector<LatexColumn>> groups(1);
  const auto spare = [](const std::vector<LatexColumn>& group) {
    double room = page_width;
    for (const LatexColumn& column : group) room -= column.width + column_gap;
    return room;
  };
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const LatexColumn column = measured_column(table, i);
    if (column.width + column_gap > spare(groups.back())) {
      // What stands between two columns of polynomials describes the second, and goes with it.
      std::vector<LatexColumn>& full = groups.back();
      const auto last =
          std::find_if(full.rbegin(), full.rend(), [](const LatexColumn& c) { return c.polynomials; });
      const auto moved = last == full.rend() ? full.end() : last.base();
      std::vector<LatexColumn> next{full.front()};
      next.insert(next.end(), moved, full.end());
      full.erase(moved, full.end());
      groups.push_back(std::move(next));
    }
    groups.back().push_back(column);
  }
  for (auto& group : groups) {
    auto wanting = std::ranges::count_if(group, [](const LatexColumn& c) { return c.natural > c.width; });
    for (LatexColumn& column : group)
      if (column.natural > column.width)
        column.width = std::min(column.natural, column.width + spare(group) / static_cast<double>(wanting--));
  }
  return groups;
}

/// A long formula runs on in further rows, so that a page can break inside it.
std::string latex_row(const List& row, const std::vector<LatexColumn>& columns) {
  const auto filled = [&](const LatexColumn& c) {
    return c.index < row.size() && !std::holds_alternative<std::monostate>(row[c.index]);
  };
  if (columns.size() > 1 && std::none_of(columns.begin() + 1, columns.end(), filled)) return {};
  std::vector<std::vector<std::string>> lines;
  for (std::size_t c = 0; c < columns.size() && columns[c].index < row.size(); ++c) {
    const Value& value = row[columns[c].index];
    std::vector<std::string> cell =
        is_math(value) ? math_lines(value, columns[c].width) : std::vector{escape_latex(plain_text(value))};
    lines.resize(std::max(lines.size(), cell.size()), std::vector<std::string>(columns.size()));
    for (std::size_t i = 0; i < cell.size(); ++i)
      lines[i][c] = is_math(value) && !cell[i].empty() ? (i > 0 ? "${}" : "$") + cell[i] + '$' : cell[i];
  }
  std::string out;
  for (const auto& line : lines) out += joined(line, " & ") + " \\\\\n";
  return out;
}

std::string latex_block(const Table& table) {
  std::string out;
  if (table.columns.empty()) return out;
  for (const auto& columns : column_groups(table)) {
    std::string alignment;
    std::vector<std::string> headings;
    for (const LatexColumn& column : columns) {
      const Label& label = table.columns[column.index];
      headings.push_back(label.latex.empty() ? escape_latex(label.text) : '$' + label.latex + '$');
      if (column.natural > column.width)
        alignment += fmt::format(">{{\\raggedright\\arraybackslash}}p{{{:.0f}pt}}", std::ceil(column.width));
      else
        alignment += aligns_right(table, column.index) ? 'r' : 'l';
    }
    // The header is a plain row, since one that repeats is aligned only on a second run of LaTeX.
    out += "\\begin{longtable}{" + alignment + "}\n\\hline\n" + joined(headings, " & ") + " \\\\\n\\hline\n";
    for (const List& row : table.rows) out += latex_row(row, columns);
    out += "\\hline\n\\end{longtable}\n";
  }
  return out;
}

class LatexWriter : public Writer {
public:
  std::string write(const Report& report, const Heading& heading) override {
    std::string out(std::exchange(started_, true) ? "" : latex_preamble);
    if (heading.shown) out += "\n\\subsection*{" + escape_latex(heading.name) + "}\n";
    for (const Block& block : report.blocks)
      out += '\n' + std::visit([](const auto& part) { return latex_block(part); }, block);
    return out;
  }

  std::string close() override { return started_ ? "\n\\end{document}\n" : ""; }

private:
  bool started_ = false;
};

} // namespace

std::unique_ptr<Writer> latex_writer() { return std::make_unique<LatexWriter>(); }

} // namespace relpoly
