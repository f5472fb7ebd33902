// A state says which nodes of the frontier have the same colour, out of Q. A join is then pointwise: one
// product for each partition of the bag, where clusters need one for each pair of partitions. A forgotten
// node takes the colour of one of the k blocks before it, or one of Q − k others.
//
// That is a polynomial identity in Q, so it holds for any value. Less the factor Q of the last node, Q = 0
// leaves the states with one cluster, which is Rel. For some terminals only, the other nodes are forgotten
// with Q = 1, so that their clusters are free, and the terminals last with Q = 0.
//
// Every partition into at most `colours` blocks is a state, numbered by its restricted growth string,
// so that nothing is hashed or sorted. Time and memory: Bell(width + 1) a node, or colours^width / colours!.
#include "engines/colourings/colourings.hpp"

#include "algebra/set_partitions.hpp"
#include "circuit/record.hpp"
#include "engines/circuit_engine.hpp"
#include "engines/colourings/pointwise.hpp"

#include <array>
#include <cmath>

namespace relpoly {
namespace {

/// Lists the partitions of a bag in order, and keeps the numbers of their two restrictions up to date.
/// Threads share the work by the partition of the first `shared` positions.
class Restrictions {
public:
  using Ways = std::vector<std::vector<std::uint64_t>>;

  Restrictions(const Bag& bag, std::size_t colours, const Ways& ways, std::size_t shared,
               Recorder::Part& part, const Options& options)
      : kept_(bag.kept), size_(bag.size), colours_(colours), shared_(shared),
        rows_after_shared_(ways[kept_ - shared].data()), part_(part), options_(options) {
    for (auto& names : names_) names.fill(unnamed);
    for (std::size_t position = 0; position < size_; ++position)
      for (const auto& [side, mask] : {std::pair{0, bag.left}, std::pair{1, bag.right}})
        if ((mask >> position & 1) != 0)
          ways_[side][position] = ways[std::popcount(mask >> position >> 1)].data();
  }

  /// Those that extend this partition of the first positions.
  void list(std::size_t task) {
    until_task_ = static_cast<std::ptrdiff_t>(task);
    extend(0, 0, 0, {}, {});
  }

private:
  static constexpr std::uint32_t unnamed = 0xFF;

  struct Side {
    std::uint32_t rank = 0;
    std::uint32_t blocks = 0;
  };

  /// A side numbers the blocks in the order in which it meets them.
  static Side step(Side side, std::uint32_t& name, const std::uint64_t* ways) {
    if (ways == nullptr) return side;
    const std::uint32_t blocks = side.blocks;
    if (name == unnamed) name = side.blocks++;
    return {static_cast<std::uint32_t>(side.rank + name * ways[blocks]), side.blocks};
  }

  // The depth is at most the size of a bag.
  void extend(std::size_t position, std::size_t blocks, std::size_t kept_blocks, Side left, Side right) {
    if (position == shared_ && until_task_-- != 0) {
      row_ += rows_after_shared_[blocks];
      return;
    }
    if (position == kept_) kept_blocks = blocks;
    if (position == size_) {
      emit(blocks, kept_blocks, left, right);
    } else {
      const bool innermost = position + 1 == size_ && position >= kept_;
      for (std::size_t block = 0; block <= blocks && block < colours_; ++block) {
        const std::uint32_t left_name = names_[0][block];
        const std::uint32_t right_name = names_[1][block];
        const Side next_left = step(left, names_[0][block], ways_[0][position]);
        const Side next_right = step(right, names_[1][block], ways_[1][position]);
        const std::size_t next_blocks = std::max(blocks, block + 1);
        if (innermost)
          emit(next_blocks, kept_blocks, next_left, next_right);
        else
          extend(position + 1, next_blocks, kept_blocks, next_left, next_right);
        names_[0][block] = left_name;
        names_[1][block] = right_name;
      }
    }
    if (position == kept_) part_.tape().end_row(row_++);
  }

  void emit(std::size_t blocks, std::size_t kept_blocks, Side left, Side right) {
    const std::size_t fresh = blocks - kept_blocks;
    part_.tape().add(
        part_.term(left.rank, right.rank, fresh == 0 ? 0 : (fresh - 1) * (kept_ + 1) + kept_blocks + 1));
    if (++terms_ % 0x100000 == 0) poll(options_);
  }

  std::size_t kept_;
  std::size_t size_;
  std::size_t colours_;
  std::size_t shared_;
  const std::uint64_t* rows_after_shared_;
  Recorder::Part& part_;
  const Options& options_;
  /// For each side and position in it, the ways to complete that side after it.
  std::array<std::array<const std::uint64_t*, largest_bag>, 2> ways_{};
  std::array<std::array<std::uint32_t, largest_bag>, 2> names_{};
  std::ptrdiff_t until_task_ = 0;
  std::size_t row_ = 0;
  std::size_t terms_ = 0;
};

class ColouringRule final : public Rule {
public:
  using States = DenseStates;

  explicit ColouringRule(const StateSum& sum)
      : Rule(sum), colours_(sum.colours > 0 ? std::min(sum.colours, largest_bag) : largest_bag) {
    const auto ways = completions<double>(growth_.states.size(), colours_);
    for (std::size_t width = 0; width < growth_.states.size(); ++width)
      growth_.states[width] = ways[width][0];
    growth_.pointwise = growth_.may_go_unrecorded = true;
  }

  Growth growth() const override { return growth_; }
  double recording_seconds_a_term() const override { return 2.5e-8; }
  double states(const Bag& bag) const override { return growth_.states[bag.kept]; }
  std::vector<bool> pinned() const override {
    if (sum_.kind != StateSum::Kind::terminals) return Rule::pinned();
    std::vector<bool> terminals = sum_.graph.is_target;
    terminals[sum_.graph.source] = true;
    return terminals;
  }
  Circuit record(const Plan& plan, double terms, const Options& options) const override {
    return Recording(*this, sum_, terms, options).record(plan);
  }

  std::unique_ptr<Kernel> unrecorded(const Plan& plan, unsigned threads) const override {
    return make_kernel(PointwiseProgram(sum_, plan, pinned(), colours_, threads));
  }

  static States unit() { return {1}; }

  States edge(const Bag& /*bag*/, TapeWriter& tape) const {
    edge_row(tape, true, true);
    if (colours_ > 1) edge_row(tape, true, false);
    return {colours_ > 1 ? 2U : 1U};
  }

  States join(const States& /*left*/, const States& /*right*/, const Bag& bag, Recorder& recorder) const {
    // Factor 1 + (f − 1)(kept + 1) + k is for f fresh colours after k: (Q − k) … (Q − k − f + 1).
    const bool terminals_now = sum_.kind == StateSum::Kind::terminals && bag.kept == 0;
    const long slope = terminals_now ? 0 : 1;
    std::vector<Polynomial> factors{Polynomial{1}};
    for (long fresh = 1; fresh <= bag.size - bag.kept; ++fresh) {
      for (long k = 0; k <= bag.kept; ++k) {
        const Polynomial before = fresh == 1 ? Polynomial{1} : factors[factors.size() - bag.kept - 1];
        factors.push_back(k + fresh == 1 ? before : before * Polynomial{1 - k - fresh, slope});
      }
    }
    recorder.open(factors, growth_.states[bag.size]);
    const auto ways = completions<std::uint64_t>(bag.size, colours_);
    std::size_t shared = 0;
    while (shared < bag.kept && ways[shared][0] < std::size_t{50} * (recorder.threads() - 1)) ++shared;
    recorder.share(ways[shared][0], [&](std::size_t task, Recorder::Part& part) {
      Restrictions(bag, colours_, ways, shared, part, recorder.options()).list(task);
    });
    return {ways[bag.kept][0]};
  }

private:
  unsigned colours_;
  Growth growth_;
};

class Colourings final : public CircuitEngine {
public:
  Colourings() : CircuitEngine("colourings", "real networks and bounds of low order; undirected") {}

  Offer search(const Formulation& formulation, const Effort& effort, const Options& options) const override {
    constexpr Node most_terminals = 8; // each widens every frontier by one
    const StateSum& sum = formulation.sum;
    if (!sum.over_clusters() || formulation.bits) return {};
    if (sum.kind == StateSum::Kind::terminals && sum.graph.targets() >= most_terminals)
      return beyond_reach("colourings with over 8 terminals");
    return CircuitEngine::search(formulation, effort, options);
  }

  std::unique_ptr<Rule> rule(const Formulation& formulation) const override {
    return std::make_unique<ColouringRule>(formulation.sum);
  }
};

} // namespace

const Engine& colourings_engine() { return the<Colourings>(); }

} // namespace relpoly
