#include "recurrence/transfer.hpp"

#include <relpoly/error.hpp>

#include "engines/circuit_engine.hpp"
#include "graph/graph.hpp"
#include "runtime/control.hpp"
#include "solve/table.hpp"

#include <fmt/format.h>

#include <numeric>
#include <random>

namespace relpoly {
namespace {

[[noreturn]] void refuse_width(double states, const Options& options) {
  constexpr double bytes_a_squared_state = 1; // of the recurrence of the integers alone
  const std::string size = std::isfinite(states) ? fmt::format("about {:.2g}", states) : "over 1e+10";
  throw LimitError(fmt::format("the family is too wide: its transfer matrix has {} states, and a recurrence "
                               "of that order would take over {}; the "
                               "limit is {}; try a narrower one",
                               size,
                               format_bytes(bytes_a_squared_state * std::pow(std::min(states, 1e10), 2)),
                               format_bytes(memory_limit(options))));
}

/// One member, edge by edge.
struct LayeredSweep {
  LayeredSweep(const StructureSequence& sequence, std::size_t n, const FamilySum& of,
               const Options& options) {
    auto [connection, layers] = layered_member(sequence, n, options);
    std::vector<Edge>& edges = connection.network.edges;
    loops = std::erase_if(edges, [](Edge edge) { return edge.from == edge.to; });
    if (connection.fail == Failing::nodes) loops = 0;
    const auto key = [&, &layer = layers](Edge edge) {
      const std::pair a(layer[edge.from], edge.from);
      const std::pair b(layer[edge.to], edge.to);
      return std::pair(std::max(a, b), std::min(a, b));
    };
    std::ranges::stable_sort(edges, {}, key);
    for (const Edge edge : edges) edge_layers.push_back(key(edge).first.first);
    layer_count = static_cast<std::size_t>(std::ranges::max(layers) + 1);

    const Graph graph = whole(connection).graph;
    if (Search(graph.nodes, graph.edges, std::array{Node{0}}, Search::Along::edges).order.size() <
        graph.nodes)
      throw InputError("the members of this family are not connected");
    if (graph.targets() == 0) throw InputError("the source is the only target");
    sum = of.kind ? StateSum{*of.kind, graph, of.colours} : reliability_sum(graph);
    if (of.kind == StateSum::Kind::potts) sum.graph.forget_terminals();
    for (TableId e = 1; e < edges.size(); ++e)
      plan.push_back({e == 1 ? 0 : static_cast<TableId>(edges.size() + e - 2), e});
    if (sum.weighs_nodes()) plan = with_node_loops(sum.graph, plan);
  }

  /// The most nodes on a frontier.
  std::size_t width() const {
    std::vector<std::size_t> open(sum.graph.nodes);
    for (const auto [from, to] : sum.graph.edges) ++open[from], ++open[to];
    const std::vector<std::size_t> degree = open;
    std::size_t widest = 0;
    for (std::size_t size = 0; const auto [from, to] : sum.graph.edges) {
      for (const Node node : {from, to}) size += open[node]-- == degree[node] ? 1 : 0;
      widest = std::max(widest, size);
      for (const Node node : {from, to}) size -= open[node] == 0 ? 1 : 0;
    }
    return widest;
  }

  /// Lists the bags, and for each layer the table that ends it, with the number of bags so far.
  void walk_layers() {
    const Graph graph = sum.weighs_nodes() ? with_node_loops(sum.graph) : sum.graph;
    ends.resize(layer_count);
    long layer = LayeredMember::hub;
    walk(graph, plan, std::vector<bool>(graph.nodes), [&](TableId table, Join /*parts*/, const Bag& bag) {
      if (table < edge_layers.size()) layer = edge_layers[table];
      bags.push_back(bag);
      if (layer != LayeredMember::hub) ends[layer] = {table, bags.size()};
    });
  }

  StateSum sum;
  Plan plan;
  std::vector<long> edge_layers;
  std::size_t layer_count = 0;
  std::size_t loops = 0;
  std::vector<Bag> bags;
  std::vector<std::pair<TableId, std::size_t>> ends;
};

/// Keeps the terms that have the fewest working edges of their row.
void keep_lowest_powers(Circuit& circuit) {
  std::vector<std::vector<std::size_t>> powers{std::vector<std::size_t>(circuit.constants.size()), {0, 1}};
  for (auto& [left, right, tape] : circuit.steps) {
    const auto power_of = [&, a = left, b = right](Term term) {
      return powers[a][term.left] + powers[b][term.right];
    };
    std::vector<std::size_t> least(tape->rows, SIZE_MAX);
    tape->for_each_term(
        [&](std::uint32_t row, Term term) { least[row] = std::min(least[row], power_of(term)); });
    std::vector<Entry> entries;
    tape->for_each_term([&](std::uint32_t row, Term term) {
      if (power_of(term) == least[row]) entries.push_back({row, term});
    });
    tape = std::make_shared<Tape>(tape_of(tape->rows, entries, powers[left].size(), powers[right].size()));
    powers.push_back(std::move(least));
  }
  // Later layers keep the same terms only if a layer adds as much to every state.
  const std::vector<std::size_t>& before = powers[circuit.watched[0]];
  const std::vector<std::size_t>& after = powers[circuit.watched[1]];
  for (std::size_t row = 0; row < before.size(); ++row)
    circuit.watched_agree = circuit.watched_agree && after[row] - before[row] == after[0] - before[0];
}

std::unique_ptr<Rule> rule_for(const Formulation& formulation) {
  const StateSum& sum = formulation.sum;
  const char* name = sum.over_bonds()                                       ? "bonds"
                     : sum.kind == StateSum::Kind::potts && sum.colours > 0 ? "colourings"
                                                                            : "elimination";
  return dynamic_cast<const CircuitEngine&>(*find_engine(name)).rule(formulation);
}

} // namespace

TransferMatrix::TransferMatrix(const StructureSequence& sequence, const FamilySum& sum,
                               const Options& options) {
  constexpr double most_states = 1e5;
  constexpr unsigned most_attempts = 16;
  auto [head, tail] = margins_of(sequence, options);
  head += 2, tail += 1;
  for (unsigned attempt = 0; attempt < most_attempts; ++attempt, head += 2) {
    const std::size_t n = head + tail + 2; // a hub may be one of the n
    LayeredSweep sweep(sequence, n, sum, options);
    LayeredSweep longer(sequence, n + 1, sum, options);
    const Formulation formulation(sweep.sum);
    const std::unique_ptr<Rule> rule = rule_for(formulation);
    if (sweep.width() >= largest_bag || !std::isfinite(rule->growth().states[sweep.width()]))
      refuse_width(HUGE_VAL, options);
    sweep.walk_layers();
    longer.walk_layers();
    const auto [before, start] = sweep.ends[sweep.layer_count - tail - 2];
    const auto [after, end] = sweep.ends[sweep.layer_count - tail - 1];
    if (start == 0 || end <= start) throw InputError("the cell adds nothing to the network");
    const auto bags = std::span(sweep.bags);
    if (const double states = rule->states(bags[end - 1]); states > most_states)
      refuse_width(states, options);
    std::vector<Bag> repeated(bags.begin(), bags.first(end).end());
    repeated.insert(repeated.end(), bags.subspan(start).begin(), bags.end());
    if (repeated != longer.bags || sweep.sum.over_bonds()) tail += 2; // that rule also looks ahead
    if (repeated != longer.bags) continue;

    rule->watched = {before, after};
    circuit = rule->record(sweep.plan, 0, options);
    if (sum.lowest_power && circuit.watched_agree) keep_lowest_powers(circuit);
    if (!circuit.watched_agree) continue;
    first = n - 1;
    components = longer.sum.graph.components() - sweep.sum.graph.components();
    loops = longer.loops - sweep.loops;
    first_loops = sweep.loops - loops;
    for (TableId table = circuit.watched[0]; table < circuit.watched[1]; ++table)
      terms += static_cast<double>(circuit.steps[table + 1 - circuit.inputs()].tape->terms);
    return;
  }
  throw LimitError("the states of this family's frontier do not settle from one cell to the next, so no "
                   "recurrence is proven");
}

Circuit TransferMatrix::krylov(std::size_t count, std::optional<std::size_t> order) const {
  Circuit result = circuit;
  // The steps from one table to another, made again from `given` in place of the first.
  const auto again = [&](TableId from, TableId to, TableId given) {
    std::vector<TableId> copies(to + 1 - from);
    std::iota(copies.begin(), copies.end(), from);
    copies[0] = given;
    const auto copy_of = [&](TableId table) { return table < from ? table : copies[table - from]; };
    for (TableId table = from + 1; table <= to; ++table) {
      const auto& [left, right, tape] = circuit.steps[table - circuit.inputs()];
      if (copy_of(left) != left || copy_of(right) != right)
        copies[table - from] = result.append({copy_of(left), copy_of(right), tape});
    }
    return copies.back();
  };
  std::mt19937_64 random(size()); // NOLINT(cert-msc51-cpp): the same job does the same work
  std::vector<Entry> entries;
  for (std::uint32_t row = 0; row < size(); ++row) {
    entries.push_back({0, {row, static_cast<std::uint32_t>(result.constants.size())}});
    result.constants.push_back(Polynomial{static_cast<long>(random() >> 20)});
  }
  const auto projection = std::make_shared<const Tape>(tape_of(1, entries, size(), result.constants.size()));

  const TableId start = circuit.watched[0];
  const TableId end = circuit.watched[1];
  std::vector<TableId> vectors;
  std::vector<TableId> sums;
  result.outputs.clear();
  for (std::size_t i = 0, vector = start; i < count; ++i) {
    const auto own = static_cast<TableId>(vector);
    result.outputs.push_back(result.append({own, Circuit::constant_table, projection}));
    if (order && i <= *order) vectors.push_back(own);
    if (order && i < *order) sums.push_back(again(end, circuit.outputs.front(), own));
    vector = again(start, end, own);
  }
  result.outputs.insert(result.outputs.end(), vectors.begin(), vectors.end());
  result.outputs.insert(result.outputs.end(), sums.begin(), sums.end());
  for (const TableId output : result.outputs) result.last_uses[output - result.inputs()] = no_table;
  return result;
}

} // namespace relpoly
