// The inner loops of the planar engine: a cap on the rows of a table of residues. Each small pattern gets an
// update from `own`, the large pattern that closes a loop, and `rest`, the sum of the others that lead to it.

#if defined(RELPOLY_CAP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RELPOLY_CAP_INL
#undef RELPOLY_CAP_INL
#else
#define RELPOLY_CAP_INL
#endif

#include "arithmetic/field-inl.hpp"
#include "engines/planar/cap.hpp"

#include <array>

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {

/// own + factor · (loop · own + rest), where a loop weighs 0 or 1.
template <class F>
struct PlainLoop {
  HWY_INLINE auto operator()(typename F::Vector own, typename F::Vector rest) const {
    return field.times(F::fused(own, loop, rest), factor, own);
  }

  F field;
  typename F::Vector loop;
  typename F::Factor factor;
};

/// own_factor · own + factor · rest.
template <class F>
struct AnyLoop {
  HWY_INLINE auto operator()(typename F::Vector own, typename F::Vector rest) const {
    return field.times(rest, factor, field.times(own, own_factor, F::constant(0)));
  }

  F field;
  typename F::Factor own_factor;
  typename F::Factor factor;
};

/// Calls visit(i, from, to) for each move. It reads several moves ahead of their turn, since a processor may
/// hold a load back until it knows the address of every earlier store.
template <class Visit>
HWY_INLINE void for_each_move(std::span<const Cap::Move> moves, const Visit& visit) {
  constexpr std::size_t batch = 4;
  std::size_t i = 0;
  for (; i + batch <= moves.size(); i += batch) {
    std::array<std::size_t, batch> from{};
    std::array<std::size_t, batch> to{};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < batch; ++k) {
      from[k] = moves[i + k].from;
      to[k] = moves[i + k].to;
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < batch; ++k) visit(i + k, from[k], to[k]);
  }
  for (; i < moves.size(); ++i) visit(i, moves[i].from, moves[i].to);
}

/// The result goes to the small table, or in place of `own`.
template <class F, class Update, bool InPlace>
struct CapRows {
  using Vector = typename F::Vector;
  /// Cells that are updated side by side, which hides the latency of each.
  using Batch = std::array<Vector, Cap::batch>;
  /// With `own`, times() takes the sum of so many.
  static constexpr std::size_t most_terms = F::summands - 1;
  static constexpr std::size_t line = 8; // doubles

  /// Returns the patterns that it has read.
  std::size_t run(const Cap::Row& row) const {
    const std::span<const Cap::Cells> sources = cap.sources(row);
    double* own = large + row.loops.start * F::lanes;
    double* results = InPlace ? own : small + row.start * F::lanes;
    std::size_t near = row.near_sources;
    if (row.loops.whole)
      stream(update, row.loops.moves, sources.first(near = std::min(near, most_terms)), own, results);
    else
      gather(update, cap.gather(row), own, results);
    for (const Cap::Cells& cells : sources.subspan(near))
      add(update, cells, cap.moves(row.loops).data(), results);
    std::size_t patterns = row.loops.moves;
    for (const Cap::Cells& cells : sources) patterns += cells.moves;
    return patterns;
  }

  HWY_NOINLINE void write_log(const Cap::Block& block) const {
    double* logged = log + block.log_start * F::lanes;
    for (const Cap::Cells& cells : block.exports) {
      const double* values = values_of(cells);
      for_each_move(cap.moves(cells), [=](std::size_t i, std::size_t from, std::size_t /*to*/)
                                          RELPOLY_INLINE { F::store(F::load(values, from), logged, i); });
      logged += cells.moves * F::lanes;
    }
  }

  const double* values_of(const Cap::Cells& cells) const {
    return (cells.logged ? log : large) + cells.start * F::lanes;
  }

  template <class Visit>
  static HWY_INLINE void for_batch(const Visit& visit) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < Cap::batch; ++k) visit(k);
  }

  // These take the update by value, so that it stays in registers.

  HWY_NOINLINE void add(const Update with, const Cap::Cells& cells, const Cap::Move* loops,
                        double* results) const {
    const double* values = values_of(cells);
    const bool logged = cells.logged;
    for_each_move(cap.moves(cells), [&](std::size_t i, std::size_t from, std::size_t to) RELPOLY_INLINE {
      constexpr std::size_t cells_ahead = 32;
      const std::size_t place = InPlace ? loops[to].from : to;
      __builtin_prefetch(values + ((logged ? i : from) + cells_ahead) * F::lanes);
      F::store(with.field.times(F::load(values, logged ? i : from), with.factor, F::load(results, place)),
               results, place);
    });
  }

  HWY_NOINLINE void stream(const Update with, std::size_t cells, std::span<const Cap::Cells> sources,
                           const double* own, double* results) const {
    std::array<const double*, most_terms> starts;
    std::ranges::transform(sources, starts.begin(),
                           [&](const Cap::Cells& source) { return values_of(source); });
    const std::span rows(starts.data(), sources.size());
    std::size_t i = 0;
    for (; i + Cap::batch <= cells; i += Cap::batch) {
      Batch rest;
      for_batch([&](std::size_t k) RELPOLY_INLINE { rest[k] = F::constant(0); });
      for (const double* row : rows)
        for_batch([&](std::size_t k) RELPOLY_INLINE { rest[k] = F::add(rest[k], F::load(row, i + k)); });
      for_batch([&](std::size_t k)
                    RELPOLY_INLINE { F::store(with(F::load(own, i + k), rest[k]), results, i + k); });
    }
    for (; i < cells; ++i) {
      Vector rest = F::constant(0);
      for (const double* row : rows) rest = F::add(rest, F::load(row, i));
      F::store(with(F::load(own, i), rest), results, i);
    }
  }

  /// The cell at an offset of Cap::gather().
  template <class Double>
  static HWY_INLINE Double* at(Double* row, std::size_t offset) {
    using Byte = std::conditional_t<std::is_const_v<Double>, const char, char>;
    return reinterpret_cast<Double*>(reinterpret_cast<Byte*>(row) + offset * F::lanes);
  }

  static HWY_NOINLINE void gather(const Update with, const std::uint32_t* word, const double* own,
                                  double* results) {
    // No processor foresees these reads, so the cells that follow the row are fetched meanwhile.
    constexpr std::size_t cells_ahead = 1024;
    const double* ahead = own + cells_ahead * F::lanes;
    const auto next = [&](std::size_t k) RELPOLY_INLINE {
      if (k * F::lanes % line == 0) __builtin_prefetch(ahead + k * F::lanes, 0, 2);
      return F::load(at(own, word[k]), 0);
    };
    const auto advance = [&]() RELPOLY_INLINE { word += Cap::batch, ahead += Cap::batch * F::lanes; };
    for (std::size_t batches = *word++; batches > 0; batches = *word++) {
      for (const std::size_t sources = *word++; batches > 0; --batches) {
        const std::uint32_t* places = InPlace ? word + Cap::batch : word;
        word += Cap::batch;
        Batch loops;
        Batch rest;
        for_batch([&](std::size_t k) RELPOLY_INLINE { loops[k] = next(k), rest[k] = F::constant(0); });
        advance();
        for (std::size_t left = sources;;) {
          for (const std::size_t stop = left - std::min(left, most_terms - 1); left > stop; --left, advance())
            for_batch([&](std::size_t k) RELPOLY_INLINE { rest[k] = F::add(rest[k], next(k)); });
          if (HWY_LIKELY(left == 0)) break;
          for_batch([&](std::size_t k) RELPOLY_INLINE { rest[k] = with.field.reduce(rest[k]); });
        }
        for_batch([&](std::size_t k)
                      RELPOLY_INLINE { F::store(with(loops[k], rest[k]), at(results, places[k]), 0); });
      }
    }
  }

  Update update;
  const Cap& cap;
  double* large;
  double* small;
  double* log;
};

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
