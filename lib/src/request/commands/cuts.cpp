#include <relpoly/invariants.hpp>
#include <relpoly/lattice.hpp>

#include "request/commands/reports.hpp"

namespace relpoly::request {
namespace {

void add_weights(Report& report, const Structure& structure, const Request& request) {
  const auto* connection = std::get_if<Connection>(&structure);
  if (connection == nullptr || connection->network.directed || !connection->targets.empty() ||
      connection->fail != Failing::edges)
    throw InputError(
        "the cut-set weights are those of an undirected network with no terminals and no failing nodes; " +
        setting("list", "mincuts") + " and " + setting("list", "paths") + " serve every input");
  const List weights = list_of(cut_weights(connection->network, request.options));
  report.data.emplace_back("weights", weights);
  report.definitions.emplace_back("CutWeights", weights);
  if (!request.input_output && request.format != "csv") {
    report.blocks.emplace_back(Equation{{"B", "B"}, weights});
    return;
  }
  Table table{{{"v", "v"}, {"B_v", "B_v"}}, {}};
  for (const Value& weight : weights) table.rows.push_back({small(table.rows.size()), weight});
  if (request.input_output) {
    List rows;
    for (const auto& row : input_output_weights(connection->network, request.options)) {
      const std::string u = std::to_string(rows.size());
      table.columns.push_back({"A_" + u + ",v", "A_{" + u + ",v}"});
      for (std::size_t v = 0; v < row.size(); ++v) table.rows[v].emplace_back(row[v]);
      rows.emplace_back(list_of(row));
    }
    report.data.emplace_back("input_output", rows);
    report.definitions.emplace_back("InputOutput", std::move(rows));
  }
  report.blocks.emplace_back(std::move(table));
}

void store_list(Request& request, const Argument& given) {
  const bool paths = one_of(given.name, given.text, {"mincuts", "paths"}) == 1;
  request.list = paths ? System::Kind::minpaths : System::Kind::mincuts;
}

void check_cuts(Request& request) {
  if (request.list && request.input_output)
    throw InputError(setting("input-output") + " goes with the weights, and not with " + setting("list"));
}

Outcome run_cuts(const Subject& subject, const Request& request) {
  Outcome outcome;
  const bool paths = request.list == System::Kind::minpaths;
  if (request.list) // with these keys, the JSON is a system file
    add_sets(outcome.report, subject, request, paths ? "minpaths" : "mincuts",
             paths ? "minimal path" : "minimal cutset",
             minimal_sets(with_source(subject), *request.list, request.options));
  else
    add_weights(outcome.report, subject.structure, request);
  return outcome;
}

} // namespace

extern const Command cuts_command{
    .name = "cuts",
    .summary = "The cut-set weight distribution, or a list of minimal cutsets or paths",
    .examples = {"relpoly cuts --graph bridge -s 1 -t 4 --list paths", "relpoly cuts --graph petersen"},
    .streams = true,
    .flags = {{"--list", "mincuts|paths", "List the minimal cutsets or paths, in place of the weights",
               store_list, Names{"mincuts", "paths"}},
              {"--input-output", "", "Also A_{u,v}: the sets of u nodes whose cut-set has v edges",
               store<&Request::input_output>}},
    .check = check_cuts,
    .run = run_cuts};

} // namespace relpoly::request
