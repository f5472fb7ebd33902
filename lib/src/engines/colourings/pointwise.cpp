#include "engines/colourings/pointwise.hpp"

#include "algebra/set_partitions.hpp"

#include <bit>

namespace relpoly {

PointwiseProgram::PointwiseProgram(const StateSum& sum, const Plan& plan, const std::vector<bool>& pinned,
                                   unsigned most_colours, unsigned sharing_threads)
    : circuit{{Polynomial{1}}, sum.distinct ? static_cast<std::uint32_t>(sum.graph.edges.size()) : 1},
      colours(most_colours), threads(sharing_threads), terminals(sum.kind == StateSum::Kind::terminals) {
  std::vector<TableId> tables(sum.graph.edges.size() + plan.size() + 1);
  walk(sum.graph, plan, pinned, [&](TableId id, Join parts, const Bag& bag) {
    if (bag.size >= ways.size()) ways = completions<std::uint64_t>(bag.size, colours);
    const auto table = [&](TableId part) {
      return part == no_table ? Circuit::constant_table : tables[part];
    };
    Circuit::Step step{parts.left == no_table ? 1 + (sum.distinct ? id : 0) : tables[parts.left],
                       table(parts.right),
                       std::make_shared<Tape>(Tape{static_cast<std::uint32_t>(ways[bag.kept][0])})};
    Bag& own = bags.emplace_back(bag);
    if (std::popcount(own.left) < std::popcount(own.right)) {
      std::swap(step.left, step.right);
      std::swap(own.left, own.right);
    }
    tables[id] = circuit.append(std::move(step));
    terms += static_cast<double>(ways[bag.size][0]);
  });
  circuit.outputs = {tables.back()};
}

} // namespace relpoly
