// Why the interval is proven. The weights of the edges are balls, and each gives the sweep one rounded ratio.
// From there on, every number is a sum of products of non-negative ones. So the computed result is the true
// sum of products with each product multiplied by factors 1 + δ, |δ| ≤ u, one for each rounding on its way.
// If those |δ| add up to at most E < 1 on every way, the true result lies between 1 − E and 1 / (1 − E) times
// the computed one. A fused multiply-add only spares a rounding, and scaling by a power of two is exact. This
// needs that nothing underflows or overflows, which the processor's flags tell.
#include "engines/planar/floats.hpp"

#include "algebra/arb.hpp"
#include "runtime/control.hpp"
#include "runtime/parallel.hpp"
#include "runtime/passes.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cfenv>
#include <cmath>
#include <cstring>
#include <limits>

namespace relpoly {
namespace {

using StepKind = Sweep::Step::Kind;

constexpr long ball_bits = 128;

/// Small tables cost little, and their steps are most of all. So they sum in long doubles, which rounds less.
bool is_small(const Sweep& sweep, unsigned strands) {
  return link_patterns(strands) <= link_patterns(sweep.widest) / 30;
}

template <class Sum>
void add_cells(const Cap& cap, const Cap::Cells& cells, const double* values, Sum* __restrict sums) {
  const std::span<const Cap::Move> moves = cap.moves(cells);
  std::size_t i = 0;
  if (cells.whole) {
    for (; i + 4 <= moves.size(); i += 4)
      for (std::size_t k = 0; k < 4; ++k) sums[i + k] += values[i + k];
    for (; i < moves.size(); ++i) sums[i] += values[i];
  } else if (!cells.logged) {
#pragma GCC unroll 4
    for (const Cap::Move move : moves) sums[move.to] += values[move.from];
  } else {
    for (const Cap::Move move : moves) sums[move.to] += values[i++];
  }
}

class FloatSweep {
public:
  FloatSweep(const Transfer& transfer, std::span<const Rational> q, unsigned parameter,
             const Options& options)
      : transfer_(transfer), parameter_(parameter), options_(options), threads_(thread_count(options)),
        weights_(2 * (q.size() + transfer.bundles.pairs.size())), memory_(allocate_lanes(transfer.row())),
        rows_(threads_, {std::vector<double>(transfer.longest_row + 16),
                         std::vector<long double>(transfer.longest_row + 16)}) {
    weigh_bundles(q);
    arb_one(scale_);
    for (const Sweep::Step& step : transfer.sweep.steps) {
      Ball ratio;
      if (step.kind == StepKind::cross) { // divided by what the edge weighs where it keeps the pattern
        arb_div(ratio, weight(step.edge, !step.round_node), weight(step.edge, step.round_node), ball_bits);
        arb_mul(scale_, scale_, weight(step.edge, step.round_node), ball_bits);
      }
      ratios_.push_back(step.kind == StepKind::cross ? nearest(ratio) : 0);
    }
  }

  Interval run() {
    const Sweep& sweep = transfer_.sweep;
    Ball ratio;
    arb_div(ratio, weight(sweep.first, true), weight(sweep.first, false), ball_bits);
    arb_mul(scale_, scale_, weight(sweep.first, false), ball_bits);
    cell(0)[0] = 1;
    cell(0)[1] = nearest(ratio);

    Progress progress(options_, "evaluating", sweep.patterns);
    double drift = 0; // about the bits by which the values may have grown or shrunk
    for (const auto [first, last] : transfer_.stages) {
      const Sweep::Step& step = sweep.steps[first];
      if (step.kind == StepKind::cup)
        cup(first);
      else
        cross_or_tie(first, last);
      if (spoilt_) return {0, 1};
      for (std::size_t i = first; i < last; ++i)
        drift += ratios_[i] > 0 ? std::log2(2 + ratios_[i] + 1 / ratios_[i]) : 0;
      if (drift > 500) rescale({cell(transfer_.operands[first].result), step.result().size()}), drift = 0;
      progress.advance(static_cast<double>((last - first) * step.shape.size()));
    }
    return spoilt_ ? Interval{0, 1} : result();
  }

private:
  double* cell(std::size_t index) const { return memory_.get() + index; }
  Ball& bundle(std::size_t b, bool works) { return weights_[2 * b + (works ? 1 : 0)]; }
  Ball& weight(std::uint32_t edge, bool works) { return bundle(transfer_.bundles.swept[edge], works); }

  /// The ball is far narrower than a double's last place, so rounding_error() allows for it.
  double nearest(Ball& ratio) {
    const double x = ratio.midpoint();
    if (std::isnan(x) || x < 0x1p-500 || x > 0x1p500 || arb_rel_accuracy_bits(ratio) < 80) spoilt_ = true;
    return x;
  }

  void weigh_bundles(std::span<const Rational> q) {
    std::size_t b = 0;
    for (; b < q.size(); ++b) bundle(b, false).set(q[b], ball_bits), bundle(b, true).set(1 - q[b], ball_bits);
    for (const auto [x, y, parallel] : transfer_.bundles.pairs) {
      Ball& mixed = bundle(b, parallel); // takes the states in which just one of the two works
      arb_mul(bundle(b, false), bundle(x, false), bundle(y, false), ball_bits);
      arb_mul(bundle(b, true), bundle(x, true), bundle(y, true), ball_bits);
      if (!parallel) arb_mul_ui(mixed, mixed, parameter_, ball_bits);
      arb_addmul(mixed, bundle(x, false), bundle(y, true), ball_bits);
      arb_addmul(mixed, bundle(x, true), bundle(y, false), ball_bits);
      ++b;
    }
  }

  /// Each thread has flags of its own, and the call through std::function keeps the work between the two
  /// looks.
  void watched(std::size_t tasks, std::size_t cells,
               const std::function<void(std::size_t task, unsigned worker)>& work) {
    constexpr std::size_t cells_worth_threads = 100'000;
    parallel_for(tasks, cells > cells_worth_threads ? threads_ : 1, [&](std::size_t task, unsigned worker) {
      poll(options_);
      std::feclearexcept(FE_ALL_EXCEPT);
      work(task, worker);
      if (std::fetestexcept(FE_UNDERFLOW | FE_OVERFLOW | FE_INVALID) != 0) spoilt_ = true;
    });
  }

  /// Calls work(part, worker) for consecutive parts of a range.
  template <class Item, class Work>
  void in_parts(std::span<Item> items, std::size_t cells, const Work& work) {
    const std::size_t parts = std::min(items.size(), 1 + cells / 200'000);
    watched(parts, cells, [&](std::size_t part, unsigned worker) {
      const std::size_t first = part * items.size() / parts;
      work(items.subspan(first, (part + 1) * items.size() / parts - first), worker);
    });
  }

  void cup(std::size_t i) {
    const Cap& cap = *transfer_.operands[i].cap;
    const std::span large(cell(transfer_.operands[i].result), transfer_.sweep.steps[i].shape.size());
    const double* small = cell(transfer_.operands[i].table);
    in_parts(large, large.size(),
             [](std::span<double> part, unsigned /*worker*/) { std::ranges::fill(part, 0.0); });
    in_parts(std::span(cap.blocks().front().rows), large.size(),
             [&](std::span<const Cap::Row> rows, unsigned /*worker*/) {
               for (const Cap::Row& row : rows)
                 for (const auto [from, to] : cap.moves(row.loops))
                   large[row.loops.start + from] = small[row.start + to];
             });
  }

  void cross_or_tie(std::size_t first, std::size_t last) {
    const std::vector<Cap::Block>& blocks = transfer_.operands[first].cap->blocks();
    const std::size_t cells = transfer_.sweep.steps[first].shape.size();
    if (blocks.size() == 1) { // no row reads what another writes
      for (std::size_t i = first; i < last; ++i)
        in_parts(std::span(transfer_.operands[i].cap->blocks().front().rows), cells,
                 [&](std::span<const Cap::Row> rows, unsigned worker) { apply(i, rows, worker); });
      return;
    }
    // A block feeds only those whose number has one more bit.
    for (int bits = 0; bits <= std::countr_zero(blocks.size()); ++bits) {
      std::vector<std::size_t> level;
      for (std::size_t block = 0; block < blocks.size(); ++block)
        if (std::popcount(block) == bits) level.push_back(block);
      watched(level.size(), cells, [&](std::size_t task, unsigned worker) {
        for (std::size_t i = first; i < last; ++i) {
          apply(i, transfer_.operands[i].cap->blocks()[level[task]].rows, worker);
          export_block(i, transfer_.operands[i].cap->blocks()[level[task]]);
        }
      });
    }
  }

  void export_block(std::size_t i, const Cap::Block& block) const {
    const double* large = cell(transfer_.operands[i].table);
    double* logged = cell(transfer_.operands[i].log + block.log_start);
    for (const Cap::Cells& cells : block.exports)
      for (const Cap::Move move : transfer_.operands[i].cap->moves(cells))
        *logged++ = large[cells.start + move.from];
  }

  void apply(std::size_t i, std::span<const Cap::Row> rows, unsigned worker) {
    if (is_small(transfer_.sweep, transfer_.sweep.steps[i].shape.strands))
      apply(i, rows, rows_[worker].second.data());
    else
      apply(i, rows, rows_[worker].first.data());
  }

  /// `sums` is zero before and after.
  template <class Sum>
  void apply(std::size_t i, std::span<const Cap::Row> rows, Sum* __restrict sums) const {
    const Cap& cap = *transfer_.operands[i].cap;
    const Sweep::Step& step = transfer_.sweep.steps[i];
    double* large = cell(transfer_.operands[i].table);
    double* small = cell(transfer_.operands[i].result);
    const double* log = cell(transfer_.operands[i].log);
    const Sum loop = step.round_node ? parameter_ : 1;
    const Sum ratio = ratios_[i];
    for (const Cap::Row& row : rows) {
      for (const Cap::Cells& cells : cap.sources(row))
        add_cells(cap, cells, (cells.logged ? log : large) + cells.start, sums);
      double* own = large + row.loops.start;
      const std::span<const Cap::Move> moves = cap.moves(row.loops);
      const auto finish = [&](double x, Sum rest) {
        return static_cast<double>(x + ratio * (loop * x + rest));
      };
      std::size_t k = 0;
      if (step.kind == StepKind::cap) {
        for (; k < moves.size(); ++k)
          small[row.start + k] = static_cast<double>(loop * own[moves[k].from] + sums[k]);
      } else if (row.loops.whole) {
        for (; k + 4 <= moves.size(); k += 4)
          for (std::size_t j = k; j < k + 4; ++j) own[j] = finish(own[j], sums[j]);
      }
      for (; k < moves.size(); ++k) own[moves[k].from] = finish(own[moves[k].from], sums[k]);
      std::fill_n(sums, moves.size(), Sum{0});
    }
  }

  void rescale(std::span<double> values) {
    const int exponent =
        std::ilogb(std::max(*std::ranges::max_element(values), std::numeric_limits<double>::min()));
    const double factor = std::ldexp(1.0, -exponent);
    in_parts(values, values.size(), [&](std::span<double> part, unsigned /*worker*/) {
      for (double& value : part) value *= factor;
    });
    arb_mul_2exp_si(scale_, scale_, exponent);
  }

  Interval result() {
    const Sweep& sweep = transfer_.sweep;
    const std::size_t apart_at = sweep.apart.value_or(0); // floats have no anchor
    const Rational joined = cell(transfer_.last_table)[1 - apart_at];
    const Rational apart = cell(transfer_.last_table)[apart_at];
    Ball sum;
    sum.set(transfer_.terminals ? joined : joined + apart * parameter_, ball_bits);
    if (sweep.last < transfer_.bundles.swept.size()) {
      Ball both;
      both.set(joined + apart, ball_bits);
      arb_mul(sum, sum, weight(sweep.last, false), ball_bits);
      arb_addmul(sum, both, weight(sweep.last, true), ball_bits);
    }
    arb_mul(sum, sum, scale_, ball_bits);
    const Rational kept = 1 - Rational(rounding_error(sweep));
    return {sum.end(-1, ball_bits) * kept, std::min<Rational>(sum.end(1, ball_bits) / kept, 1)};
  }

  const Transfer& transfer_;
  unsigned parameter_;
  const Options& options_;
  unsigned threads_;
  std::vector<Ball> weights_;
  Ball scale_; ///< The true values are those of the table, times this.
  std::vector<double> ratios_;
  Memory memory_;
  std::vector<std::pair<std::vector<double>, std::vector<long double>>>
      rows_; ///< For each thread, the sums of a row.
  std::atomic<bool> spoilt_ = false;
};

} // namespace

// A cell sums fewer than strands / 2 others, of which the first is added to zero. Three more operations add
// its own value, multiply by the ratio and add again. The ratio is a double, and a long double is stored as
// one.
double rounding_error(const Sweep& sweep) {
  constexpr double unit = std::numeric_limits<double>::epsilon() / 2;
  constexpr auto long_unit = static_cast<double>(std::numeric_limits<long double>::epsilon() / 2);
  constexpr double margin = 1.001; // for the radii of the ratios, and for the rounding of this sum
  double error = unit;             // of the first edge
  for (const Sweep::Step& step : sweep.steps) {
    const unsigned operations = step.shape.strands / 2 + 1;
    if (step.kind != StepKind::cup)
      error +=
          is_small(sweep, step.shape.strands) ? operations * long_unit + 2 * unit : (operations + 1) * unit;
  }
  return margin * error;
}

Interval sweep_in_floats(const Transfer& transfer, std::span<const Rational> q, unsigned parameter,
                         const Options& options) {
  return FloatSweep(transfer, q, parameter, options).run();
}

} // namespace relpoly
