// Rebuilds thousands of polynomials from the same evaluations. They share the matrix of each prime, and fill
// the lanes of the vector unit, so that each takes microseconds.
#pragma once

#include "arithmetic/rebuild.hpp"

#include <functional>

namespace relpoly {

/// Takes a polynomial's number, and the digits of its coefficients: `width` for each, the lowest first.
/// Several threads call it.
using DigitSink =
    std::function<void(std::size_t polynomial, std::span<const std::uint64_t> digits, std::size_t width)>;

/// values[e][k] is polynomial k at evaluation e. No coefficient is negative, and no round is packed. A digit
/// has from 49 to 62 bits. Throws CheckError where the spare evaluation disagrees.
void rebuild_many(const Interpolation& interpolation, std::span<const std::vector<Residue>> values,
                  unsigned digit_bits, const DigitSink& sink, const Options& options);

} // namespace relpoly
