#include "decomposition/tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace relpoly {
namespace {

std::vector<Node> positions(std::span<const Node> order) {
  std::vector<Node> position(order.size());
  for (Node i = 0; i < order.size(); ++i) position[order[i]] = i;
  return position;
}

} // namespace

Tree::Tree(const Core& core, const Growth& growth)
    : core_(&core), growth_(&growth), leaves_(core.edges.size()) {
  for (Node node = 0; node < core.nodes; ++node)
    degree_.push_back(core.neighbours[node].size() + (core.pinned[node] ? 1 : 0));
  branches_.reserve(2 * leaves_);
  const double states = growth.pointwise ? growth.states[2] : growth.per_edge;
  for (const auto [from, to] : core.edges)
    branches_.push_back({{}, {{from, 1}, {to, 1}}, {.states = states}});
  for (double most = 1; double& each : states_of_edges_) each = std::exchange(most, most * growth.per_edge);
}

std::size_t Tree::adjacent_pairs(const Frontier& frontier) const {
  std::size_t pairs = 0;
  for (auto end = frontier.begin(); growth_->share_of_adjacent < 1 && end != frontier.end(); ++end) {
    const std::vector<Node>& around = core_->neighbours[end->node];
    if (around.size() > 2 * frontier.size()) continue; // a hub, which is not worth the time
    for (const Node other : around)
      if (other < end->node && std::ranges::binary_search(frontier.begin(), end, other, {}, &End::node))
        ++pairs;
  }
  return pairs;
}

void Tree::combine(const Branch& left, const Branch& right, Branch& result) const {
  std::size_t bag = 0;
  result.frontier.clear();
  merge(left.frontier, right.frontier, [&](End end, bool /*in_left*/, bool /*in_right*/) {
    ++bag;
    if (end.inside < degree_[end.node]) result.frontier.push_back(end);
  });
  if (bag > largest_bag) result.frontier.clear(); // the tree is lost, and need not be slow to build as well
  result.size = size_of(left.size, right.size, bag, result.frontier.size(), adjacent_pairs(result.frontier));
}

TableId Tree::join(TableId left, TableId right) {
  if (left == no_table || right == no_table) return std::min(left, right);
  Branch branch{{left, right}};
  combine(branches_[left], branches_[right], branch);
  branches_.push_back(std::move(branch));
  return static_cast<TableId>(branches_.size() - 1);
}

Tree Tree::by_elimination(const Core& core, const Growth& growth, std::span<const Node> order) {
  Tree tree(core, growth);
  const std::vector<Node> position = positions(order);
  std::vector<std::vector<TableId>> buckets(order.size() + 1);
  const auto file = [&](TableId table, Node after) {
    auto first = static_cast<Node>(order.size());
    for (const End end : tree.branches_[table].frontier)
      if (position[end.node] >= after) first = std::min(first, position[end.node]);
    buckets[first].push_back(table);
  };
  for (TableId e = 0; e < tree.leaves_; ++e) file(e, 0);
  for (Node i = 0; i < buckets.size(); ++i) {
    std::ranges::stable_sort(buckets[i], {},
                             [&](TableId table) { return tree.branches_[table].frontier.size(); });
    TableId all = no_table;
    for (const TableId table : buckets[i]) all = tree.join(all, table);
    if (all != no_table && i < order.size()) file(all, i + 1);
  }
  return tree;
}

Tree Tree::by_sweep(const Core& core, const Growth& growth, std::span<const Node> order) {
  Tree tree(core, growth);
  const std::vector<Node> position = positions(order);
  std::vector<std::vector<TableId>> arriving(order.size());
  for (TableId e = 0; e < tree.leaves_; ++e)
    arriving[std::max(position[core.edges[e].from], position[core.edges[e].to])].push_back(e);
  TableId swept = no_table;
  for (const std::vector<TableId>& edges : arriving) {
    // Two edges at once cost as many products as one after the other, and spare a table.
    const std::size_t group = growth.pointwise || growth.share_of_adjacent < 1 ? edges.size() : 2;
    for (std::size_t first = 0; first < edges.size(); first += group) {
      TableId star = no_table;
      for (std::size_t i = first; i < std::min(first + group, edges.size()); ++i)
        star = tree.join(star, edges[i]);
      swept = tree.join(swept, star);
    }
  }
  return tree;
}

double Tree::price() const {
  double sum = 0;
  for (const Branch& branch : branches_) sum += branch.size.price;
  return sum;
}

Plan Tree::plan() const {
  // Rotations leave the branches in no order, and a plan lists parts first.
  std::vector<TableId> order;
  if (branches_.size() > leaves_) order.push_back(static_cast<TableId>(branches_.size() - 1));
  for (std::size_t i = 0; i < order.size(); ++i)
    for (const TableId part : {branches_[order[i]].parts.left, branches_[order[i]].parts.right})
      if (part >= leaves_) order.push_back(part);
  std::vector<TableId> number(branches_.size());
  for (TableId e = 0; e < leaves_; ++e) number[e] = e;
  Plan plan;
  std::ranges::reverse(order);
  for (const TableId branch : order) {
    number[branch] = static_cast<TableId>(leaves_ + plan.size());
    plan.push_back({number[branches_[branch].parts.left], number[branches_[branch].parts.right]});
  }
  return plan;
}

} // namespace relpoly
