// The inner loop of elimination: replays tapes on vectors of residues, at four vector operations a term.
#include "arithmetic/highway.hpp"

#include <relpoly/error.hpp>

#include "circuit/replay_program.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "circuit/replay_simd.cpp"
#include <hwy/foreach_target.h>

#include "arithmetic/field-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

/// The arithmetic of a tiled run.
template <class F>
struct Tiles {
  static_assert(TiledRun::most_summands <= F::summands);
  static constexpr std::size_t any = TiledRun::most_summands + 1;

  struct Cursor {
    const std::uint32_t* word;
    const double* upcoming; ///< The cells of the next tile, of which each row fetches one.
    const double* last_upcoming;
  };

  template <std::size_t Count>
  static HWY_INLINE typename F::Vector sum_of(const double* cells, const std::uint32_t* word,
                                              std::size_t count) {
    if (Count == 0 || (Count == any && count == 0)) return F::constant(0);
    auto sum = F::load(cells, word[0]);
    for (std::size_t i = 1; i < (Count == any ? count : Count); ++i)
      sum = F::add(sum, F::load(cells, word[i]));
    return sum;
  }

  template <std::size_t Plain, std::size_t Scaled>
  static HWY_INLINE void run_batch(const F& field, TiledRun::Batch batch, const typename F::Factor& factor,
                                   const double* cells, double* out, Cursor& at) {
    constexpr std::size_t rows_ahead = 8;
    constexpr std::size_t words_ahead = 512;
    const std::size_t plain = Plain == any ? batch.plain : Plain;
    const std::size_t length = 1 + plain + (Scaled == any ? batch.scaled : Scaled);
    for (std::size_t rest = batch.rows; rest > 0; --rest, at.word += length) {
      __builtin_prefetch(at.upcoming = std::min(at.upcoming + F::lanes, at.last_upcoming), 0, 2);
      if (batch.is_result && rest > rows_ahead)
        __builtin_prefetch(out + at.word[rows_ahead * length] * F::lanes, 1);
      __builtin_prefetch(at.word + words_ahead);
      if (plain + Scaled > 1 && rest > rows_ahead) // rows with several terms have those that waited
        for (std::size_t i = 1; i < length; ++i)
          __builtin_prefetch(cells + at.word[rows_ahead * length + i] * F::lanes);
      auto value = sum_of<Plain>(cells, at.word + 1, plain);
      if constexpr (Scaled > 0)
        value = field.times(sum_of<Scaled>(cells, at.word + 1 + plain, batch.scaled), factor, value);
      else if constexpr (Plain > 1)
        value = field.reduce(value);
      F::store(value, out, at.word[0]);
    }
  }

  static HWY_NOINLINE void run(const F field, const TiledRun::Tile& tile, double* cells,
                               std::span<const double* const> rights, double* result) {
    Cursor at{tile.words.data(), cells + tile.next_start * F::lanes,
              cells + (tile.next_start + TiledRun::tile_rows) * F::lanes};
    for (const TiledRun::Batch batch : tile.batches) {
      const auto factor = field.factor(F::load(rights[batch.step], batch.factor));
      double* out = batch.is_result ? result : cells;
      const auto is = [&](unsigned plain, unsigned scaled) {
        return batch.plain == plain && batch.scaled == scaled;
      };
      // clang-format off
      if (is(1, 0)) run_batch<1, 0>(field, batch, factor, cells, out, at);
      else if (is(2, 0)) run_batch<2, 0>(field, batch, factor, cells, out, at);
      else if (is(0, 1)) run_batch<0, 1>(field, batch, factor, cells, out, at);
      else if (is(0, 2)) run_batch<0, 2>(field, batch, factor, cells, out, at);
      else if (is(1, 1)) run_batch<1, 1>(field, batch, factor, cells, out, at);
      else if (is(0, 3)) run_batch<0, 3>(field, batch, factor, cells, out, at);
      else if (is(3, 0)) run_batch<3, 0>(field, batch, factor, cells, out, at);
      else if (batch.scaled == 0) run_batch<any, 0>(field, batch, factor, cells, out, at);
      else run_batch<any, any>(field, batch, factor, cells, out, at);
      // clang-format on
    }
  }
};

/// The arithmetic of one pass.
template <class F>
struct Residues {
  struct Operands {
    const double* left;
    const double* right;
    double* out;
    unsigned shift;
  };

  /// The rows of one run. Length is theirs, or 0 where it is known only as `length`.
  template <bool Wide, std::size_t Length>
  static HWY_INLINE const std::uint32_t* run_rows(const F& field, const Operands& at,
                                                  const std::uint32_t* word, std::size_t length,
                                                  std::size_t count) {
    const std::uint32_t mask = (1U << (Wide ? 0 : at.shift)) - 1;
    constexpr std::size_t rows_ahead = 8;
    if (Length > 0) length = Length;
    for (; count > 0; --count) {
      if (count > rows_ahead) {
        const std::uint32_t* later = word + rows_ahead * (1 + length * (Wide ? 2 : 1));
        __builtin_prefetch(at.out + *later++ * F::lanes, 1);
        for (std::size_t i = 0; i < length; ++i, later += Wide ? 2 : 1)
          __builtin_prefetch(at.left + (Wide ? *later : *later & mask) * F::lanes, 0, 2);
      }
      const std::uint32_t row = *word++;
      auto value = F::constant(0);
      for (std::size_t rest = length; rest > 0;) {
        const std::size_t chunk = std::min(rest, F::capacity);
        auto sum = F::sum(value);

#pragma GCC unroll 4
        for (std::size_t i = 0; i < chunk; ++i, word += Wide ? 2 : 1)
          F::add_product(sum, F::load(at.left, Wide ? word[0] : *word & mask),
                         F::load(at.right, Wide ? word[1] : *word >> at.shift));
        value = field.total(sum);
        rest -= chunk;
      }
      F::store(value, at.out, row);
    }
    return word;
  }

  template <bool Wide>
  static HWY_NOINLINE void run_section(const F field, const Operands at,
                                       const std::vector<std::uint32_t>& section) {
    for (const std::uint32_t* word = section.data(); word != section.data() + section.size();) {
      const std::size_t length = *word++;
      const std::size_t count = *word++;
      switch (length) {
      case 1: word = run_rows<Wide, 1>(field, at, word, length, count); break;
      case 2: word = run_rows<Wide, 2>(field, at, word, length, count); break;
      case 3: word = run_rows<Wide, 3>(field, at, word, length, count); break;
      case 4: word = run_rows<Wide, 4>(field, at, word, length, count); break;
      default: word = run_rows<Wide, 0>(field, at, word, length, count);
      }
    }
  }

  double* table(TableId id) const { return memory + program.layout.offsets[id] * F::lanes; }

  void load_constants() const {
    for (std::size_t i = 0; i < circuit.constants.size(); ++i) {
      const auto value = [&](const Lane& lane) {
        return fmpz_poly_evaluate_mod(circuit.constants[i].flint(), lane.parameter, lane.modulus.n);
      };
      F::store(moduli.gather(lanes, value), table(Circuit::constant_table), i);
    }
  }

  /// Tiled runs need each weight divided by its `fails`, which then goes into the scale of the results.
  void load_weight(std::uint32_t w) {
    auto fails = moduli.gather(lanes, [&](const Lane& lane) { return lane.weights[w].fails; });
    auto works = moduli.gather(lanes, [&](const Lane& lane) { return lane.weights[w].works; });
    if (!tiling.runs.empty()) {
      scale = moduli.multiply(scale, moduli.gather(lanes, [&](const Lane& lane) {
        return nmod_pow_ui(lane.weights[w].fails, program.components / circuit.weights, lane.modulus);
      }));
      if (!moduli.invert(fails, lanes)) throw CheckError("a weight that must be invertible is 0");
      works = moduli.multiply(works, std::exchange(fails, F::constant(1)));
    }
    F::store(fails, table(1 + w), Circuit::fails);
    F::store(works, table(1 + w), Circuit::works);
  }

  void report(std::size_t words) {
    constexpr std::size_t words_a_tick = std::size_t{1} << 20;
    unreported += words;
    if (unreported >= words_a_tick) tick(static_cast<double>(std::exchange(unreported, 0)) / program.words);
  }

  void join(TableId id, const Circuit::Step& step) {
    const Operands at{table(step.left), table(step.right), table(id), step.tape->shift};
    const std::span sections(step.tape->sections);
    const auto run_one = [&](std::size_t i) HWY_ATTR {
      step.tape->wide ? run_section<true>(moduli, at, sections[i])
                      : run_section<false>(moduli, at, sections[i]);
    };
    if (program.threads > 1 && sections.size() > 1)
      parallel_for(sections.size(), program.threads, [&](std::size_t i, unsigned /*worker*/) {
        run_one(i);
        tick(static_cast<double>(sections[i].size()) / program.words);
      });
    else
      for (std::size_t i = 0; i < sections.size(); ++i) run_one(i), report(sections[i].size());
    const auto found = step.tape->terms == 0 ? tiling.runs.find(id) : tiling.runs.end();
    if (found == tiling.runs.end()) return;
    std::vector<const double*> rights;
    for (const TableId right : found->second.rights) rights.push_back(table(right));
    for (const TiledRun::Tile& tile : found->second.run->tiles) {
      Tiles<F>::run(moduli, tile, table(step.left), rights, table(id));
      report(tile.words.size());
    }
  }

  static void release(TableId /*id*/) {} // the layout has given its cells to a later table

  static void run(std::span<Lane> lanes, const ReplayProgram& program, double* memory, const Tick& tick) {
    Residues arithmetic{F(lanes), lanes, program, memory, tick};
    replay(program.circuit, arithmetic);
    tick(static_cast<double>(arithmetic.unreported) / program.words);
    for (const TableId output : program.circuit.outputs)
      for (std::size_t i = 0; i < program.circuit.size(output); ++i)
        F::scatter(arithmetic.moduli.multiply(F::load(arithmetic.table(output), i), arithmetic.scale), lanes);
  }

  F moduli;
  std::span<Lane> lanes;
  const ReplayProgram& program;
  double* memory;
  const Tick& tick;
  const Circuit& circuit = program.circuit;
  const Tiling& tiling = program.tiling;
  typename F::Vector scale = F::constant(1);
  std::size_t unreported = 0;
};

void replay_pass(std::span<Lane> lanes, const ReplayProgram& program, double* memory, const Tick& tick) {
  run_pass<Residues, std::min(2 * widest, std::size_t{8})>(lanes, program, memory, tick);
}

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace relpoly {

HWY_EXPORT(replay_pass);

namespace {

class ReplayKernel final : public Kernel {
public:
  explicit ReplayKernel(ReplayProgram program) : program_(std::move(program)) {}

  std::size_t cells() const override {
    return program_.layout.cells +
           TiledRun::tile_rows * std::min<std::size_t>(program_.tiling.runs.size(), 1);
  }
  double shared_bytes() const override { return program_.bytes; }
  void run(std::span<Lane> lanes, double* memory, const Tick& tick) const override {
    HWY_DYNAMIC_DISPATCH(replay_pass)(lanes, program_, memory, tick);
  }

private:
  ReplayProgram program_;
};

} // namespace

std::unique_ptr<Kernel> make_replay(Circuit circuit, std::optional<std::size_t> components,
                                    const Options& options, unsigned threads) {
  ReplayProgram program(std::move(circuit), components, options);
  program.threads = threads;
  return std::make_unique<ReplayKernel>(std::move(program));
}

} // namespace relpoly
#endif
