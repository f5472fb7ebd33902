// A state is the partition of the frontier into the clusters of the working edges. A cluster is marked
// once a terminal in it is forgotten. Only states that occur are listed: on a planar network those are
// the non-crossing partitions, about 4^width. A join tries every pair of states.
#include "engines/elimination/partitions.hpp"
#include "circuit/collector.hpp"
#include "circuit/record.hpp"
#include "engines/elimination/rules.hpp"

#include <array>
#include <cmath>

namespace relpoly {
namespace {

using Coding = Partitions<std::uint64_t, 2, 18>;
using Code = std::uint64_t;

/// All terminals are joined, whatever else happens. No partition has this code.
constexpr Code joined = ~Code{0};

class PartitionRule final : public Rule {
public:
  using States = std::vector<Code>;

  PartitionRule(const StateSum& sum, bool planar) : Rule(sum) {
    const double marks = sum.kind != StateSum::Kind::terminals ? 0 : std::min<double>(sum.graph.targets(), 6);
    for (unsigned width = 0; width < growth_.states.size(); ++width) {
      partitions_[width] = width > Coding::widest ? HUGE_VAL : likely_partitions(width, planar);
      growth_.states[width] = partitions_[width] * likely_markings(width, marks);
    }
    if (sum.graph.targets() > 1 && marks > 0) growth_.per_edge = 2.5;
  }

  Growth growth() const override { return growth_; }
  double recording_seconds_a_term() const override { return 5e-8; }
  double states(const Bag& bag) const override {
    if (sum_.kind != StateSum::Kind::terminals) return partitions_[bag.kept];
    const double source = bag.has_source && (bag.source & bag.kept_mask()) == 0 ? 1 : 0;
    return partitions_[bag.kept] *
           likely_markings(bag.kept,
                           source + (bag.some_targets ? std::min<double>(sum_.graph.targets(), 6) : 0));
  }
  Circuit record(const Plan& plan, double terms, const Options& options) const override {
    return Recording(*this, sum_, terms, options).record(plan);
  }

  static States unit() { return {0}; }

  static States edge(const Bag& /*bag*/, TapeWriter& tape) {
    edge_row(tape, true, false);
    edge_row(tape, false, true);
    return {0, 2 * Coding::digits[1].one};
  }

  States join(const States& left, const States& right, const Bag& bag, Recorder& recorder) const {
    // Each closed cluster weighs Q, but for the very last.
    std::vector<Polynomial> factors{Polynomial{1}};
    while (sum_.kind == StateSum::Kind::potts && factors.size() + bag.kept <= bag.size)
      factors.push_back(Polynomial::monomial(1, factors.size()));
    recorder.open(factors, static_cast<double>(left.size()) * static_cast<double>(right.size()),
                  collecting_bytes<Code>);

    const Mask marked =
        sum_.kind == StateSum::Kind::terminals ? (bag.source | bag.targets) & bag.forgotten_mask() : 0;
    const Coding::Clusters singletons(bag, marked);
    Coding::Mergers mergers(bag.right, singletons);
    for (const Code code : right) mergers.add(code == joined ? 0 : code);
    const std::vector<std::uint8_t> positions = positions_of(bag.left);
    const StateSum::Kind kind = sum_.kind;
    const bool all_forgotten = bag.all_targets && bag.has_source && (bag.source & bag.kept_mask()) == 0;
    const unsigned very_last = bag.kept == 0 && bag.size > 0 ? 1 : 0;
    const auto expand = [&](std::uint32_t first, std::uint32_t last, std::vector<Arrival<Code>>& arrivals) {
      Coding::Merging merging(singletons,
                              [](const Coding::Cluster& cluster) { return Coding::Tally::of(cluster); });
      for (std::uint32_t a = last; a-- > first;) {
        merging.start(left[a] == joined ? 0 : left[a], positions);
        for (std::uint32_t b = 0; b < right.size(); ++b) {
          const Coding::Tally tally = merging.with(mergers[b]);
          if (kind != StateSum::Kind::terminals) {
            if (const unsigned closed = tally.closed() - very_last;
                closed == 0 || kind == StateSum::Kind::potts)
              arrivals.push_back({tally.code, a, b, closed});
          } else if (left[a] == joined || right[b] == joined || (all_forgotten && tally.marked() == 1)) {
            arrivals.push_back({joined, a, b, 0});
          } else if (tally.lost() == 0) {
            arrivals.push_back({tally.code, a, b, 0});
          }
        }
      }
    };
    return collect<Code, Coding::Hash>(left.size(), right.size(), expand, recorder);
  }

private:
  Growth growth_;
  std::array<double, 2 * largest_bag + 2> partitions_{};
};

} // namespace

std::unique_ptr<Rule> partition_rule(const StateSum& sum, bool planar) {
  return std::make_unique<PartitionRule>(sum, planar);
}

} // namespace relpoly
