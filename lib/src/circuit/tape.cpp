#include "circuit/tape.hpp"

#include <relpoly/error.hpp>

#include "runtime/large_pages.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

namespace relpoly {
namespace {

constexpr std::size_t block_rows = 512;
constexpr std::size_t section_words = std::size_t{1} << 17;

std::uint32_t as_word(std::size_t n) {
  if (n > std::numeric_limits<std::uint32_t>::max())
    throw LimitError("a table would have over 2^32 states; try bounds of a low order");
  return static_cast<std::uint32_t>(n);
}

} // namespace

double Tape::bytes() const {
  std::size_t words = 0;
  for (const auto& section : sections) words += section.size();
  return static_cast<double>(sizeof(Tape) + words * sizeof(std::uint32_t));
}

void Tape::append(Tape other) {
  rows = as_word(std::size_t{rows} + other.rows);
  terms += other.terms;
  std::ranges::move(other.sections, std::back_inserter(sections));
}

TapeWriter::TapeWriter(std::size_t left_size, std::size_t right_size) {
  tape_.shift = std::bit_width(left_size);
  tape_.wide = tape_.shift + std::bit_width(right_size) > 32 || tape_.shift == 32;
}

void TapeWriter::end_row(std::size_t place) {
  places_.push_back(static_cast<std::uint32_t>(place));
  starts_.push_back(pending_.size());
  if (starts_.size() > block_rows) flush();
}

Rows Rows::of(std::size_t rows, std::span<const Entry> entries) {
  Rows result{large_vector<Term>(as_word(entries.size())), large_vector<std::uint32_t>(rows + 1)};
  for (const Entry& entry : entries) ++result.ends[entry.row + 1];
  std::partial_sum(result.ends.begin(), result.ends.end(), result.ends.begin());
  for (const Entry& entry : entries) result.terms[result.ends[entry.row]++] = entry.term;
  result.ends.pop_back();
  return result;
}

Tape tape_of(std::size_t rows, std::span<const Entry> entries, std::size_t left_size,
             std::size_t right_size) {
  TapeWriter writer(left_size, right_size);
  std::vector<std::uint32_t> places(rows);
  std::iota(places.begin(), places.end(), 0U);
  writer.add_rows(Rows::of(rows, entries), places);
  return writer.finish();
}

void TapeWriter::add_rows(const Rows& rows, std::span<const std::uint32_t> places, std::size_t first) {
  for (std::size_t row = 0, i = first == 0 ? 0 : rows.ends[first - 1]; row < places.size(); ++row) {
    for (; i < rows.ends[first + row]; ++i) add(rows.terms[i]);
    end_row(places[row]);
  }
}

void TapeWriter::flush() {
  const std::size_t rows = starts_.size() - 1;
  const auto length = [&](std::size_t row) { return starts_[row + 1] - starts_[row]; };

  // A counting sort by length, in which the rare long rows share the last bucket.
  constexpr std::size_t buckets = 64;
  std::array<std::uint16_t, buckets + 1> place{};
  std::array<std::uint16_t, block_rows> order{};
  for (std::size_t row = 0; row < rows; ++row) ++place[std::min(length(row), buckets - 1) + 1];
  std::partial_sum(place.begin(), place.end(), place.begin());
  for (std::size_t row = 0; row < rows; ++row)
    order[place[std::min(length(row), buckets - 1)]++] = static_cast<std::uint16_t>(row);

  const std::size_t used = section_.size();
  section_.resize(used + 3 * rows + (tape_.wide ? 2 : 1) * pending_.size());
  std::uint32_t* word = section_.data() + used;
  std::uint32_t* run = nullptr;
  for (const std::size_t row : std::span(order).first(rows)) {
    if (run == nullptr || run[0] != length(row)) {
      run = word;
      *word++ = as_word(length(row));
      *word++ = 0;
    }
    ++run[1];
    *word++ = places_[row];
    for (const Term term : std::span(pending_).subspan(starts_[row], length(row))) {
      *word++ = tape_.wide ? term.left : term.right << tape_.shift | term.left;
      if (tape_.wide) *word++ = term.right;
    }
  }
  section_.resize(word - section_.data());
  if (section_.size() >= section_words) {
    tape_.sections.push_back(section_);
    section_.clear();
  }
  tape_.rows = as_word(tape_.rows + rows);
  tape_.terms += pending_.size();
  pending_.clear();
  places_.clear();
  starts_.resize(1);
}

Tape TapeWriter::finish() {
  flush();
  if (!section_.empty()) tape_.sections.push_back(section_);
  return std::move(tape_);
}

} // namespace relpoly
