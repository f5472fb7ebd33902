#include <relpoly/draw.hpp>

#include "api/planned.hpp"
#include "io/write/formula.hpp"
#include "model/structure.hpp"
#include "model/subnetwork.hpp"
#include "query/enclosure.hpp"
#include "request/commands/intervals.hpp"
#include "runtime/control.hpp"
#include "solve/solve.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <ctime>

namespace relpoly::request {
namespace {

/// Each fact is a JSON key and a row of the table.
class Facts {
public:
  void add(const std::string& key, Value value, const std::string& shown = {}) {
    std::string name = key;
    std::ranges::replace(name, '_', ' ');
    rows_.push_back({name, shown.empty() ? plain_text(value) : shown});
    data_.emplace_back(key, std::move(value));
  }
  void estimate(const std::string& key, double amount, const std::string& name, const std::string& shown) {
    add(key, amount, "about " + shown);
    rows_.back().front() = name;
  }
  void count(const std::string& key, std::size_t number) { add(key, small(number)); }

  Report report(bool headed) const {
    return {data_, {Table{{{headed ? "fact" : ""}, {headed ? "value" : ""}}, rows_}}};
  }

private:
  Record data_;
  std::vector<List> rows_;
};

std::size_t count_pieces(const Network& network) {
  boost::disjoint_sets_with_storage<> sets(network.nodes.size());
  std::size_t pieces = network.nodes.size();
  for (const Edge& edge : network.edges) {
    const auto from = sets.find_set(std::size_t{edge.from});
    const auto to = sets.find_set(std::size_t{edge.to});
    if (from == to) continue;
    sets.link(from, to);
    --pieces;
  }
  return pieces;
}

void describe(Facts& facts, const Connection& connection, bool has_source) {
  const Network& network = connection.network;
  facts.count("nodes", network.nodes.size());
  facts.count("edges", network.edges.size());
  facts.add("directed", network.directed);
  const std::vector<Component> first = first_parallels(network);
  std::size_t loops = 0;
  std::size_t parallel = 0;
  for (std::size_t e = 0; e < first.size(); ++e) {
    if (network.edges[e].from == network.edges[e].to)
      ++loops;
    else if (first[e] != e)
      ++parallel;
  }
  facts.count("loops", loops);
  facts.count("parallel_edges", parallel);
  facts.count("pieces", count_pieces(network));
  if (!is_plain(connection)) facts.count("components", component_count(connection));
  if (connection.all_pairs) return;
  if (!has_source)
    return facts.add("source", {}, "none: name one with " + setting("source") + " for an estimate");
  if (network.directed || !connection.targets.empty() || !is_plain(connection))
    facts.add("source", network.nodes[connection.source].id);
  std::vector<std::string> targets;
  targets.reserve(connection.targets.size());
  for (const Node target : connection.targets) targets.push_back(network.nodes[target].id);
  facts.add("targets", list_of(targets),
            targets.empty() ? (is_plain(connection) ? "every node" : "every surviving node")
                            : joined(targets, ", "));
}

void describe(Facts& facts, const System& system, bool /*has_source*/) {
  facts.count("components", system.components.size());
  facts.count(system.kind == System::Kind::minpaths ? "minpaths" : "mincuts", system.sets.size());
  facts.add("ordered", system.order.has_value());
}

void describe(Facts& facts, const KOutOfN& system, bool /*has_source*/) {
  facts.count("components", system.n);
  facts.count(is_plain(system) ? "needed" : "fatal_run", system.k);
}

/// The estimate for the job that the flags name, and the engines that apply to it.
std::pair<Estimate, Names> job_of(const Subject& subject, const Request& request) {
  const Structure& structure = subject.structure;
  if (request.truncate)
    return {estimate(structure, *request.truncate, request.options),
            engine_names({&structure, RelSeries{*request.truncate}})};
  if (!request.interval) return {estimate(structure, request.options), engine_names(structure)};
  if (subject.cases.size() != 1)
    throw InputError("the forecast for an interval takes one value of " + either_setting("p", "q"));
  const Failures& q = subject.cases.front().q;
  BestEnclosure best(structure, q, false);
  const IntervalRequest wanted = interval_request(request);
  return {estimate(structure, q, wanted, request.options),
          engine_names({&structure, RelEnclosure{&q, wanted.digits.value_or(1), false, &best}})};
}

void check_info(Request& request) {
  if (request.truncate == highest_degree || (request.truncate && request.interval))
    throw InputError(
        fmt::format("a forecast is for one job: {}, or {}", setting("truncate", "N"), setting("interval")));
  if (!request.interval && (request.given || request.node_q || request.digits))
    throw InputError("here probabilities and digits go with " + setting("interval"));
}

void forecast(Facts& facts, const Subject& subject, const Request& request) {
  const Options& options = request.options;
  auto [cost, engines] = job_of(subject, request);
  // The program would also start, read and plan again.
  if (!subject.held) cost.seconds += static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  facts.add("engines", list_of(engines), joined(engines, ", "));
  facts.add("engine", cost.engine);
  facts.add("method", cost.method);
  facts.estimate("seconds", cost.seconds, "time", format_seconds(cost.seconds));
  facts.estimate("bytes", cost.bytes, "memory", format_bytes(cost.bytes));
  if (cost.fits) return facts.add("fits", true, "yes");
  const bool partial = request.truncate || request.interval;
  const Structure& structure = subject.structure;
  facts.add("fits", false,
            fmt::format(
                "no: {} with {} and {} to spend; {}", partial ? "not" : "exact would refuse it,",
                format_bytes(memory_limit(options)), format_seconds(seconds_limit(options)),
                partial ? "try asking for less"
                        : advice_for(structure, strategy_for({&structure, RelPolynomial{}}, options, true))));
}

Outcome run_info(const Subject& subject, const Request& request) {
  if (const auto* connection = std::get_if<Connection>(&subject.structure);
      connection && request.format == "dot")
    return {{.dot = to_dot(connection->network)}};
  Facts facts;
  facts.add("format", subject.format);
  std::visit([&](const auto& structure) { describe(facts, structure, subject.has_source); },
             subject.structure);
  if (subject.has_source) forecast(facts, subject, request);
  return {facts.report(request.format != "text")};
}

} // namespace

extern const Command info_command{
    .name = "info",
    .summary = "What was read, and what exact would cost",
    .examples = {"relpoly info --graph grid:12x12", "relpoly info --graph grid:30x30 --truncate 8"},
    .probabilities = Probabilities::optional,
    .digits = 12,
    .digits_help = "Those of the interval. Default: 12",
    .draws = true,
    .flags = {truncate_flag("The forecast for the series up to q^K"),
              interval_flag("The forecast for an interval")},
    .check = check_info,
    .run = run_info};

} // namespace relpoly::request
