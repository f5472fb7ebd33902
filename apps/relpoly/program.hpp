// The whole program, for main() here and in relpoly-mpi.
#pragma once

#include "request/request.hpp"

#include <functional>

namespace relpoly::cli {

/// Returns the exit status. `adjust` may change the request that the arguments give.
int run_program(int count, const char* const* arguments,
                const std::function<void(request::Request&)>& adjust = {});

} // namespace relpoly::cli
