// MATPOWER's case files (`help caseformat`): MATLAB functions that return the tables `bus` and `branch`, as
// fields of one struct or, in version 1, on their own. As in MATPOWER's ext2int, the network has the buses
// that are not isolated, and the branches in service between them.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/matlab.hpp"
#include "io/read/number.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace relpoly::reading {
namespace {

using matlab::take_name;

constexpr std::size_t bus_type_column = 1;
constexpr std::size_t branch_status_column = 10;
constexpr std::size_t dc_line_status_column = 2;
constexpr std::uint64_t isolated_bus = 4;

/// The text of each table that the program spells out, by its name.
using CaseTables = std::map<std::string_view, std::string_view>;

/// Collects the tables, and throws at any statement that might change the buses or the branches.
class CaseProgram {
public:
  explicit CaseProgram(Reading& reading) : reading_(reading) {}

  CaseTables tables() {
    for (std::string_view rest = reading_.text;
         const auto statement = matlab::take_statement(reading_, rest);)
      take(*statement);
    return tables_;
  }

private:
  void take(const matlab::Statement& statement) {
    std::string_view rest = statement.target.empty() ? statement.value : statement.target;
    const std::string_view word = take_name(rest);
    if (word == "function" && !std::exchange(in_function_, true) && !has_begun()) {
      result_ = statement.target.empty() ? "mpc" : rest;
      if (result_.starts_with('[') && result_.ends_with(']'))
        result_ = trimmed(result_.substr(1, result_.size() - 2));
      if (result_.find_first_of(", ") != std::string_view::npos) result_ = "";
      return;
    }
    const bool steers =
        is_listed(" if elseif else for parfor while do switch case otherwise try catch return "
                  "function unwind_protect ",
                  word);
    conditional_ = conditional_ || steers;
    if (has_begun() && may_run_text(statement.value)) refuse_change();
    if (statement.target.empty()) {
      // Any other bare name may be a script, which shares the variables.
      if (has_begun() && !steers && word != result_ &&
          !is_listed(" end endif endfor endwhile endfunction define_constants disp fprintf warning ", word))
        refuse_change();
    } else if (const std::string_view field = field_of(statement.target); !field.empty()) {
      if ((field == "bus" || field == "branch") && (conditional_ || tables_.contains(field))) refuse_change();
      tables_[field] = statement.value;
    } else if (has_begun() && touches_network(statement.target)) {
      refuse_change();
    }
  }

  bool has_begun() const { return tables_.contains("bus") || tables_.contains("branch"); }

  static bool may_run_text(std::string_view value) {
    const std::string_view name = take_name(value);
    return is_listed(" eval evalc evalin feval assignin ", name);
  }

  /// The table that is assigned as a whole, if any.
  std::string_view field_of(std::string_view target) const {
    if (!result_.empty()) {
      if (take_name(target) != result_ || !target.starts_with('.')) return "";
      target.remove_prefix(1);
    }
    const std::string_view field = take_name(target);
    return target.empty() ? field : "";
  }

  /// Whether the target names either table, or the whole struct, outside an index.
  bool touches_network(std::string_view target) const {
    for (int depth = 0; !target.empty();) {
      std::string_view name = take_name(target);
      if (name.empty()) {
        depth += target[0] == '(' ? 1 : target[0] == ')' ? -1 : 0;
        target.remove_prefix(1);
      } else if (depth == 0 && (result_.empty() || name == result_)) {
        if (!result_.empty()) {
          if (!target.starts_with('.')) return true;
          target = trimmed(target.substr(1));
          name = take_name(target);
        }
        if (name.empty() || name == "bus" || name == "branch") return true;
      }
    }
    return false;
  }

  [[noreturn]] static void refuse_change() {
    throw InputError(
        "this statement may change the buses or the branches, and relpoly runs no program; write "
        "the case out with savecase, or delete the statement if the connections stay the same");
  }

  Reading& reading_;
  std::string_view result_ = "mpc"; ///< The name of the struct; empty in version 1.
  bool in_function_ = false;
  bool conditional_ = false; ///< Whether a statement from here on may be skipped or repeated.
  CaseTables tables_;
};

std::uint64_t whole_cell(const matlab::Row& row, std::size_t column, std::string_view what) {
  if (column >= row.size())
    throw InputError(fmt::format("the row has no {}, which is in column {}", what, column + 1));
  if (const auto number = whole_number(row[column]); number && row[column].size() < 16) return *number;
  const Rational value = parse_number(row[column]);
  if (value.get_den() != 1 || !value.get_num().fits_ulong_p())
    throw InputError(fmt::format("the {} {} is not a whole number", what, shown(row[column])));
  return value.get_num().get_ui();
}

bool in_service(const matlab::Row& row, std::size_t column) {
  const std::uint64_t status = whole_cell(row, column, "status");
  if (status > 1) throw InputError(fmt::format("the status is {}, and must be 0 or 1", status));
  return status == 1;
}

class CaseNetwork {
public:
  CaseNetwork(Reading& reading, CaseTables tables)
      : reading_(reading), tables_(std::move(tables)), builder_(reading) {}

  void read() {
    for (const std::string_view name : {"bus", "branch"})
      if (!tables_.contains(name)) reading_.fail_at(0, fmt::format("it has no table mpc.{} = […]", name));
    each_row("bus", [&](const matlab::Row& row) { add_bus(row); });
    each_row("branch", [&](const matlab::Row& row) { add_branch(row); });
    if (tables_.contains("bus_name") && tables_["bus_name"].starts_with('{')) label_buses();
    if (stranded_ > 0)
      reading_.remark(
          fmt::format("branches that end at an isolated bus (type 4) are left out: {}", stranded_));
    std::size_t dc_lines = 0;
    if (tables_.contains("dcline"))
      each_row("dcline", [&](const matlab::Row& row) { dc_lines += in_service(row, dc_line_status_column); });
    if (dc_lines > 0)
      reading_.remark(fmt::format("DC lines are no branches, and are left out: {}", dc_lines));
    builder_.finish();
  }

private:
  void each_row(std::string_view name, const std::function<void(const matlab::Row&)>& visit) {
    const std::string_view table = tables_[name];
    reading_.seek(static_cast<std::size_t>(table.data() - reading_.text.data()));
    matlab::each_row(reading_, table, visit);
  }

  void add_bus(const matlab::Row& row) {
    const std::string id = std::to_string(whole_cell(row, 0, "bus number"));
    const std::uint64_t type = whole_cell(row, bus_type_column, "bus type");
    if (type < 1 || type > isolated_bus)
      throw InputError(fmt::format("the bus type is {}, and must be 1 to 4", type));
    if (isolated_.contains(id) || builder_.find(id))
      throw InputError(fmt::format("a second bus has the number {}", id));
    if (type == isolated_bus) isolated_.insert(id);
    buses_.push_back(type == isolated_bus ? std::nullopt : std::optional(builder_.node(id)));
  }

  std::optional<Node> branch_end(const matlab::Row& row, std::size_t column) const {
    const std::string id = std::to_string(whole_cell(row, column, "bus number"));
    return isolated_.contains(id) ? std::nullopt : std::optional(builder_.declared(id));
  }

  void add_branch(const matlab::Row& row) {
    if (!in_service(row, branch_status_column)) return;
    const auto from = branch_end(row, 0);
    const auto to = branch_end(row, 1);
    if (!from || !to) {
      ++stranded_;
      return;
    }
    const Component edge = builder_.add_edge(*from, *to);
    if (builder_.probabilities().wanted())
      for (std::size_t i = 2; i < row.size(); ++i)
        builder_.probabilities().set(edge, std::to_string(i + 1), row[i]);
  }

  void label_buses() {
    matlab::Row names;
    each_row("bus_name", [&](const matlab::Row& row) { names.insert(names.end(), row.begin(), row.end()); });
    if (names.size() != buses_.size()) return;
    for (std::size_t i = 0; i < names.size(); ++i)
      if (const auto bus = buses_[i]; bus && names[i].size() > 2 && names[i][0] == names[i].back())
        builder_.set_label(*bus, trimmed(names[i].substr(1, names[i].size() - 2)));
  }

  Reading& reading_;
  CaseTables tables_;
  Builder builder_;
  std::vector<std::optional<Node>> buses_; ///< By row
  std::set<std::string> isolated_;
  std::size_t stranded_ = 0;
};

} // namespace

bool is_matpower(std::string_view text) {
  std::string_view first = first_line(text, "%#");
  if (first.empty() || !is_letter(first[0])) return false;
  if (take_name(first) == "function" && first.find('=') != std::string_view::npos) return true;
  for (std::size_t at = 0; (at = text.find("\nmpc.b", at + 1)) != std::string_view::npos;) {
    std::string_view line = text.substr(at + 5, 100);
    if (take_name(line) == "branch" && line.starts_with('=')) return true;
  }
  return false;
}

void read_matpower(Reading& reading) {
  CaseTables tables = CaseProgram(reading).tables();
  reading.line = 0;
  CaseNetwork(reading, std::move(tables)).read();
}

} // namespace relpoly::reading
