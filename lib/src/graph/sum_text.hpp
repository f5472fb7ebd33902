// A state sum as text, for checkpoints and for other processes.
#pragma once

#include "graph/state_sum.hpp"

#include <istream>
#include <string>

namespace relpoly {

/// All that the value of a sum depends on. Checkpoints hold this text, so it must not change.
std::string sum_text(const StateSum& sum);

/// Reads the start of the text that SumEngine::run gives to other processes. There follow the engine's name,
/// and the round and the index of the candidate.
StateSum read_sum(std::istream& words);

} // namespace relpoly
