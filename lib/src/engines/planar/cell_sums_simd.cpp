#include "arithmetic/highway.hpp"

#include <relpoly/error.hpp>

#include "engines/planar/cell_sums.hpp"

#include <algorithm>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/planar/cell_sums_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace relpoly::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Word = CellSums::Word;
using Words = hn::CappedTag<Word, CellSums::stride>;
using Terms = std::span<const Word* const>;
constexpr std::size_t lanes = hn::MaxLanes(Words());

/// Of Count vectors from a place. Tables are far larger than the cache, so it fetches the `upcoming` terms.
template <std::size_t Count>
HWY_INLINE void add_vectors(Terms terms, Terms upcoming, std::size_t place, Word* totals) {
  constexpr std::size_t line = 8;
  for (const Word* term : upcoming)
    for (std::size_t k = 0; k < Count * lanes; k += line) __builtin_prefetch(term + place + k, 0, 2);
  std::array<hn::Vec<Words>, Count> sum;
#pragma GCC unroll 4
  for (std::size_t k = 0; k < Count; ++k) sum[k] = hn::Zero(Words());
  for (const Word* term : terms)
#pragma GCC unroll 4
    for (std::size_t k = 0; k < Count; ++k)
      sum[k] = hn::Add(sum[k], hn::LoadU(Words(), term + place + k * lanes));
#pragma GCC unroll 4
  for (std::size_t k = 0; k < Count; ++k) hn::StoreU(sum[k], Words(), totals + k * lanes);
}

HWY_INLINE void carry(std::span<const CellSums::Run> runs, const Word* totals, Word* result) {
  const auto mask = hn::Set(Words(), (Word{1} << CellSums::digit_bits) - 1);
  const Word* lower = nullptr;
  for (const CellSums::Run run : runs) {
    for (std::size_t i = 0; i < run.words; i += lanes) {
      auto digit = hn::And(hn::LoadU(Words(), totals + i), mask);
      if (lower != nullptr)
        digit =
            hn::Add(digit, hn::ShiftRight<CellSums::digit_bits>(hn::LoadU(Words(), lower + run.skipped + i)));
      hn::StoreU(digit, Words(), result + run.to + i);
    }
    lower = totals;
    totals += run.words;
  }
}

void sum_cells(CellSums& job) {
  constexpr std::size_t batch = 4;
  constexpr std::size_t terms_ahead = 10;
  const Terms all(job.terms);
  std::size_t first = 0;
  for (const auto [result, end] : job.sums) {
    const Terms terms = all.first(end).subspan(first);
    const Terms upcoming =
        all.first(std::min(end + terms_ahead, all.size())).subspan(std::min(first + terms_ahead, all.size()));
    if (terms.size() > CellSums::most_terms)
      throw CheckError("a sum has more terms than its words have room for");
    first = end;
    Word* totals = job.totals.data();
    for (const CellSums::Run run : terms.empty() ? std::span<CellSums::Run>() : job.runs) {
      std::size_t i = 0;
      for (; i + batch * lanes <= run.words; i += batch * lanes)
        add_vectors<batch>(terms, upcoming, run.from + i, totals + i);
      for (; i < run.words; i += lanes) add_vectors<1>(terms, upcoming, run.from + i, totals + i);
      totals += run.words;
    }
    std::fill_n(result, job.cleared, 0);
    if (!terms.empty()) carry(job.runs, job.totals.data(), result);
  }
}

} // namespace relpoly::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace relpoly {

HWY_EXPORT(sum_cells);

void CellSums::flush() {
  std::size_t words = 0;
  for (const Run& run : runs) words += run.words;
  totals.resize(words);
  HWY_DYNAMIC_DISPATCH(sum_cells)(*this);
  terms.clear();
  sums.clear();
}

} // namespace relpoly
#endif
