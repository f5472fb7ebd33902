#include "decomposition/plan.hpp"

#include "decomposition/frontier.hpp"
#include "decomposition/surroundings.hpp"

#include <algorithm>
#include <cassert>
#include <memory>
#include <numeric>
#include <utility>

namespace relpoly {
namespace {

// End::inside counts the arcs that leave a node in its low half, those that enter it in its high half, and
// its loop in the top bit.
constexpr std::uint64_t one_leaving = 1;
constexpr std::uint64_t one_entering = std::uint64_t{1} << 32;
constexpr std::uint64_t one_each_way = one_leaving + one_entering;
constexpr std::uint64_t one_loop = std::uint64_t{1} << 63;

bool has_loops(const Graph& graph) {
  return !graph.edges.empty() && graph.edges.back().from == graph.edges.back().to;
}

/// The tables in post-order, the part with more edges first. Loops do not count.
std::vector<TableId> post_order(const Graph& graph, const Plan& plan) {
  const std::size_t edges = graph.edges.size();
  std::vector<std::size_t> leaves;
  leaves.reserve(edges + plan.size());
  for (const auto [from, to] : graph.edges) leaves.push_back(from == to ? 0 : 1);
  for (const auto [left, right] : plan) leaves.push_back(leaves[left] + leaves[right]);
  std::vector<TableId> order;
  for (std::vector stack{static_cast<TableId>(leaves.size() - 1)}; !stack.empty();) {
    order.push_back(stack.back());
    stack.pop_back();
    if (order.back() < edges) continue;
    auto [larger, smaller] = plan[order.back() - edges];
    if (leaves[larger] < leaves[smaller]) std::swap(larger, smaller);
    stack.insert(stack.end(), {larger, smaller});
  }
  std::ranges::reverse(order);
  return order;
}

/// One traversal, in which frontiers hold the ranks of their nodes.
class Traversal {
public:
  Traversal(const Graph& graph, const Plan& plan, const std::vector<bool>& pinned,
            const std::vector<Node>& by_rank, const Surroundings* surroundings)
      : graph_(graph), plan_(plan), pinned_(pinned), by_rank_(by_rank), surroundings_(surroundings),
        rank_(graph.nodes), degree_(graph.nodes), targets_(graph.targets()),
        tables_(graph.edges.size() + plan.size() + 1) {
    for (Node r = 0; r < by_rank.size(); ++r) rank_[by_rank[r]] = r;
    for (std::size_t e = 0; const auto [from, to] : graph.edges) {
      const bool two_way = e++ < graph.two_way;
      degree_[from] += from == to ? one_loop : two_way ? one_each_way : one_leaving;
      degree_[to] += from == to ? 0 : two_way ? one_each_way : one_entering;
    }
  }

  std::pair<Join, Bag> visit(TableId id) {
    const std::size_t edges = graph_.edges.size();
    if (id < edges) {
      const auto [from, to] = graph_.edges[id];
      const Node terminal = from == graph_.source || graph_.is_target[from] ? 1 : 0;
      if (from == to) return {{}, combine(id, {{{rank_[from], one_loop}}, 1, terminal}, {})};
      if (id < graph_.two_way)
        return {{}, combine(id, {{{rank_[from], one_each_way}}, 1}, {{{rank_[to], one_each_way}}})};
      return {{}, combine(id, {{{rank_[from], one_leaving}}, 1}, {{{rank_[to], one_entering}}})};
    }
    if (id + 1 == tables_.size()) return {{id - 1, no_table}, combine(id, std::move(tables_[id - 1]), {})};
    const Join parts = plan_[id - edges];
    return {parts, combine(id, std::move(tables_[parts.left]), std::move(tables_[parts.right]))};
  }

  /// In the order of forgetting.
  std::vector<Node> forgotten;

private:
  struct Table {
    Frontier frontier;
    std::size_t leaves = 0;
    Node weighed_terminals = 0;
    Node forgotten_targets = 0;
    bool has_source = false;
  };

  Bag combine(TableId id, Table&& first, Table&& second) {
    const Table left = std::move(first);
    const Table right = std::move(second);
    Table& table = tables_[id];
    if (id < graph_.edges.size()) ++visited_leaves_;
    table = {{},
             left.leaves + right.leaves,
             left.weighed_terminals + right.weighed_terminals,
             left.forgotten_targets + right.forgotten_targets,
             left.has_source || right.has_source};
    Bag bag{.two_way = id < graph_.two_way};
    merge(left.frontier, right.frontier, [&](End end, bool in_left, bool in_right) {
      const Node node = by_rank_[end.node];
      assert(bag.size < largest_bag);
      const Mask bit = Mask{1} << bag.size++;
      const std::uint64_t outside = degree_[node] - end.inside;
      if (in_left) bag.left |= bit;
      if (in_right) bag.right |= bit;
      if (node == graph_.source) bag.source |= bit;
      if (graph_.is_target[node]) bag.targets |= bit;
      if (graph_.directed && outside % one_loop / one_entering > 0) bag.entered |= bit;
      if (graph_.directed && outside % one_entering > 0) bag.exited |= bit;
      if (end.inside >= one_loop) bag.weighed |= bit;
      if (!graph_.is_plain() && graph_.kinds[node] == NodeKind::failing) bag.failing |= bit;
      if (id < graph_.edges.size() || (id + 1 < tables_.size() && (outside > 0 || pinned_[node]))) {
        table.frontier.push_back(end);
      } else {
        forgotten.push_back(node);
        if (graph_.is_target[node]) ++table.forgotten_targets;
      }
    });
    bag.kept = static_cast<std::uint8_t>(table.frontier.size());
    bag.has_source = table.has_source = table.has_source || bag.source != 0;
    bag.some_targets = table.forgotten_targets > 0;
    bag.all_targets = bag.some_targets && table.forgotten_targets == targets_;
    if (surroundings_ == nullptr) return bag;

    std::vector<Node> kept;
    for (const End end : table.frontier) kept.push_back(by_rank_[end.node]);
    bag.vital = id < graph_.edges.size() && bag.size == 1 && !graph_.is_plain() &&
                graph_.kinds[kept[0]] == NodeKind::vital;
    bag.all_terminals = table.weighed_terminals == targets_ + 1;
    bag.last = id + 1 == tables_.size();
    // In post-order, a table's leaves are the latest that were visited.
    surroundings_->describe(bag, kept, visited_leaves_ - table.leaves, visited_leaves_);
    return bag;
  }

  const Graph& graph_;
  const Plan& plan_;
  const std::vector<bool>& pinned_;
  const std::vector<Node>& by_rank_;
  const Surroundings* surroundings_; ///< Null where the bags need not tell of them.
  std::size_t visited_leaves_ = 0;
  std::vector<Node> rank_;
  std::vector<std::uint64_t> degree_;
  Node targets_;
  std::vector<Table> tables_;
};

} // namespace

Graph with_node_loops(Graph graph) {
  for (Node node = 0; node < graph.nodes; ++node) graph.edges.push_back({node, node});
  return graph;
}

Plan with_node_loops(const Graph& graph, const Plan& plan) {
  const auto edges = static_cast<TableId>(graph.edges.size());
  Plan longer;
  const auto join = [&](TableId left, TableId right) {
    longer.push_back({left, right});
    return static_cast<TableId>(edges + graph.nodes + longer.size() - 1);
  };
  std::vector<bool> weighed(graph.nodes);
  const auto weigh = [&](TableId table, Node node) {
    if (weighed[node]) return table;
    weighed[node] = true;
    return table == no_table ? edges + node : join(table, edges + node);
  };
  std::vector<TableId> renamed(edges + plan.size());
  TableId latest = no_table;
  for (const TableId id : edges == 0 ? std::vector<TableId>() : post_order(graph, plan))
    latest = renamed[id] = id < edges ? weigh(weigh(id, graph.edges[id].from), graph.edges[id].to)
                                      : join(renamed[plan[id - edges].left], renamed[plan[id - edges].right]);
  for (Node node = 0; node < graph.nodes; ++node) latest = weigh(latest, node);
  return longer;
}

void walk(const Graph& graph, const Plan& plan, const std::vector<bool>& pinned,
          const std::function<void(TableId table, Join parts, const Bag&)>& visit) {
  std::vector<TableId> order = post_order(graph, plan);
  order.push_back(order.back() + 1);

  // A rehearsal finds when each node is forgotten, which decides its place in every bag.
  std::vector<Node> by_rank(graph.nodes);
  std::iota(by_rank.begin(), by_rank.end(), Node{0});
  {
    Traversal rehearsal(graph, plan, pinned, by_rank, nullptr);
    for (const TableId table : order) rehearsal.visit(table);
    by_rank.assign(rehearsal.forgotten.rbegin(), rehearsal.forgotten.rend());
  }
  const auto surroundings = has_loops(graph) ? std::make_unique<const Surroundings>(graph, order) : nullptr;
  Traversal traversal(graph, plan, pinned, by_rank, surroundings.get());
  for (const TableId table : order) {
    const auto [parts, bag] = traversal.visit(table);
    visit(table, parts, bag);
  }
}

} // namespace relpoly
