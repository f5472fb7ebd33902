// Excel's workbooks (ECMA-376, SpreadsheetML): a zip archive of XML. A cell has its value, or the place of
// its text in a shared list. No formula is evaluated, and the value that was saved with it counts.
#include "algebra/decimal.hpp"
#include "io/read/number.hpp"
#include "io/read/packed/archive.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "io/read/xml_tree.hpp"
#include "model/unicode.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <locale>
#include <map>
#include <sstream>

namespace relpoly::reading {
namespace {

constexpr std::uint64_t most_sheet_rows = 1'048'576;
constexpr std::uint64_t most_sheet_columns = 16'384;

/// Of a string with runs of formatting, without the phonetic guides.
std::string rich_text(Element string) {
  std::string text = child_named(string, "t").text().get();
  for (const Element run : children_named(string, "r")) text += child_named(run, "t").text().get();
  return text;
}

std::string quoted_for_table(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, is_blank(c) ? ' ' : c);
  return text.empty() ? "" : cell + '"';
}

/// Excel saves 0.99 as 0.98999999999999999. The shortest decimal for that double is what was typed.
std::string typed_number(std::string_view saved) {
  if (saved.size() < 16 || whole_number(saved)) return std::string(saved);
  std::istringstream stream{std::string(saved)};
  stream.imbue(std::locale::classic());
  double value = 0;
  return stream >> value ? fmt::format("{}", value) : std::string(saved);
}

/// From 1, of "AB12"; 0 where the cell does not say.
std::uint64_t column_of(std::string_view reference) {
  std::uint64_t column = 0;
  for (const char c : reference.substr(0, 4))
    if (c >= 'A' && c <= 'Z') column = 26 * column + static_cast<std::uint64_t>(c - 'A' + 1);
  return column;
}

struct Sheet {
  std::string name;
  std::string text;
  bool has_hidden_rows = false;
};

class Workbook {
public:
  Workbook(const Archive& archive, Reading& reading) : archive_(archive), reading_(reading) {}

  /// Those that are not empty; or only the one that the user names.
  std::vector<Sheet> sheets() {
    std::map<std::string, std::string, std::less<>> paths;
    with_part("xl/_rels/workbook.xml.rels", [&](Element root) {
      for (const Element link : children_named(root, "Relationship")) {
        const std::string target = link.attribute("Target").value();
        const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
        const std::string_view type = link.attribute("Type").value();
        if (type.ends_with("/sharedStrings")) with_part(path, [&](Element list) { read_strings(list); });
        if (type.ends_with("/styles")) with_part(path, [&](Element styles) { read_styles(styles); });
        if (type.ends_with("/worksheet")) paths[link.attribute("Id").value()] = path;
      }
    });
    std::vector<Sheet> found;
    with_part("xl/workbook.xml", [&](Element root) {
      for (const Element listed : children_named(child_named(root, "sheets"), "sheet")) {
        Sheet sheet{listed.attribute("name").value()};
        const auto path = paths.find(std::string_view(listed.find_attribute(is_link).value()));
        if (path == paths.end() || (!reading_.how.part.empty() && !same_name(sheet.name, reading_.how.part)))
          continue;
        with_part(path->second, [&](Element cells) { read_rows(cells, sheet); });
        paths.erase(path);
        if (!trimmed(sheet.text).empty()) found.push_back(std::move(sheet));
      }
    });
    return found;
  }

private:
  static bool is_link(pugi::xml_attribute attribute) {
    return std::string_view(attribute.name()).ends_with(":id");
  }

  template <class Use>
  void with_part(const std::string& path, const Use& use) {
    const Archive::Member* member = archive_.find(path);
    if (member == nullptr) throw InputError(fmt::format("the workbook lacks its part {}", shown(path)));
    const std::string text = archive_.content(*member);
    Reading part(reading_.name, reading_.how, reading_.options);
    part.text = text;
    pugi::xml_document document;
    parse_xml(part, document, pugi::parse_default | pugi::parse_ws_pcdata_single);
    use(document.document_element());
  }

  void read_strings(Element list) {
    for (const Element string : children_named(list, "si"))
      strings_.push_back(quoted_for_table(rich_text(string)));
  }

  void read_styles(Element styles) {
    std::map<unsigned, unsigned> factors{{9, 100}, {10, 100}}; // the built-in 0% and 0.00%
    for (const Element format : children_named(child_named(styles, "numFmts"), "numFmt")) {
      const std::string_view code = format.attribute("formatCode").value();
      const std::string_view before = code.substr(0, code.find('%'));
      // A sign in quotes is only shown, and does not multiply.
      const bool literal = before.ends_with('\\') || std::ranges::count(before, '"') % 2 == 1;
      factors[format.attribute("numFmtId").as_uint()] = before == code ? 0 : literal ? 1 : 100;
    }
    for (const Element style : children_named(child_named(styles, "cellXfs"), "xf"))
      percent_factors_.push_back(factors[style.attribute("numFmtId").as_uint()]);
  }

  std::string cell_text(Element cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const std::string_view value = text_of(child_named(cell, "v"));
    if (type == "inlineStr") return quoted_for_table(rich_text(child_named(cell, "is")));
    if (value.empty()) return type != "str" && !child_named(cell, "f").empty() ? "\"#UNCALCULATED!\"" : "";
    if (type == "b") return value == "0" ? "false" : "true";
    if (type == "s") {
      const std::uint64_t place = whole_number(value).value_or(strings_.size());
      if (place >= strings_.size()) throw InputError("a cell refers to a text that the workbook lacks");
      return strings_[place];
    }
    if (type != "n" || !is_numeric(value)) return quoted_for_table(value);
    const std::size_t style = cell.attribute("s").as_uint();
    const unsigned factor = style < percent_factors_.size() ? percent_factors_[style] : 0;
    return factor == 0 ? typed_number(value)
                       : exact_decimal(parse_number(typed_number(value)) * factor) + "%";
  }

  void read_rows(Element root, Sheet& sheet) {
    std::uint64_t line = 1;
    std::size_t checked = 0;
    for (const Element row : children_named(child_named(root, "sheetData"), "row")) {
      const std::uint64_t number = whole_number(row.attribute("r").value()).value_or(line);
      if (number < line || number > most_sheet_rows) throw InputError("the rows of a sheet are out of order");
      sheet.text.append(number - line, '\n');
      sheet.has_hidden_rows = sheet.has_hidden_rows || row.attribute("hidden").as_bool();
      std::uint64_t written = 1;
      std::uint64_t column = 0;
      for (const Element cell : children_named(row, "c")) {
        const std::uint64_t stated = column_of(cell.attribute("r").value());
        if ((stated != 0 && stated <= column) || stated > most_sheet_columns)
          throw InputError("the cells of a row are out of order");
        column = stated == 0 ? column + 1 : stated;
        const std::string text = cell_text(cell);
        if (text.empty()) continue;
        sheet.text.append(column - std::exchange(written, column), '\t').append(text);
        // Shared texts can make a small file stand for a vast table.
        if (sheet.text.size() >= checked + 65536)
          require_unpacked(total_ + (checked = sheet.text.size()), reading_);
      }
      sheet.text += '\n';
      line = number + 1;
      reading_.tick();
    }
    total_ += sheet.text.size();
  }

  const Archive& archive_;
  Reading& reading_;
  std::vector<std::string> strings_;
  std::vector<unsigned> percent_factors_; ///< For each style; 0 where it shows no per cent sign.
  std::size_t total_ = 0;                 ///< The bytes of the sheets that are finished.
};

bool names_ends(const Sheet& sheet, const Reading& reading) {
  Reading scratch(reading.name, reading.how, reading.options);
  Cells cells(sheet.text, '\t');
  cells.split(scratch, most_titles);
  return std::ranges::any_of(cells.rows(),
                             [](const Row& row) { return named_ends(row, false) || sided_ends(row); });
}

} // namespace

bool is_workbook(const Archive& archive) { return archive.find("xl/workbook.xml") != nullptr; }

std::string sheet_text(const Archive& workbook, Reading& reading) {
  std::vector<Sheet> sheets = Workbook(workbook, reading).sheets();
  if (sheets.empty())
    throw InputError(reading.how.part.empty()
                         ? "the workbook is empty"
                         : fmt::format("no sheet with cells is called {}", shown(reading.how.part)));
  if (sheets.size() > 1) {
    std::string names;
    for (const Sheet& sheet : sheets) names += (names.empty() ? "" : ", ") + shown(sheet.name);
    std::erase_if(sheets, [&](const Sheet& sheet) { return !names_ends(sheet, reading); });
    if (sheets.size() != 1)
      throw InputError(
          fmt::format("it has the sheets {}; name the one with the edges by {}", names, setting("part")));
    reading.remark(
        fmt::format("of the sheets {}, only {} is read; a node or a probability on another is not used",
                    names, shown(sheets[0].name)));
  }
  if (sheets[0].has_hidden_rows) reading.remark("hidden rows are read like the others");
  return std::move(sheets[0].text);
}

} // namespace relpoly::reading
