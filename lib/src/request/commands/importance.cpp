#include "algebra/decimal.hpp"
#include "model/structure.hpp"
#include "request/commands/intervals.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace relpoly::request {
namespace {

/// Birnbaum's comes first, and is always shown.
struct Measure {
  std::string_view name;
  std::string key;
  std::string definition;
  std::optional<Rational> ImportanceMeasures::* member;
};

const std::array<Measure, 5> all_measures{
    {{"importance", "importance", "Importance", nullptr},
     {"criticality", "criticality", "Criticality", &ImportanceMeasures::criticality},
     {"fussell-vesely", "fussell_vesely", "FussellVesely", &ImportanceMeasures::fussell_vesely},
     {"raw", "risk_achievement", "RiskAchievement", &ImportanceMeasures::risk_achievement},
     {"rrw", "risk_reduction", "RiskReduction", &ImportanceMeasures::risk_reduction}}};
constexpr std::size_t fussell_vesely = 2;

Names measure_names() {
  Names names{"all"};
  for (const Measure& measure : std::span(all_measures).subspan(1)) names.emplace_back(measure.name);
  return names;
}

void store_measures(Request& request, const Argument& given) {
  for (const Argument& item : given.items())
    for (std::size_t i = 1, chosen = one_of(item.name, item.text, measure_names()); i < all_measures.size();
         ++i)
      if ((chosen == 0 || chosen == i) && std::ranges::count(request.measures, i) == 0)
        request.measures.push_back(i);
}

void check_importance(Request& request) {
  if (request.interval && std::ranges::count(request.measures, fussell_vesely) > 0)
    throw InputError(
        fmt::format("the Fussell–Vesely importance needs all minimal cutsets, and has no {}; ask for {}",
                    setting("interval"), setting("measures", "criticality,raw,rrw")));
  request.measures.insert(request.measures.begin(), 0);
}

/// For each component, the labels of its nodes; none where they would only repeat the ids.
Names component_labels(const Structure& structure) {
  const auto* connection = std::get_if<Connection>(&structure);
  const auto labelled = [](const NodeName& node) { return !node.label.empty() && node.label != node.id; };
  if (connection == nullptr || std::ranges::none_of(connection->network.nodes, labelled)) return {};
  const auto label = [&](Node node) {
    const NodeName& name = connection->network.nodes[node];
    return labelled(name) ? name.label : name.id;
  };
  Names labels;
  labels.reserve(component_count(structure));
  for (const Edge& edge : std::span(connection->network.edges).first(failing_edges(*connection)))
    labels.push_back(label(edge.from) + " - " + label(edge.to));
  for (const Node node : failing_nodes(*connection)) labels.push_back(label(node));
  return labels;
}

/// For each measure that is asked for, that of each component. An exact one has equal ends.
using Measured = std::vector<std::vector<std::optional<Interval>>>;

Measured exact_measures(const Subject& subject, const Request& request) {
  const Failures& q = subject.cases.front().q;
  std::vector<ImportanceMeasures> found;
  try {
    if (request.measures.size() > 1)
      found = importance_measures(subject.structure, q,
                                  std::ranges::count(request.measures, fussell_vesely) > 0, request.options);
    else
      for (Rational& slope : importance(subject.structure, q, request.options))
        found.push_back({std::move(slope)});
  } catch (const LimitError& refusal) {
    refuse_with_advice(refusal, subject, request, "interval");
  }
  Measured measured;
  for (const std::size_t i : request.measures) {
    auto& column = measured.emplace_back();
    for (const ImportanceMeasures& each : found) {
      const std::optional<Rational> value = i == 0 ? each.birnbaum : each.*all_measures[i].member;
      column.push_back(value ? std::optional(Interval{*value, *value}) : std::nullopt);
    }
  }
  return measured;
}

/// Each further measure rises with x = importance / (1 − Rel), so its ends follow from those of x.
Measured enclosed_measures(const Enclosure& found, const Failures& q, const Request& request) {
  const auto rounded_down = [&](const Rational& x) -> Rational {
    if (x == 0) return x;
    const Rational scale = power_of_ten(found.digits + 3 - decimal_exponent(abs(x)));
    return floor_of(x * scale) / scale;
  };
  const auto& [least, most] = found.unreliability;
  Measured measured{{found.importance.begin(), found.importance.end()}};
  for (const std::size_t i : std::span(request.measures).subspan(1)) {
    auto& column = measured.emplace_back(q.size());
    for (std::size_t e = 0; least > 0 && e < q.size(); ++e) {
      const auto& [low, high] = found.importance[e];
      const Interval x{low / (low < 0 ? least : most), high / (high < 0 ? most : least)};
      const auto member = all_measures[i].member;
      const auto at = [&](const Rational& y) -> Rational {
        if (member == &ImportanceMeasures::criticality) return q[e] * y;
        return member == &ImportanceMeasures::risk_achievement ? Rational(1 + (1 - q[e]) * y)
                                                               : Rational(1 / (1 - q[e] * y));
      };
      if (member != &ImportanceMeasures::risk_reduction || q[e] * x.high < 1)
        column[e] = {rounded_down(at(x.low)), -rounded_down(-at(x.high))};
    }
  }
  return measured;
}

/// The table and the JSON of the components from `first` to before `last`, the most important first. A rank
/// is one more than those that are proven to be more important, so that overlapping intervals tie.
void add_ranking(Report& report, const std::string& key, const std::string& heading, const Measured& measured,
                 std::size_t first, std::size_t last, const Subject& subject, const Request& request) {
  const auto slope = [&](std::size_t e) -> const Interval& { return measured[0][e].value(); };
  std::vector<std::size_t> ranking(last - first);
  std::iota(ranking.begin(), ranking.end(), first);
  std::vector<Rational> averages(request.interval ? last : 0);
  const auto middle = [&](std::size_t e) -> const Rational& {
    return request.interval ? averages[e] : slope(e).low;
  };
  // GMP truncates to a double, which never reverses two numbers. Only ties need the long products.
  std::vector<double> rough(last);
  for (const std::size_t e : ranking)
    rough[e] = (request.interval ? averages[e] = slope(e).middle() : slope(e).low).get_d();
  std::ranges::sort(ranking, [&](std::size_t a, std::size_t b) {
    if (rough[a] != rough[b]) return rough[a] > rough[b];
    return middle(a) != middle(b) ? middle(a) > middle(b) : a < b;
  });
  std::vector<std::size_t> by_low = ranking;
  const auto low = [&](std::size_t e) -> const Rational& { return slope(e).low; };
  if (request.interval) std::ranges::sort(by_low, std::greater{}, low);

  const Names names = member_names(subject);
  const Names labels = component_labels(subject.structure);
  Table table{{{"rank"}, {heading}}, {}};
  for (const std::size_t i : request.measures)
    for (const std::string& suffix : request.interval ? Names{" from", " to"} : Names{""})
      table.columns.push_back({std::string(all_measures[i].name) + suffix});
  if (!labels.empty()) table.columns.push_back({"labels"});
  List entries;
  std::int64_t rank = 0;
  for (std::size_t place = 0; const std::size_t e : ranking) {
    ++place;
    if (request.interval)
      rank = 1 + (std::ranges::lower_bound(by_low, slope(e).high, std::greater{}, low) - by_low.begin());
    else if (place == 1 || middle(e) != middle(ranking[place - 2]))
      rank = static_cast<std::int64_t>(place);
    List& row = table.rows.emplace_back(List{rank, names[e]});
    Record record{{"rank", rank}, {"component", names[e]}, {"position", small(e)}};
    for (std::size_t column = 0; const std::size_t i : request.measures) {
      const std::optional<Interval>& value = measured[column++][e];
      const std::string& name = all_measures[i].key;
      const Value shown = !value             ? Value()
                          : request.interval ? end_of(value->high)
                                             : decimal(value->low, request);
      const Value start = !value ? Value() : request.interval ? Value(end_of(value->low)) : Value(value->low);
      record.insert(record.end(), {{request.interval ? name + "_lower" : name, start},
                                   {name + (request.interval ? "_upper" : "_decimal"), shown}});
      if (request.interval) row.push_back(value ? start : std::string("-"));
      row.push_back(value ? shown : std::string("-"));
    }
    if (!labels.empty()) row.emplace_back(labels[e]);
    if (request.format == "json") entries.emplace_back(std::move(record));
  }
  report.data.emplace_back(key, std::move(entries));
  if (first < last || (key == "importance" && measured[0].empty()))
    report.blocks.emplace_back(std::move(table));
}

/// For computer algebra, in the order of the components.
void add_definitions(Report& report, const Measured& measured, const Request& request) {
  for (std::size_t column = 0; const std::size_t i : request.measures) {
    const std::string name = all_measures[i].definition + (request.interval ? "Intervals" : "");
    List values;
    for (const std::optional<Interval>& value : measured[column])
      values.push_back(!value             ? Value(List{})
                       : request.interval ? Value(ends_of(*value))
                                          : Value(value->low));
    if (std::ranges::any_of(measured[column++], [](const auto& value) { return !value; }))
      report.definitions.emplace_back(
          name, std::string("an empty list stands where the measure would divide by 0"));
    report.definitions.emplace_back(name, std::move(values));
  }
}

Outcome run_importance(const Subject& subject, const Request& request) {
  const Structure& structure = with_source(subject);
  if (subject.cases.size() != 1)
    throw InputError("importance takes one value of " + either_setting("p", "q"));
  const Failures& q = subject.cases.front().q;
  std::optional<Enclosure> found;
  if (request.interval) {
    IntervalRequest wanted = interval_request(request);
    wanted.importance = true;
    found = reliability_interval(structure, q, wanted, request.options);
  }
  const Measured measured = found ? enclosed_measures(*found, q, request) : exact_measures(subject, request);
  const auto* connection = std::get_if<Connection>(&structure);
  const std::size_t edges = connection != nullptr ? failing_edges(*connection) : q.size();
  Outcome outcome;
  add_ranking(outcome.report, "importance", "component", measured, 0, edges, subject, request);
  if (request.reading.fail != Failing::edges)
    add_ranking(outcome.report, "node_importance", "node", measured, edges, q.size(), subject, request);
  if (request.format != "text" && request.format != "json")
    add_definitions(outcome.report, measured, request);
  if (!found) return outcome;
  outcome.report.data.emplace_back("values", List{interval_record(*found)});
  say_if_stopped(outcome, *found, request);
  return outcome;
}

} // namespace

extern const Command importance_command{
    .name = "importance",
    .summary = "The Birnbaum importance of every component, ranked",
    .examples = {"relpoly importance --graph bridge -s 1 -t 4 -p 0.9",
                 "relpoly importance --graph wheel:5 -q 0.01 --measures all"},
    .probabilities = Probabilities::required,
    .digits = 6,
    .flags = {interval_flag("Proven ends round each importance, which works on far wider networks"),
              {"--measures", "NAMES",
               "Also these, as a comma list: criticality, fussell-vesely, raw (risk achievement worth), rrw "
               "(risk reduction worth), or all",
               store_measures, measure_names()}},
    .check = check_importance,
    .run = run_importance};

} // namespace relpoly::request
