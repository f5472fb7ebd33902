#include "engines/planar/counts.hpp"

#include "arithmetic/magnitude.hpp"
#include "arithmetic/many_polynomials.hpp"
#include "engines/planar/cell_layout.hpp"
#include "runtime/control.hpp"
#include "runtime/driver.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <numeric>

namespace relpoly {
namespace {

using Word = CellSums::Word;
using StepKind = Sweep::Step::Kind;

class CountSweep {
public:
  CountSweep(const Transfer& transfer, const Options& options)
      : transfer_(transfer), options_(options), layout_(transfer.sweep, transfer.terminals),
        memory_(allocate_lanes(layout_.words)), from_(layout_.tables.data()), to_(from_) {}

  /// From the values of the first table.
  void start(const Interpolation& interpolation, const Residues& values, const Options& options) const {
    const Sweep::Disc& disc = transfer_.sweep.start;
    std::vector<std::uint8_t> clusters;
    PatternTable(disc.shape).for_each_head(disc.shape.strands, [&](Pattern pattern) {
      clusters.push_back(static_cast<std::uint8_t>(pattern.clusters(disc.outer_cluster)));
    });
    const auto store = [&](std::size_t index, std::span<const Word> digits, std::size_t width) {
      Word* words = cell(*to_, index);
      std::fill_n(words, to_->digits.words(), 0);
      for (std::size_t d = 0; d < std::min(width, to_->digits.powers.size()); ++d) {
        const auto [first, last] = to_->digits.powers[d];
        Word* word = words + to_->digits.place(d, first);
        for (long working = first + disc.nodes - clusters[index], power = first; power < last;
             ++power, ++working, ++word)
          if (working >= 0 && working <= disc.edges) *word = digits[working * width + d];
      }
    };
    rebuild_many(interpolation, values, CellSums::digit_bits, store, options);
  }

  Polynomial run() && {
    Progress progress(options_, "counting", transfer_.sweep.patterns);
    for (std::size_t i = 0; const Sweep::Step& step : transfer_.sweep.steps) {
      from_ = to_;
      if (step.kind != StepKind::cross) ++to_;
      const Transfer::Operands& operands = transfer_.operands[i];
      const CellSums blank = sums_of(layout_.after[i++]);
      if (step.relabels() || step.kind == StepKind::cup)
        copy(operands, blank);
      else
        tie(step, *operands.cap, blank);
      progress.advance(step.shape.patterns());
    }
    return result();
  }

private:
  using Table = CellLayout::Table;

  Word* cell(const Table& table, std::size_t index, std::size_t words = 0) const {
    return reinterpret_cast<Word*>(memory_.get()) + table.start +
           index * (words > 0 ? words : table.digits.words());
  }

  CellSums sums_of(const Digits& digits) const {
    CellSums sums{.cleared = from_ == to_ ? 0 : to_->digits.words()};
    for (std::size_t d = 0; d < digits.powers.size(); ++d) {
      const long first = digits.powers[d].first;
      sums.runs.push_back({from_->digits.place(d, first), to_->digits.place(d, first),
                           digits.powers[d].size(),
                           static_cast<std::size_t>(d == 0 ? 0 : first - digits.powers[d - 1].first)});
    }
    return sums;
  }

  /// Calls work(first, last, sums) for consecutive parts of so many items. No part reads what another writes.
  template <class Work>
  void in_parts(std::size_t items, const CellSums& blank, const Work& work) const {
    constexpr std::size_t words_a_part = 1 << 18;
    const std::size_t words = std::max(from_->cells, to_->cells) * to_->digits.words();
    const std::size_t parts = std::min(items, 1 + words / words_a_part);
    parallel_for(parts, thread_count(options_), [&](std::size_t part, unsigned /*worker*/) {
      poll(options_);
      CellSums sums = blank;
      work(part * items / parts, (part + 1) * items / parts, sums);
      sums.flush();
    });
  }

  /// Cells by the cell that they come to.
  struct Arrivals {
    /// for_each(visit) calls visit(from, to) for each.
    template <class ForEach>
    void sort(std::size_t cells, const ForEach& for_each) {
      starts.assign(cells + 2, 0);
      for_each([&](std::size_t /*from*/, std::size_t to) { ++starts[to + 2]; });
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      froms.resize(starts.back());
      for_each([&](std::size_t from, std::size_t to) {
        froms[starts[to + 1]++] = static_cast<std::uint32_t>(from);
      });
    }
    std::span<const std::uint32_t> at(std::size_t to) const {
      return std::span(froms).first(starts[to + 1]).subspan(starts[to]);
    }

    std::vector<std::uint32_t> starts;
    std::vector<std::uint32_t> froms;
  };

  void copy(const Transfer::Operands& operands, const CellSums& blank) const {
    Arrivals arrivals;
    arrivals.sort(to_->cells, [&](const auto& visit) {
      if (operands.places) {
        for (std::size_t from = 0; from < from_->cells; ++from)
          if (const std::uint32_t to = (*operands.places)[from]; to != Transfer::nowhere) visit(from, to);
        return;
      }
      for (const Cap::Row& row : operands.cap->blocks().front().rows)
        for (const Cap::Move move : operands.cap->moves(row.loops))
          visit(row.start + move.to, row.loops.start + move.from);
    });
    const std::size_t words = from_->digits.words();
    in_parts(to_->cells, blank, [&](std::size_t first, std::size_t last, CellSums& sums) {
      for (std::size_t to = first; to < last; ++to) {
        for (const std::size_t from : arrivals.at(to)) sums.terms.push_back(cell(*from_, from, words));
        sums.end_sum(cell(*to_, to, blank.cleared));
      }
    });
  }

  /// For an edge, the patterns that keep their strands stay as well.
  void tie(const Sweep::Step& step, const Cap& cap, const CellSums& blank) const {
    const std::span rows(cap.blocks().front().rows);
    const std::size_t words = from_->digits.words();
    const bool in_place = step.kind == StepKind::cross;
    in_parts(rows.size(), blank, [&](std::size_t first, std::size_t last, CellSums& sums) {
      Arrivals arrivals;
      for (const Cap::Row& row : rows.first(last).subspan(first)) {
        arrivals.sort(row.loops.moves, [&](const auto& visit) {
          for (const Cap::Cells& cells : cap.sources(row))
            for (const Cap::Move move : cap.moves(cells)) visit(cells.start + move.from, move.to);
        });
        for (const Cap::Move move : cap.moves(row.loops)) {
          Word* own = cell(*from_, row.loops.start + move.from, words);
          if (in_place) sums.terms.push_back(own);
          if (!step.round_node || transfer_.terminals)
            sums.terms.push_back(step.round_node ? own + 1 : own - 1);
          for (const std::size_t from : arrivals.at(move.to)) sums.terms.push_back(cell(*from_, from, words));
          sums.end_sum(in_place ? own : cell(*to_, row.start + move.to, blank.cleared));
        }
      }
    });
  }

  Polynomial result() const {
    const Sweep& sweep = transfer_.sweep;
    const bool last_is_real = sweep.last < transfer_.bundles.swept.size();
    std::vector<Integer> counts(transfer_.bundles.edges + 1);
    const Sweep::Disc disc = sweep.end();
    std::size_t index = 0;
    PatternTable(disc.shape).for_each_head(disc.shape.strands, [&](Pattern pattern) {
      for (std::size_t d = 0; d < to_->digits.powers.size(); ++d) {
        for (long power = to_->digits.powers[d].first; power < to_->digits.powers[d].last; ++power) {
          const Integer digit(static_cast<unsigned long>(cell(*to_, index)[to_->digits.place(d, power)]));
          if (digit == 0) continue;
          const auto working =
              static_cast<std::size_t>(power + disc.nodes - pattern.clusters(disc.outer_cluster));
          if (index != sweep.apart) counts.at(working) += digit << (d * CellSums::digit_bits);
          if (last_is_real) counts.at(working + 1) += digit << (d * CellSums::digit_bits);
        }
      }
      ++index;
    });
    return Polynomial(counts);
  }

  const Transfer& transfer_;
  const Options& options_;
  CellLayout layout_;
  Memory memory_;
  const Table* from_;
  const Table* to_;
};

/// Of the coefficients of a table. With Q = 0, each cluster of the disc is one of the pattern.
Bits table_bits(const Sweep::Disc& disc, bool some_terminals) {
  Bits bits = binomial_bits(disc.edges);
  if (!some_terminals) std::fill_n(bits.begin(), std::max(disc.nodes - disc.shape.strands / 2, 0L), 0);
  return bits;
}

} // namespace

CountsPlan::CountsPlan(const Sweep& sweep, const Bundles& bundles, bool some_terminals,
                       const Options& options) {
  constexpr double seconds_a_moved_byte = 6e-11;
  constexpr double seconds_a_new_byte = 1e-9;
  constexpr double seconds_a_value = 1.5e-8;
  constexpr double seconds_a_value_and_coefficient = 1e-10;
  constexpr double least_share_of_table = 1e-3;
  const double threads = std::min(thread_count(options), 4U); // that share a table soon wait for memory
  Sweep::Disc disc = sweep.start;
  std::vector<double> largest_from(sweep.steps.size() + 1);
  for (std::size_t i = sweep.steps.size(); i-- > 0;)
    largest_from[i] = std::max(largest_from[i + 1], sweep.steps[i].shape.patterns());
  double tried = sweep.largest;
  for (std::size_t steps = 0; const Sweep::Step& step : sweep.steps) {
    disc.take(step);
    ++steps;
    const double cells = disc.shape.patterns();
    // It is worth a try only where all later tables are much smaller than at the last.
    const double later = std::max(cells, largest_from[steps]);
    if (step.kind != StepKind::cap || 2 * later > tried || later < least_share_of_table * sweep.largest)
      continue;
    tried = later;
    const Bits bits = table_bits(disc, some_terminals);
    const auto evaluations = static_cast<double>(Interpolation(bits).size());
    const Cost early = sweep_cost(sweep.part(0, steps), bundles);
    const Parallelism passes = parallelism_for(early, evaluations, options);
    const CellLayout layout(sweep.part(steps, sweep.steps.size()), some_terminals);
    const double values = cells * evaluations;
    const auto table_bytes = static_cast<double>(layout.words * sizeof(Word));
    const double rebuilding =
        values *
        (seconds_a_value + seconds_a_value_and_coefficient * static_cast<double>(bits.size()) +
         seconds_a_new_byte * sizeof(Residue)) /
        threads;
    const double counting =
        (seconds_a_moved_byte * layout.moved_bytes + seconds_a_new_byte * table_bytes) / threads;
    const double total = passes.seconds + rebuilding + counting;
    const double peak =
        values * sizeof(Residue) + std::max(passes.bytes, program_bytes + early.shared_bytes + table_bytes);
    if (total >= seconds || !fits(options, peak)) continue;
    evaluated_steps = steps;
    seconds = total;
    bytes = peak;
    shares = {passes.seconds / total, (passes.seconds + rebuilding) / total};
  }
}

Polynomial CountsPlan::run(const Sweep& sweep, const Bundles& bundles, bool some_terminals,
                           const Options& options) const {
  const Sweep early = sweep.part(0, evaluated_steps);
  const Interpolation interpolation(table_bits(early.end(), some_terminals));
  Evaluations job{.cost = sweep_cost(early, bundles), .count = interpolation.size()};
  job.kernel = [&] { return make_kernel({bundles, early, some_terminals, Transfer::Use::table, options}); };
  job.bind = [&](std::size_t evaluation, Lane& lane) {
    const auto [prime, point] = interpolation[evaluation];
    lane = {make_modulus(prime), some_terminals ? 1U : 0U, {{1, point}}};
  };
  Residues values = evaluate(job, for_share(options, 0, shares[0]));

  const Options counting = for_share(options, shares[1], 1);
  const Transfer late(bundles, sweep.part(evaluated_steps, sweep.steps.size()), some_terminals,
                      Transfer::Use::counts, counting);
  CountSweep counts(late, counting);
  counts.start(interpolation, std::exchange(values, {}), for_share(options, shares[0], shares[1]));
  return std::move(counts).run();
}

} // namespace relpoly
