// Text for a terminal: each result fits its width and about one screen.
#pragma once

#include "io/write/writer.hpp"

namespace relpoly::cli {

/// Where it leaves something out, it ends by saying how to get all.
std::unique_ptr<Writer> screen_writer(std::size_t columns);

} // namespace relpoly::cli
