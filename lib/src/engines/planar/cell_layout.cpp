#include "engines/planar/cell_layout.hpp"

#include "arithmetic/magnitude.hpp"

#include <algorithm>

namespace relpoly {

// A coefficient counts states with equally many working edges, and so is at most a binomial one. Its power is
// at most the number of cycles of the disc, which has at most two pieces. With Q = 0 no cluster is closed.
Digits::Digits(const Sweep::Disc& disc, bool some_terminals) {
  const auto down = [](long power) { return power & -CellSums::stride; };
  const Bits bits = binomial_bits(disc.edges);
  for (long k = 0, digit = 0; 2 * k <= disc.edges; ++k) {
    for (; bits[k] > static_cast<std::size_t>(digit) * CellSums::digit_bits; ++digit) {
      const long first = some_terminals ? k + 1 - disc.nodes : std::max(k + 1 - disc.nodes, 0L);
      const long last = std::min(disc.edges - k + disc.shape.strands / 2, disc.edges + 2) - disc.nodes;
      if (first <= last) powers.push_back({down(first), down(last) + CellSums::stride});
    }
  }
}

void Digits::include(const Digits& other) {
  for (std::size_t d = 0; d < other.powers.size(); ++d) {
    if (d == powers.size()) powers.push_back(other.powers[d]);
    powers[d] = {std::min(powers[d].first, other.powers[d].first),
                 std::max(powers[d].last, other.powers[d].last)};
  }
}

std::size_t Digits::place(std::size_t digit, long power) const {
  std::size_t start = 1;
  for (const Powers& lower : std::span(powers).first(digit)) start += lower.size() + 1;
  return start + static_cast<std::size_t>(power - powers[digit].first);
}

CellLayout::CellLayout(const Sweep& sweep, bool some_terminals)
    : tables{{Digits(sweep.start, some_terminals), sweep.start.shape.size()}} {
  for (Sweep::Disc disc = sweep.start; const Sweep::Step& step : sweep.steps) {
    disc.take(step);
    tables.back().digits.include(after.emplace_back(disc, some_terminals));
    if (step.kind != Sweep::Step::Kind::cross) tables.push_back({after.back(), disc.shape.size()});
    moved_bytes += step.shape.patterns() * static_cast<double>(after.back().words() * sizeof(CellSums::Word));
  }
  const auto size = [&](std::size_t i) { return tables[i].cells * tables[i].digits.words(); };
  for (std::size_t i = 0; i < tables.size(); ++i)
    words = std::max(words, size(i) + (i > 0 ? size(i - 1) : 0));
  for (std::size_t i = 1; i < tables.size(); i += 2) tables[i].start = words - size(i);
}

} // namespace relpoly
