// One pass of pointwise joins. engines/colourings/colourings.cpp has the mathematics.
#include "arithmetic/highway.hpp"

#include "engines/colourings/pointwise.hpp"
#include "runtime/parallel.hpp"

#include <atomic>
#include <bit>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/colourings/pointwise_simd.cpp"
#include <hwy/foreach_target.h>

#include "arithmetic/field-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

/// Goes through the partitions of a bag in order. The depth is at most its size.
template <class F>
class PointwiseJoin {
public:
  using Vector = typename F::Vector;
  /// For each number of colours so far, what a forgotten node weighs if it takes another.
  using Fresh = std::array<typename F::Factor, largest_bag>;

  PointwiseJoin(const F& field, const PointwiseProgram& program, const Bag& bag, const Fresh& fresh,
                double* out)
      : field_(field), program_(program), fresh_(fresh), kept_(bag.kept), size_(bag.size), out_(out) {
    constexpr std::uint64_t cached_cells = 20'000;
    right_is_small_ = kept_ + 1 == size_ && std::popcount(bag.right) <= most_small_positions &&
                      (bag.left & bag.right) >> (size_ - 1) != 0 && std::popcount(bag.left) > 1;
    is_large_ = {program.ways[std::popcount(bag.left)][0] > cached_cells,
                 program.ways[std::popcount(bag.right)][0] > cached_cells};
    for (auto& names : names_) names.fill(unnamed);
    for (std::size_t position = 0; position < size_; ++position)
      for (const auto& [side, mask] : {std::pair{0, bag.left}, std::pair{1, bag.right}})
        if ((mask >> position & 1) != 0)
          ways_[side][position] = program.ways[std::popcount(mask >> position >> 1)].data();
  }

  void run(const double* left, const double* right, const Tick& tick) {
    constexpr std::uint64_t terms_a_task = 50'000;
    constexpr std::uint64_t most_tasks = 5'000;
    const std::uint64_t terms = program_.ways[size_][0];
    const Prefix empty{0, {left}, {right}};
    while (depth_ + 3 < size_ && program_.ways[depth_][0] < std::min(terms / terms_a_task, most_tasks))
      ++depth_;
    if (depth_ == 0 && terms > terms_a_task / 10) tick(static_cast<double>(terms) / program_.terms);
    if (depth_ == 0)
      return finish(0, size_ == 0 ? field_.multiply(F::load(left, 0), F::load(right, 0)) : below(0, empty));

    // The first positions are listed twice: for the tasks, and then to add up what these have found.
    double* const first_row = out_;
    std::vector<std::pair<PointwiseJoin, Prefix>> tasks;
    above(0, empty, [&](Prefix prefix) HWY_ATTR {
      tasks.emplace_back(*this, prefix);
      if (depth_ < kept_) out_ += program_.ways[kept_ - depth_][prefix.blocks] * F::lanes;
      return F::constant(0);
    });
    std::vector<double> sums(tasks.size() * F::lanes);
    parallel_for(tasks.size(), program_.threads, [&](std::size_t task, unsigned /*worker*/) HWY_ATTR {
      auto [join, prefix] = tasks[task];
      F::store(join.below(depth_, prefix), sums.data(), task);
      tick(static_cast<double>(program_.ways[size_ - depth_][prefix.blocks]) / program_.terms);
    });
    if (depth_ < kept_) return;
    out_ = first_row;
    std::size_t task = 0;
    finish(0, above(0, empty, [&](Prefix /*prefix*/) HWY_ATTR { return F::load(sums.data(), task++); }));
  }

private:
  static constexpr std::uint32_t unnamed = 0xFF;
  static constexpr int most_small_positions = 6;

  /// A part's first cell that agrees with the positions so far. It numbers their blocks as it meets them.
  struct Side {
    const double* cells;
    std::uint32_t blocks = 0;
  };

  struct Prefix {
    std::size_t blocks;
    Side left;
    Side right;
  };

  static HWY_INLINE Side step(Side side, std::uint32_t& name, const std::uint64_t* ways) {
    if (ways == nullptr) return side;
    name = std::min(name, side.blocks);
    return {side.cells + name * ways[side.blocks] * F::lanes, side.blocks + (name == side.blocks ? 1 : 0)};
  }

  /// A row is the sum over all that follows the kept positions.
  HWY_INLINE void finish(std::size_t position, Vector sum) {
    if (position != kept_) return;
    F::store(sum, out_, 0);
    out_ += F::lanes;
  }

  /// Over the colours of one position, of what next(prefix) gives for the later ones.
  template <class Next>
  HWY_INLINE Vector over_colours(std::size_t position, const Prefix& prefix, const Next& next) {
    Vector sum = F::constant(0);
    for (std::size_t block = 0, count = std::min<std::size_t>(prefix.blocks + 1, program_.colours);
         block < count; ++block) {
      const std::uint32_t left_name = names_[0][block];
      const std::uint32_t right_name = names_[1][block];
      const Vector value = next(Prefix{std::max(prefix.blocks, block + 1),
                                       step(prefix.left, names_[0][block], ways_[0][position]),
                                       step(prefix.right, names_[1][block], ways_[1][position])});
      names_[0][block] = left_name;
      names_[1][block] = right_name;
      if (position < kept_)
        finish(position + 1, value);
      else
        sum = F::add(sum, block < prefix.blocks ? value : field_.times(value, fresh_[block], F::constant(0)));
    }
    return field_.reduce(sum);
  }

  template <class Task>
  Vector above(std::size_t position, const Prefix& prefix, const Task& task) {
    if (position == depth_) return task(prefix);
    return over_colours(position, prefix, [&](const Prefix& longer) RELPOLY_INLINE {
      return above(position + 1, longer, task);
    });
  }

  Vector below(std::size_t position, const Prefix& prefix) {
    const auto cell = [](Prefix whole) RELPOLY_INLINE { return F::load(whole.left.cells, 0); };
    if (position + 1 == size_)
      return over_colours(position, prefix, [&](Prefix whole) RELPOLY_INLINE {
        return field_.multiply(cell(whole), F::load(whole.right.cells, 0));
      });
    if (position + 2 == size_ && kept_ < size_ && prefix.blocks + 2 <= F::capacity) {
      if (right_is_small_ && prefix.blocks + 1 < program_.colours) {
        if (ways_[1][position] == nullptr)
          past_small_right<true, false>(prefix);
        else if (ways_[0][position] == nullptr)
          past_small_right<false, true>(prefix);
        else
          past_small_right<true, true>(prefix);
        return F::constant(0);
      }
      return over_colours(position, prefix,
                          [&](const Prefix& longer) RELPOLY_INLINE { return over_last(longer); });
    }
    const bool fetches = position + 3 == size_ && !right_is_small_;
    std::size_t next = 0;
    const auto fetch_next = [&]() RELPOLY_INLINE {
      fetch(prefix.left, 0, next);
      fetch(prefix.right, 1, next++);
    };
    if (fetches) fetch_next();
    return over_colours(position, prefix, [&](const Prefix& longer) RELPOLY_INLINE {
      if (fetches) fetch_next();
      return below(position + 1, longer);
    });
  }

  /// Asks ahead for the cells that a block of the third last position leads to, which are read in no order.
  HWY_INLINE void fetch(Side side, std::size_t which, std::size_t block) {
    constexpr std::size_t line = 8; // doubles
    if (!is_large_[which]) return;
    std::uint32_t name = names_[which][block];
    side = step(side, name, ways_[which][size_ - 3]);
    if (std::exchange(fetched_[which], side.cells) == side.cells) return;
    const std::size_t cells = (side.blocks + 1) * (ways_[which][size_ - 2] != nullptr ? side.blocks + 1 : 1);
    for (std::size_t i = 0; i < cells * F::lanes; i += line) __builtin_prefetch(side.cells + i, 0, 2);
  }

  /// Over the colours of the last position.
  HWY_INLINE Vector row_sum(const F& field, const double* row, std::size_t blocks) const {
    constexpr std::size_t cells_ahead = 128;
    Vector sum = F::constant(0);
    for (std::size_t i = 0; i < blocks; ++i) {
      __builtin_prefetch(row + (i + cells_ahead) * F::lanes, 0, 2);
      sum = F::add(sum, F::load(row, i));
    }
    return field.times(F::load(row, blocks), fresh_[blocks], sum);
  }

  /// The last two positions, of which the first is kept, where the right part has few. That has one value for
  /// all the colours that it does not know. So this multiplies the sum of the left row, and only the few
  /// other colours need a correction.
  template <bool InLeft, bool InRight>
  HWY_NOINLINE void past_small_right(const Prefix& prefix) {
    const F field = field_;
    const std::size_t blocks = prefix.blocks;
    const auto [left, left_blocks] = prefix.left;
    const auto [right, right_blocks] = prefix.right;
    std::array<Vector, F::capacity> sums;
    for (std::size_t name = 0; name <= (InLeft ? left_blocks : 0); ++name)
      sums[name] = row_sum(field, left + name * (left_blocks + 1) * F::lanes,
                           left_blocks + (InLeft && name == left_blocks ? 1 : 0));
    std::array<std::uint32_t, most_small_positions + 1>
        known; // the blocks of the right part, by their names there
    for (std::uint32_t block = 0; block < blocks; ++block)
      known[std::min(names_[1][block], right_blocks)] = block;

    double* out = std::exchange(out_, out_ + (blocks + 1) * F::lanes);
    for (std::size_t block = 0; block <= blocks; ++block) {
      __builtin_prefetch(out + (block + 128) * F::lanes, 1, 2);
      const std::uint32_t left_name = InLeft ? std::min(names_[0][block], left_blocks) : 0;
      const std::uint32_t right_name = InRight ? std::min(names_[1][block], right_blocks) : 0;
      const std::uint32_t left_fresh = left_blocks + (InLeft && left_name == left_blocks ? 1 : 0);
      const bool right_grows = InRight && right_name == right_blocks;
      const double* left_row = left + std::size_t{left_name} * (left_blocks + 1) * F::lanes;
      const double* right_row = right + std::size_t{right_name} * (right_blocks + 1) * F::lanes;
      const Vector other = F::load(right_row, right_blocks + (right_grows ? 1 : 0));
      auto sum = F::sum();
      // A difference is the sum of two reduced values, so it takes the room of two products.
      const auto correct = [&](std::size_t colour, std::size_t name) RELPOLY_INLINE {
        const std::uint32_t place =
            InLeft && colour == block ? left_name : std::min(names_[0][colour], left_fresh);
        F::add_product(sum, F::load(left_row, place), F::subtract(F::load(right_row, name), other));
      };
      for (std::size_t name = 0; name < right_blocks; ++name) correct(known[name], name);
      if (right_grows) correct(block, right_blocks);
      F::add_product(sum, sums[left_name], other);
      F::store(field.total(sum), out, block);
    }
  }

  /// The inner loop, for a last position that is forgotten.
  HWY_INLINE Vector over_last(const Prefix& prefix) const {
    const std::uint32_t left_fresh = ways_[0][size_ - 1] != nullptr ? prefix.left.blocks : 0;
    const std::uint32_t right_fresh = ways_[1][size_ - 1] != nullptr ? prefix.right.blocks : 0;
    auto sum = F::sum();
    for (std::size_t block = 0; block < prefix.blocks; ++block)
      F::add_product(sum, F::load(prefix.left.cells, std::min(names_[0][block], left_fresh)),
                     F::load(prefix.right.cells, std::min(names_[1][block], right_fresh)));
    if (prefix.blocks < program_.colours)
      F::add_product(
          sum, field_.times(F::load(prefix.left.cells, left_fresh), fresh_[prefix.blocks], F::constant(0)),
          F::load(prefix.right.cells, right_fresh));
    return field_.total(sum);
  }

  const F& field_;
  const PointwiseProgram& program_;
  const Fresh& fresh_;
  std::size_t kept_;
  std::size_t size_;
  std::size_t depth_ = 0; ///< The positions whose partition is a task.
  double* out_;
  bool right_is_small_ = false; ///< And both parts have the last position, which alone is forgotten.
  std::array<bool, 2> is_large_{};
  std::array<const double*, 2> fetched_{};
  /// For each side and position in it, the ways to complete that side after it.
  std::array<std::array<const std::uint64_t*, largest_bag>, 2> ways_{};
  std::array<std::array<std::uint32_t, largest_bag + 1>, 2> names_{};
};

template <class F>
struct PointwisePass {
  using Fresh = typename PointwiseJoin<F>::Fresh;

  double* table(TableId id) const { return memory + layout.offsets[id] * F::lanes; }

  void load_constants() const { F::store(F::constant(1), table(Circuit::constant_table), 0); }

  void load_weight(std::uint32_t w) const {
    F::store(field.gather(lanes, [&](const Lane& lane) { return lane.weights[w].fails; }), table(1 + w),
             Circuit::fails);
    F::store(field.gather(lanes, [&](const Lane& lane) { return lane.weights[w].works; }), table(1 + w),
             Circuit::works);
  }

  /// The very first colour is not counted.
  Fresh fresh_colours(typename F::Vector q) const {
    Fresh fresh;
    for (std::size_t k = 0; k < fresh.size(); ++k)
      fresh[k] = field.factor(k == 0 ? F::constant(1)
                                     : field.reduce(F::subtract(q, F::constant(static_cast<double>(k)))));
    return fresh;
  }

  void join(TableId id, const Circuit::Step& step) const {
    const Bag& bag = program.bags[id - program.circuit.inputs()];
    if (step.left >= program.circuit.inputs()) {
      const Fresh& weights = program.terminals && bag.kept == 0 ? of_terminals : of_nodes;
      return PointwiseJoin<F>(field, program, bag, weights, table(id))
          .run(table(step.left), table(step.right), tick);
    }
    const auto fails = F::load(table(step.left), Circuit::fails);
    F::store(field.reduce(F::add(fails, F::load(table(step.left), Circuit::works))), table(id), 0);
    if (program.colours > 1) F::store(fails, table(id), 1);
  }

  static void release(TableId /*id*/) {} // the layout has given its cells to a later table

  static void run(std::span<Lane> lanes, const PointwiseProgram& program, const Layout& layout,
                  double* memory, const Tick& tick) {
    std::atomic<double> reported = 0;
    const Tick counted = [&](double part) { add_to(reported, part), tick(part); };
    const PointwisePass pass{F(lanes), lanes, program, layout, memory, counted};
    replay(program.circuit, pass);
    F::scatter(F::load(pass.table(program.circuit.outputs.front()), 0), lanes);
    tick(std::max(0.0, 1 - reported));
  }

  F field;
  std::span<Lane> lanes;
  const PointwiseProgram& program;
  const Layout& layout;
  double* memory;
  const Tick& tick;
  Fresh of_nodes = fresh_colours(field.gather(lanes, [](const Lane& lane) { return lane.parameter; }));
  Fresh of_terminals = fresh_colours(F::constant(0));
};

void pointwise_pass(std::span<Lane> lanes, const PointwiseProgram& program, const Layout& layout,
                    double* memory, const Tick& tick) {
  run_pass<PointwisePass, std::min(2 * widest, std::size_t{8})>(lanes, program, layout, memory, tick);
}

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace relpoly {

HWY_EXPORT(pointwise_pass);

namespace {

class PointwiseKernel final : public Kernel {
public:
  explicit PointwiseKernel(PointwiseProgram program)
      : program_(std::move(program)), layout_(program_.circuit, {}) {}

  std::size_t cells() const override { return layout_.cells; }
  double shared_bytes() const override {
    return static_cast<double>(program_.bags.size() * (sizeof(Bag) + sizeof(Tape) + sizeof(Circuit::Step)));
  }
  void run(std::span<Lane> lanes, double* memory, const Tick& tick) const override {
    HWY_DYNAMIC_DISPATCH(pointwise_pass)(lanes, program_, layout_, memory, tick);
  }

private:
  PointwiseProgram program_;
  Layout layout_;
};

} // namespace

std::unique_ptr<Kernel> make_kernel(PointwiseProgram program) {
  return std::make_unique<PointwiseKernel>(std::move(program));
}

} // namespace relpoly
#endif
