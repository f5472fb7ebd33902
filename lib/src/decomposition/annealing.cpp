// Simulated annealing of a tree, by rotations.
#include "decomposition/tree.hpp"

#include <utility>

namespace relpoly {
namespace {

/// ((A B) C) → ((A C) B), at a parent and its child.
struct Rotation {
  TableId parent;
  TableId child;
  TableId a;
  TableId b;
  TableId c;
};

} // namespace

/// sizes() gives those of the child and the parent after a rotation, and accept() keeps their frontiers.
class Tree::ListedRotations {
public:
  explicit ListedRotations(Tree& tree) : tree_(tree) {}

  std::pair<Size, Size> sizes(const Rotation& at) {
    tree_.combine(tree_.branches_[at.a], tree_.branches_[at.c], inner_);
    tree_.combine(inner_, tree_.branches_[at.b], outer_);
    return {inner_.size, outer_.size};
  }
  void accept(const Rotation& at) { std::swap(tree_.branches_[at.child].frontier, inner_.frontier); }

private:
  Tree& tree_;
  Branch inner_;
  Branch outer_;
};

/// The same on sets of bits. A node of A or C stays on their frontier if it is on that of B or of the parent.
class Tree::MaskedRotations {
public:
  static constexpr Node most_nodes = 512;

  explicit MaskedRotations(const Tree& tree)
      : tree_(tree), words_((tree.core_->nodes + 63) / 64), masks_(words_ * tree.branches_.size()) {
    for (std::size_t branch = 0; branch < tree.branches_.size(); ++branch)
      for (const End end : tree.branches_[branch].frontier)
        masks_[branch * words_ + end.node / 64] |= std::uint64_t{1} << end.node % 64;
  }

  std::pair<Size, Size> sizes(const Rotation& at) {
    std::array<std::uint64_t, 3> counts{}; // of the child's bag and frontier, and of the parent's bag
    for (std::size_t i = 0; i < words_; ++i) {
      const auto word = [&](TableId branch) { return masks_[branch * words_ + i]; };
      inner_[i] = (word(at.a) | word(at.c)) & (word(at.b) | word(at.parent));
      counts[0] += bits_by_byte(word(at.a) | word(at.c));
      counts[1] += bits_by_byte(inner_[i]);
      counts[2] += bits_by_byte(inner_[i] | word(at.b));
    }
    for (std::uint64_t& count : counts) count = count * 0x0101010101010101 >> 56;
    const auto size = [&](TableId branch) -> const Size& { return tree_.branches_[branch].size; };
    const Size inner = tree_.size_of(size(at.a), size(at.c), counts[0], counts[1], 0);
    return {inner, tree_.size_of(inner, size(at.b), counts[2], size(at.parent).width, 0)};
  }
  void accept(const Rotation& at) { std::copy_n(inner_.begin(), words_, &masks_[at.child * words_]); }

private:
  /// Without an instruction for it, std::popcount is a call.
  static std::uint64_t bits_by_byte(std::uint64_t x) {
    x -= x >> 1 & 0x5555555555555555;
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    return (x + (x >> 4)) & 0x0F0F0F0F0F0F0F0F;
  }

  const Tree& tree_;
  std::size_t words_;
  std::vector<std::uint64_t> masks_;
  std::array<std::uint64_t, most_nodes / 64> inner_{};
};

bool Tree::anneals_quickly(const Core& core, const Growth& growth) {
  return core.nodes <= MaskedRotations::most_nodes && growth.share_of_adjacent == 1;
}

template <class Rotations>
void Tree::anneal_with(unsigned sweeps, double start_temperature, PlanRandom& random) {
  // The logarithms of some chances, evenly spread.
  static const auto barriers = [] {
    std::array<double, 64> logs{};
    for (std::size_t i = 0; i < logs.size(); ++i)
      logs[i] = -std::log((static_cast<double>(i) + 0.5) / logs.size());
    return logs;
  }();
  constexpr unsigned temperatures = 16;
  std::array<double, barriers.size()> allowed{};
  Rotations rotations(*this);
  for (unsigned sweep = 0; sweep < sweeps; ++sweep) {
    // The last quarter only descends. Prices span many orders of magnitude, so a move is judged by its ratio.
    if (sweep % std::max(sweeps / temperatures, 4U) == 0) {
      const double temperature = start_temperature * std::max(0.0, 1 - sweep / (0.75 * sweeps));
      for (std::size_t i = 0; i < allowed.size(); ++i)
        allowed[i] = temperature > 0 ? std::exp(temperature * barriers[i]) : 1;
    }
    std::uint64_t bits = 0;
    for (auto parent = static_cast<TableId>(leaves_); parent < branches_.size(); ++parent) {
      bits = (parent - leaves_) % 8 == 0 ? random() : bits >> 8;
      auto [child, c] = branches_[parent].parts;
      if (child < leaves_ || (c >= leaves_ && (bits & 1) != 0)) std::swap(child, c);
      if (child < leaves_) continue;
      auto [a, b] = branches_[child].parts;
      if ((bits & 2) != 0) std::swap(a, b);
      const Rotation rotation{parent, child, a, b, c};
      const auto [inner, outer] = rotations.sizes(rotation);
      if (inner.price + outer.price >
          allowed[bits >> 2 & 0x3F] * (branches_[child].size.price + branches_[parent].size.price))
        continue;
      rotations.accept(rotation);
      branches_[child].parts = {a, c};
      branches_[child].size = inner;
      branches_[parent].parts = {child, b};
      branches_[parent].size = outer;
    }
  }
}

void Tree::anneal(unsigned sweeps, double start_temperature, PlanRandom& random) {
  if (anneals_quickly(*core_, *growth_))
    anneal_with<MaskedRotations>(sweeps, start_temperature, random);
  else
    anneal_with<ListedRotations>(sweeps, start_temperature, random);
}

} // namespace relpoly
