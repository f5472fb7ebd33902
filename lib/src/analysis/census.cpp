#include <relpoly/census.hpp>
#include <relpoly/error.hpp>
#include <relpoly/roots.hpp>

#include "algebra/decimal.hpp"
#include "algebra/fmpz.hpp"
#include "runtime/control.hpp"

#include <algorithm>

namespace relpoly {
namespace {

/// Whether no coefficient of b is larger. Neither has a negative one.
bool dominates(const Polynomial& a, const Polynomial& b) {
  if (a.degree() < b.degree()) return false;
  for (long i = 0; i <= b.degree(); ++i)
    if (fmpz_cmp(a.flint()->coeffs + i, b.flint()->coeffs + i) < 0) return false;
  return true;
}

bool below_near_zero(const Polynomial& a, const Polynomial& b) {
  for (long i = 0; i <= std::max(a.degree(), b.degree()); ++i)
    if (a[i] != b[i]) return a[i] < b[i];
  return false;
}

/// The decimal with fewest places strictly between the two, and nearest their middle.
Rational short_decimal(const Rational& low, const Rational& high) {
  for (Rational scale = 10;; scale *= 10)
    if (Rational x = rounded((low + high) / 2 * scale) / scale; low < x && x < high) return x;
}

/// A point of (0, 1) at which f is positive, if there is any.
std::optional<Rational> positive_point(const Polynomial& f, const Options& options) {
  const auto [roots, signs] = unit_interval_signs(f, 16, options);
  const auto i = static_cast<std::size_t>(std::ranges::find(signs, 1) - signs.begin());
  if (i == signs.size()) return std::nullopt;
  return short_decimal(i == 0 ? 0 : roots[i - 1].real.high, i == roots.size() ? 1 : roots[i].real.low);
}

} // namespace

void Census::add(std::size_t nodes, std::size_t edges, const Polynomial& rel, std::string name) {
  add(nodes, edges, edges, rel, std::move(name));
}

void Census::add(std::size_t nodes, std::size_t edges, std::size_t components, const Polynomial& rel,
                 std::string name) {
  if (rel.degree() > static_cast<long>(components))
    throw InputError("Rel cannot have a degree above its components");
  Polynomial states; // Σ aⱼ (1 + x)^(components − j)
  fmpz_poly_reverse(states.flint(), rel.flint(), static_cast<slong>(components + 1));
  fmpz_poly_taylor_shift_horner(states.flint(), states.flint(), Fmpz(1));

  Field& field = fields_[{nodes, edges}];
  ++field.graphs;
  for (Candidate& other : field.candidates) {
    if (!dominates(other.states, states)) continue;
    if (other.states == states) other.names.push_back(std::move(name));
    return;
  }
  std::erase_if(field.candidates, [&](const Candidate& other) { return dominates(states, other.states); });
  field.candidates.push_back({rel, std::move(states), {std::move(name)}});
}

std::vector<CensusClass> Census::classes(const Options& options) const {
  std::vector<CensusClass> result;
  result.reserve(fields_.size());
  for (const auto& [size, field] : fields_) {
    const auto near_0 = std::ranges::max_element(field.candidates, below_near_zero, &Candidate::states);
    const auto leader = std::ranges::max_element(field.candidates, below_near_zero, &Candidate::rel);
    CensusClass& found =
        result.emplace_back(CensusClass{size.first, size.second, field.graphs, near_0->names, leader->names});
    // A network that was dropped is nowhere above one that was kept, so only these can beat the leader.
    const auto challenge = [&](const Candidate& rival) {
      poll(options);
      const Polynomial lead = rival.rel - leader->rel;
      if (const std::optional<Rational> q = positive_point(lead, options)) {
        found.upset = {1 - *q, rival.names.front(), lead(*q)};
        if (found.upset->margin <= 0)
          throw CheckError("the leader is not beaten at the point that was found");
      }
    };
    challenge(*near_0);
    for (const Candidate& rival : field.candidates)
      if (!found.upset) challenge(rival);
  }
  return result;
}

} // namespace relpoly
