// The derivatives of Rel by each edge's weights, by one sweep there and one back. On the way back, a second
// table holds the derivative of the sum by each cell of the first.
//
// The first table is not stored for each step, but undone: as e² = loop · e, the inverse of 1 + ratio · e is
// 1 − ratio / (1 + ratio · loop) · e. Only a tie cannot be undone. Q is 0 or 1 here, and so is each loop.

#if defined(RELPOLY_TRANSFER_GRADIENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RELPOLY_TRANSFER_GRADIENT_INL
#undef RELPOLY_TRANSFER_GRADIENT_INL
#else
#define RELPOLY_TRANSFER_GRADIENT_INL
#endif

#include "engines/planar/value-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

template <class F>
class TransferGradient : TransferPass<F> {
public:
  static void run(std::span<Lane> lanes, const Transfer& program, double* memory, const Tick& tick) {
    TransferGradient pass(lanes, program, memory, tick);
    pass.weigh_bundles();
    if (!pass.sweep_back(pass.sweep())) pass.sweep_for_each_weight();
    pass.split_bundles();
    for (std::size_t i = 0; i < std::size_t{2} * program.bundles.edges; ++i)
      F::scatter(F::load(pass.cell(program.slopes()), i), lanes);
    tick(1 - pass.reported_);
  }

private:
  using Base = TransferPass<F>;
  using Base::Base, Base::bundle, Base::cell, Base::field_, Base::program_, Base::q_;
  using Vector = typename F::Vector;
  using Weights = typename Base::Weights;
  using Step = Sweep::Step;

  double* derivatives(std::size_t table) const { return cell(program_.derivatives() + table); }

  void set_slopes(std::size_t b, Weights slopes) const {
    F::store(slopes.fails, cell(program_.slopes()), 2 * b);
    F::store(slopes.works, cell(program_.slopes()), 2 * b + 1);
  }

  /// False where a step cannot be undone, since a prime divides a weight.
  bool sweep_back(Vector sum) {
    const Sweep& sweep = program_.sweep;
    const std::vector<std::uint32_t>& swept = program_.bundles.swept;
    Vector scale = F::constant(1);
    if (!this->invert_keeps(scale)) return false;
    // Where the last edge fails, its ends may be apart only in the Potts sum; where it works, always.
    const Vector apart = program_.terminals ? F::constant(0) : q_;
    const std::size_t apart_at = sweep.apart.value_or(0); // a gradient has no anchor
    Weights last{F::constant(1), F::constant(0)};
    if (sweep.last < swept.size()) {
      last = this->edge(sweep.last);
      const Vector if_joined = field_.multiply(F::load(cell(program_.last_table), 1 - apart_at), scale);
      const Vector if_apart = field_.multiply(F::load(cell(program_.last_table), apart_at), scale);
      set_slopes(swept[sweep.last],
                 {field_.multiply(if_apart, apart, if_joined), field_.reduce(F::add(if_joined, if_apart))});
    }
    const Vector works = field_.multiply(last.works, scale);
    const Vector fails = field_.multiply(last.fails, scale);
    F::store(field_.reduce(F::add(fails, works)), derivatives(program_.last_table), 1 - apart_at);
    F::store(field_.multiply(fails, apart, works), derivatives(program_.last_table), apart_at);

    std::fill(cell(program_.row()), cell(program_.weights()), 0.0);
    for (std::size_t i = sweep.steps.size(); i-- > 0;) {
      const Step& step = sweep.steps[i];
      if (step.kind == Step::Kind::cup)
        undo_cup(i);
      else if (step.kind == Step::Kind::cap)
        undo_tie(i);
      else if (!undo_cross(i, sum))
        return false;
      this->advance(step.shape.size());
    }
    set_slopes(swept[sweep.first], {F::load(derivatives(0), 0), F::load(derivatives(0), 1)});
    return true;
  }

  /// The sum is linear in the two weights of a bundle, so each slope is a sum too.
  void sweep_for_each_weight() {
    double* weights = cell(program_.weights());
    for (const std::size_t b : program_.bundles.swept) {
      const Weights own = bundle(b);
      for (const std::size_t weight : {2 * b, 2 * b + 1}) {
        F::store(F::constant(1), weights, weight);
        F::store(F::constant(0), weights, weight ^ 1);
        F::store(this->sweep(), cell(program_.slopes()), weight);
      }
      F::store(own.fails, weights, 2 * b);
      F::store(own.works, weights, 2 * b + 1);
    }
  }

  /// The chain rule through weigh_bundles().
  void split_bundles() const {
    for (std::size_t i = program_.bundles.pairs.size(); i-- > 0;) {
      const Bundles::Pair pair = program_.bundles.pairs[i];
      const Vector by_fails = F::load(cell(program_.slopes()), 2 * (program_.bundles.edges + i));
      const Vector by_works = F::load(cell(program_.slopes()), 2 * (program_.bundles.edges + i) + 1);
      for (const auto [part, rest] : {std::array{pair.first, pair.second}, {pair.second, pair.first}}) {
        const Weights other = bundle(rest);
        const Vector alike = field_.multiply(by_fails, other.fails, field_.multiply(by_works, other.works));
        if (pair.parallel)
          set_slopes(part,
                     {alike, field_.multiply(by_works, field_.reduce(F::add(other.fails, other.works)))});
        else
          set_slopes(part, {field_.multiply(by_fails, field_.multiply(other.fails, q_, other.works)), alike});
      }
    }
  }

  void undo_cup(std::size_t i) const {
    const Cap& cap = *program_.operands[i].cap;
    const Transfer::Operands& at = program_.operands[i];
    for (const auto [large, small] :
         {std::array{cell(at.result), cell(at.table)}, {derivatives(at.result), derivatives(at.table)}})
      for (const Cap::Row& row : cap.blocks().front().rows)
        for (const auto [from, to] : cap.moves(row.loops))
          F::store(F::load(large, row.loops.start + from), small, row.start + to);
  }

  void undo_tie(std::size_t i) const {
    const Cap& cap = *program_.operands[i].cap;
    const Step& step = program_.sweep.steps[i];
    std::copy_n(cell(program_.saved(i)), step.shape.size() * F::lanes, cell(program_.operands[i].table));
    double* large = derivatives(program_.operands[i].table);
    const double* small = derivatives(program_.operands[i].result);
    const Vector loop = this->loop(step);
    for (const Cap::Row& row : cap.blocks().front().rows) {
      for (const auto [from, to] : cap.moves(row.loops))
        F::store(F::fused(F::load(small, row.start + to), loop, F::constant(0)), large,
                 row.loops.start + from);
      for (const Cap::Cells& source : cap.sources(row))
        for (const auto [from, to] : cap.moves(source))
          F::store(F::load(small, row.start + to), large, source.start + from);
    }
  }

  bool undo_cross(std::size_t i, Vector sum) const {
    const Step& step = program_.sweep.steps[i];
    const Vector over_keep = F::load(cell(program_.inverses()), i);
    const Vector ratio = field_.multiply(this->turn(step), over_keep);
    Vector shrink = field_.multiply(ratio, this->loop(step), F::constant(1));
    if (!field_.invert(shrink, this->lanes_)) return false;
    const Vector by_ratio =
        field_.multiply(cross_back(i, ratio, F::negate(field_.multiply(ratio, shrink))), shrink);
    const Vector by_turn = field_.multiply(by_ratio, over_keep);
    const Vector by_keep =
        field_.multiply(field_.multiply(F::negate(by_turn), this->turn(step), sum), over_keep);
    set_slopes(program_.bundles.swept[step.edge],
               step.round_node ? Weights{by_turn, by_keep} : Weights{by_keep, by_turn});
    return true;
  }

  /// The sums have under most_strands / 2 reduced terms, and so are exact.
  static HWY_INLINE void add_cells(const Cap& cap, const Cap::Cells& cells, const double* table,
                                   double* sums) {
    const double* values = table + cells.start * F::lanes;
    const auto add = [=](std::size_t /*i*/, std::size_t from, std::size_t to) RELPOLY_INLINE {
      F::store(F::add(F::load(sums, to), F::load(values, from)), sums, to);
    };
    if (!cells.whole) return for_each_move(cap.moves(cells), add);
    const std::size_t count = cells.moves;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) add(i, i, i);
  }

  /// Applies 1 + undo · e to the values, and the transpose of 1 + ratio · e to the derivatives. Returns
  /// ⟨derivatives, e · values⟩ as they were.
  HWY_NOINLINE Vector cross_back(std::size_t i, Vector ratio, Vector undo) const {
    const F field = field_;
    const Cap& cap = *program_.operands[i].cap;
    const Step& step = program_.sweep.steps[i];
    const Vector zero = F::constant(0);
    const Vector loop = this->loop(step);
    const auto by_ratio = field.factor(ratio);
    const auto by_undo = field.factor(undo);
    double* table = cell(program_.operands[i].table);
    double* effects = derivatives(program_.operands[i].table);
    double* sums = cell(program_.row());
    Vector product = zero;
    for (const Cap::Row& row : cap.blocks().front().rows) {
      for (const Cap::Cells& source : cap.sources(row)) add_cells(cap, source, table, sums);
      for (const auto [from, to] : cap.moves(row.loops)) {
        const Vector own = F::load(table, row.loops.start + from);
        const Vector effect = F::load(effects, row.loops.start + from);
        const Vector turned = field.reduce(F::fused(own, loop, F::load(sums, to)));
        const Vector passed = field.times(effect, by_ratio, zero);
        product = field.reduce(F::add(product, field.multiply(effect, turned)));
        F::store(field.times(turned, by_undo, own), table, row.loops.start + from);
        F::store(field.reduce(F::fused(passed, loop, effect)), effects, row.loops.start + from);
        F::store(passed, sums, to);
      }
      for (const Cap::Cells& source : cap.sources(row)) {
        double* cells = effects + source.start * F::lanes;
        for_each_move(cap.moves(source),
                      [&](std::size_t /*i*/, std::size_t from, std::size_t to) RELPOLY_INLINE {
                        F::store(field.reduce(F::add(F::load(cells, from), F::load(sums, to))), cells, from);
                      });
      }
      std::fill_n(sums, row.loops.moves * F::lanes, 0.0);
    }
    return product;
  }
};

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
