// The rule for directed networks. By inclusion–exclusion,
//
//   [every target is reached] = Σ over sets U of targets of (−1)^|U| · [none of U is reached],
//
// so a target, when it is forgotten, is either let go or barred at the price of a sign. A state is then the
// frontier nodes that the source reaches, those that reach a barred target, and which of the others reach
// which. Only what the rest of the network could use is kept: a path can come in only where an outside arc
// enters, and go on only where one leaves. So a sweep along an acyclic network has 2^width states.
//
// A dead target needs no bar. For all targets at once, the chosen one is barred from the start, and sets the
// flag.
#include "engines/elimination/relations.hpp"
#include "engines/elimination/rules.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <limits>

namespace relpoly {
namespace {

template <class Reach>
class ReachRule final : public Rule {
public:
  using Row = typename Reach::Row;
  using BagReach = OnBag<Reach>;
  using States = std::vector<Reach>;

  explicit ReachRule(const StateSum& sum)
      : Rule(sum), each_target_(sum.kind == StateSum::Kind::each_target) {}

  Growth growth() const override {
    Growth growth;
    for (unsigned width = 0; width < growth.states.size(); ++width)
      growth.states[width] = forecast(width, width, 0.7 * width * width, width);
    growth.per_edge = sum_.graph.is_plain() ? 3 : 5;
    growth.labels = sum_.graph.is_plain() ? 1 : 2;
    return growth;
  }
  double recording_seconds_a_term() const override { return 2e-7; }
  double states(const Bag& bag) const override {
    const Mask kept = bag.kept_mask();
    const int entered = std::popcount(bag.entered & kept);
    const int exited = std::popcount(exits(bag));
    const bool bars = bag.some_targets || each_target_;
    const Mask dying = bag.failing & kept & (~bag.weighed | bag.targets | (bag.entered & bag.exited));
    return std::pow(sum_.graph.perfect_edges ? 1.15 : 1.3, std::popcount(dying)) *
           forecast(bag.kept,
                    std::max(bag.has_source ? exited : 0, bars ? entered : 0) *
                        (bag.has_source && bars && std::min(entered, exited) > 0 ? 1.4 : 1),
                    entered * exited, std::min(entered, exited));
  }
  Circuit record(const Plan& plan, double terms, const Options& options) const override {
    return record_relations<ReachRule>(*this, sum_, plan, terms, options);
  }

  static States unit() { return {Reach{}}; }

  States edge(const Bag& bag, TapeWriter& tape) const {
    return leaf_states(sum_, bag, tape, [&](LeafState state) {
      if (state.joins && bag.source == bag.left) return Reach{.reached = 3};
      Reach relation = Reach::of(state, bag);
      relation.reached = static_cast<Row>(bag.source);
      relation.barred = relation.flag = state.chosen ? 1 : 0;
      return relation;
    });
  }

  States join(const States& left, const States& right, const Bag& bag, Recorder& recorder) const {
    const Mask closing = bag.targets & bag.forgotten_mask();
    const std::vector<Polynomial> signs{Polynomial{1}, Polynomial{closing != 0 ? -1 : 1}};
    const auto arrive = [&](const BagReach& both, const auto& emit) {
      if ((both.reached & both.barred) != 0 || (each_target_ && bag.last && both.flag == 0)) return;
      const Mask open = closing & ~(both.reached | both.dead);
      if ((open & both.barred) != 0) return; // barring it again changes only the sign, so the two cancel
      for (Mask chosen = open;; chosen = (chosen - 1) & open) {
        emit(essence(both, both.barred | chosen, bag), std::popcount(chosen) % 2U);
        if (chosen == 0) break;
      }
    };
    return join_relations(left, right, bag, signs, std::exp2(std::popcount(closing)), recorder, arrive);
  }

private:
  /// A rough forecast: 2^flags for what is reached or barred, times the relations. Edges that lead both
  /// ways make most of those equivalences, which are fewer.
  double forecast(unsigned width, double flags, double pairs, double side) const {
    if (width > widest_reach) return std::numeric_limits<double>::infinity();
    const double two_way =
        static_cast<double>(sum_.graph.two_way) / static_cast<double>(1 + sum_.graph.edges.size());
    return std::exp2((flags + std::min(0.3 * pairs, 2 * side)) * (1 - 0.36 * two_way));
  }

  /// A target that is still on the frontier must remember what reaches it. So must a node that
  /// another table may have chosen.
  Mask exits(const Bag& bag) const {
    return (bag.exited | (each_target_ ? ~bag.weighed : bag.targets)) & bag.kept_mask();
  }

  Reach essence(const BagReach& state, Mask barred, const Bag& bag) const {
    const Mask entries = bag.entered & bag.kept_mask();
    for_each_bit(bag.kept_mask(),
                 [&](int i) { barred |= static_cast<Mask>((state.reaches[i] & barred) != 0) << i; });
    // A barred target stays barred, so that it cancels when it is forgotten.
    Reach result{.reached = static_cast<Row>(state.reached & exits(bag)),
                 .barred = static_cast<Row>(barred & (entries | (bag.targets & bag.kept_mask()))),
                 .dead = static_cast<Row>(state.dead & bag.kept_mask()),
                 .flag = static_cast<Row>(state.flag)};
    // A node whose weight is in this table may as well be dead, once no path can use it.
    const Mask free = bag.failing & bag.weighed & bag.kept_mask() & ~bag.targets;
    if ((bag.all_targets || state.flag != 0) && result.barred == 0)
      return {.dead = static_cast<Row>(result.dead | free), .flag = result.flag};
    Mask used = result.reached | result.barred | (bag.entered & bag.exited);
    const Mask undecided = ~(state.reached | barred);
    for_each_bit(entries & undecided, [&](int i) {
      result.reaches[i] = static_cast<Row>(state.reaches[i] & exits(bag) & undecided & ~(Mask{1} << i));
      used |= result.reaches[i] | static_cast<Mask>(result.reaches[i] != 0) << i;
    });
    result.dead |= static_cast<Row>(free & ~used);
    return result;
  }

  bool each_target_;
};

} // namespace

std::unique_ptr<Rule> reach_rule(const StateSum& sum) {
  return std::make_unique<ReachRule<WideRelation>>(sum);
}

} // namespace relpoly
