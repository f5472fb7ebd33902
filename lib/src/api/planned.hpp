// What the public functions for Rel share.
#pragma once

#include "solve/solve.hpp"

namespace relpoly {

/// A strategy that fits. Throws InputError for a structure that is not valid, and a LimitError that names the
/// job.
Strategy planned(const Structure& structure, const Query& query, std::string_view job,
                 const Options& options);

/// What is cheaper than a strategy for Rel that does not fit.
std::string advice_for(const Structure& structure, const Strategy& strategy);

/// Says why, where the network can never work.
void note_if_zero(const Structure& structure, const Options& options);

/// As reliability_to_each(), with polynomials where there is no case, and the values case by case. With
/// `engines`, it is cross-checked.
Answer solved_to_each(const Connection& connection, std::span<const Failures> cases, EnginePair* engines,
                      const Options& options);

} // namespace relpoly
