// The value of a sum, by one sweep. transfer.hpp has the mathematics.

#if defined(RELPOLY_TRANSFER_VALUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RELPOLY_TRANSFER_VALUE_INL
#undef RELPOLY_TRANSFER_VALUE_INL
#else
#define RELPOLY_TRANSFER_VALUE_INL
#endif

#include "engines/planar/cap-inl.hpp"
#include "engines/planar/transfer.hpp"

#include <algorithm>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

template <class F>
class TransferPass {
public:
  static void run(std::span<Lane> lanes, const Transfer& program, double* memory, const Tick& tick) {
    TransferPass pass(lanes, program, memory, tick);
    pass.weigh_bundles();
    if (program.gives_table)
      pass.give_table(pass.run_steps());
    else
      F::scatter(pass.sweep(), lanes);
    tick(1 - pass.reported_);
  }

protected:
  using Vector = typename F::Vector;
  using Step = Sweep::Step;

  struct Weights {
    Vector fails;
    Vector works;
  };

  TransferPass(std::span<Lane> lanes, const Transfer& program, double* memory, const Tick& tick)
      : field_(lanes), lanes_(lanes), program_(program), memory_(memory), tick_(tick),
        q_(field_.gather(lanes, [](const Lane& lane) { return lane.parameter; })) {}

  double* cell(std::size_t index) const { return memory_ + index * F::lanes; }
  Weights bundle(std::size_t b) const {
    return {F::load(cell(program_.weights()), 2 * b), F::load(cell(program_.weights()), 2 * b + 1)};
  }
  Weights edge(std::uint32_t e) const { return bundle(program_.bundles.swept[e]); }
  Vector keep(const Step& step) const {
    return step.round_node ? edge(step.edge).works : edge(step.edge).fails;
  }
  Vector turn(const Step& step) const {
    return step.round_node ? edge(step.edge).fails : edge(step.edge).works;
  }
  Vector loop(const Step& step) const { return step.round_node ? q_ : F::constant(1); }
  bool loop_is_0_or_1(const Step& step) const {
    return !step.round_node ||
           std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.parameter <= 1; });
  }

  void weigh_bundles() const {
    const auto set = [&](std::size_t b, Vector fails, Vector works) {
      F::store(fails, cell(program_.weights()), 2 * b);
      F::store(works, cell(program_.weights()), 2 * b + 1);
    };
    std::size_t b = 0;
    for (; b < program_.bundles.edges; ++b) {
      if (b < lanes_.front().weights.size())
        set(b, field_.gather(lanes_, [&](const Lane& lane) { return lane.weights[b].fails; }),
            field_.gather(lanes_, [&](const Lane& lane) { return lane.weights[b].works; }));
      else
        set(b, bundle(0).fails, bundle(0).works);
    }
    for (const auto [first, second, parallel] : program_.bundles.pairs) {
      const Weights x = bundle(first);
      const Weights y = bundle(second);
      const Vector neither = field_.multiply(x.fails, y.fails);
      const Vector one = field_.multiply(x.fails, y.works, field_.multiply(x.works, y.fails));
      if (parallel)
        set(b++, neither, field_.multiply(x.works, y.works, one));
      else
        set(b++, field_.multiply(neither, q_, one), field_.multiply(x.works, y.works));
    }
  }

  /// Inverts the `keep` of every edge with one division (Montgomery), unless one is zero in some lane.
  bool invert_keeps(Vector& product) const {
    const std::vector<Step>& steps = program_.sweep.steps;
    double* inverses = cell(program_.inverses());
    product = F::constant(1);
    for (std::size_t i = 0; i < steps.size(); ++i) {
      F::store(product, inverses, i);
      if (steps[i].kind == Step::Kind::cross) product = field_.multiply(product, keep(steps[i]));
    }
    Vector rest = product;
    if (!field_.invert(rest, lanes_)) return false;
    for (std::size_t i = steps.size(); i-- > 0;) {
      F::store(field_.multiply(F::load(inverses, i), rest), inverses, i);
      if (steps[i].kind == Step::Kind::cross) rest = field_.multiply(rest, keep(steps[i]));
    }
    return true;
  }

  /// Returns what the last table must be multiplied by.
  Vector run_steps() {
    const Sweep& sweep = program_.sweep;
    Vector scale = F::constant(1);
    const bool divided = invert_keeps(scale);
    F::store(edge(sweep.first).fails, memory_, 0);
    F::store(edge(sweep.first).works, memory_, 1);

    for (const auto [first, last] : program_.stages) {
      if (sweep.steps[first].relabels()) {
        relabel(first);
      } else if (sweep.steps[first].kind == Step::Kind::cup) {
        cup(first);
      } else if (sweep.steps[first].kind == Step::Kind::cap) {
        tie(first);
      } else if (divided) {
        for (std::size_t block = 0; block < program_.operands[first].cap->blocks().size(); ++block)
          for (std::size_t i = first; i < last; ++i) cross(i, block);
      } else {
        for (std::size_t i = first; i < last; ++i) cross_undivided(i);
      }
    }
    return divided ? scale : F::constant(1);
  }

  void give_table(Vector scale) const {
    const std::size_t size = program_.sweep.end().shape.size();
    for (Lane& lane : lanes_) lane.results.reserve(size);
    for (std::size_t i = 0; i < size; ++i)
      F::scatter(field_.multiply(F::load(cell(program_.last_table), i), scale), lanes_);
  }

  Vector sweep() {
    const Sweep& sweep = program_.sweep;
    const Vector scale = run_steps();
    Vector all = F::constant(0);
    for (std::size_t i = 0; i < (sweep.steps.empty() ? Shape{} : sweep.steps.back().result()).size(); ++i)
      all = field_.reduce(F::add(all, F::load(cell(program_.last_table), i)));
    const Vector apart = sweep.apart ? F::load(cell(program_.last_table), *sweep.apart) : F::constant(0);
    const Vector joined = field_.reduce(F::subtract(all, apart));
    Vector sum = program_.terminals ? joined : field_.multiply(apart, q_, joined);
    if (sweep.last < program_.bundles.swept.size())
      sum = field_.multiply(sum, edge(sweep.last).fails, field_.multiply(all, edge(sweep.last).works));
    return field_.multiply(sum, scale);
  }

  void advance(std::size_t patterns) {
    constexpr std::size_t patterns_a_tick = std::size_t{1} << 21;
    unreported_ += patterns;
    if (unreported_ < patterns_a_tick) return;
    const double all = program_.sweep.patterns * (program_.gradient ? 2 : 1);
    const double part = std::min(static_cast<double>(std::exchange(unreported_, 0)) / all, 1 - reported_);
    reported_ += part;
    tick_(part);
  }

  /// The table of a step's result, with all cells zero.
  double* cleared(std::size_t i) {
    const std::size_t size = program_.sweep.steps[i].shape.size();
    double* result = cell(program_.operands[i].result);
    // The library's fill would send a large table past the cache. This zero is not known to the compiler.
    const Vector zero = F::subtract(q_, q_);
    for (std::size_t k = 0; k < size; ++k) F::store(zero, result, k);
    advance(size);
    return result;
  }

  void relabel(std::size_t i) {
    const F field = field_;
    const double* table = cell(program_.operands[i].table);
    double* result = cleared(i);
    for (std::size_t from = 0; const std::uint32_t to : *program_.operands[i].places) {
      if (to != Transfer::nowhere)
        F::store(field.reduce(F::add(F::load(result, to), F::load(table, from))), result, to);
      ++from;
    }
  }

  void cup(std::size_t i) {
    const Cap& cap = *program_.operands[i].cap;
    const double* small = cell(program_.operands[i].table);
    double* large = cleared(i);
    for (const Cap::Row& row : cap.blocks().front().rows)
      for (const auto [from, to] : cap.moves(row.loops))
        F::store(F::load(small, row.start + to), large, row.loops.start + from);
  }

  void tie(std::size_t i) {
    const Step& step = program_.sweep.steps[i];
    if (program_.gradient)
      std::copy_n(cell(program_.operands[i].table), step.shape.size() * F::lanes, cell(program_.saved(i)));
    apply<false>(i, 0, AnyLoop<F>{field_, field_.factor(loop(step)), field_.factor(F::constant(1))});
  }

  void cross(std::size_t i, std::size_t block) {
    const Step& step = program_.sweep.steps[i];
    const Cap::Block& part = program_.operands[i].cap->blocks()[block];
    if (part.rows.empty() && part.exports.empty()) return;
    const Vector ratio = field_.multiply(turn(step), F::load(cell(program_.inverses()), i));
    if (loop_is_0_or_1(step))
      apply<true>(i, block, PlainLoop<F>{field_, loop(step), field_.factor(ratio)});
    else
      combine(i, block, field_.multiply(ratio, loop(step), F::constant(1)), ratio);
  }

  void combine(std::size_t i, std::size_t block, Vector own_factor, Vector rest_factor) {
    apply<true>(i, block, AnyLoop<F>{field_, field_.factor(own_factor), field_.factor(rest_factor)});
  }

  /// For the rare pass in which some `keep` is zero.
  void cross_undivided(std::size_t i) {
    const Cap& cap = *program_.operands[i].cap;
    const Step& step = program_.sweep.steps[i];
    for (std::size_t block = 0; block < cap.blocks().size(); ++block)
      combine(i, block, field_.multiply(turn(step), loop(step), keep(step)), turn(step));
    std::vector<bool> done(step.shape.size());
    for (const Cap::Block& block : cap.blocks())
      for (const Cap::Row& row : block.rows)
        for (const Cap::Move move : cap.moves(row.loops)) done[row.loops.start + move.from] = true;
    double* table = cell(program_.operands[i].table);
    for (std::size_t k = 0; k < done.size(); ++k)
      if (!done[k]) F::store(field_.multiply(F::load(table, k), keep(step)), table, k);
  }

  template <bool InPlace, class Update>
  void apply(std::size_t i, std::size_t block, const Update& update) {
    const Transfer::Operands& at = program_.operands[i];
    const Cap::Block& part = at.cap->blocks()[block];
    const CapRows<F, Update, InPlace> rows{update, *at.cap, cell(at.table), cell(at.result), cell(at.log)};
    for (const Cap::Row& row : part.rows) advance(rows.run(row));
    rows.write_log(part);
  }

  F field_;
  std::span<Lane> lanes_;
  const Transfer& program_;
  double* memory_;
  const Tick& tick_;
  Vector q_;
  std::size_t unreported_ = 0;
  double reported_ = 0;
};

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
