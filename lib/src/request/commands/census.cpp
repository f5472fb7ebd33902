#include "algebra/decimal.hpp"
#include "io/write/nauty.hpp"
#include "request/commands/reports.hpp"

namespace relpoly::request {
namespace {

std::string census_verdict(const CensusClass& found) {
  std::string leaders = joined(found.best_near_1, " ");
  if (!found.upset) return leaders;
  return fmt::format("none: best near p = 0 is {}; best near p = 1 is {}, beaten at p = {} by {}",
                     joined(found.best_near_0, " "), leaders, exact_decimal(found.upset->p),
                     found.upset->rival);
}

Outcome run_census(const Subject& subject, const Request& request) {
  const auto* connection = std::get_if<Connection>(&subject.structure);
  if (connection == nullptr || connection->network.directed)
    throw InputError("census takes undirected networks; " + setting("undirected") +
                     " ignores the directions");
  const Network& network = connection->network;
  Options options = request.options;
  options.note = nullptr; // that one of many is disconnected is no news
  Polynomial rel = reliability(subject.structure, options);
  return {.entry = Entry{subject.held ? subject.name : nauty_line(network), std::move(rel),
                         network.nodes.size(), network.edges.size(), component_count(subject.structure)}};
}

void gather_census(Tally& tally, Entry entry) {
  tally.census.add(entry.nodes, entry.edges, entry.components, entry.rel, std::move(entry.name));
}

std::optional<Outcome> finish_census(const Tally& tally, const Request& request) {
  List classes;
  Table table{{{"nodes"}, {"edges"}, {"graphs"}, {"uniformly most reliable"}}, {}};
  for (const CensusClass& found : tally.census.classes(request.options)) {
    const List sizes{small(found.nodes), small(found.edges), small(found.graphs)};
    Record record{{"nodes", sizes[0]},
                  {"edges", sizes[1]},
                  {"graphs", sizes[2]},
                  {"best", found.upset ? List{} : list_of(found.best_near_1)}};
    if (const auto& upset = found.upset)
      record.insert(record.end(),
                    {{"best_near_0", list_of(found.best_near_0)},
                     {"best_near_1", list_of(found.best_near_1)},
                     {"beaten", Record{{"p", upset->p}, {"by", upset->rival}, {"margin", upset->margin}}}});
    classes.emplace_back(std::move(record));
    table.rows.emplace_back(sizes).emplace_back(census_verdict(found));
  }
  if (classes.empty()) return std::nullopt; // the cause has been reported
  return Outcome{{{{"classes", std::move(classes)}}, {std::move(table)}}};
}

} // namespace

extern const Command census_command{
    .name = "census",
    .summary = "The uniformly most reliable members of a stream of graphs",
    .examples = {"nauty-geng -c 8 12 | relpoly census -", "nauty-geng -c 6 | relpoly census - --format csv"},
    .streams = true,
    .run = run_census,
    .gather = gather_census,
    .finish = finish_census};

} // namespace relpoly::request
