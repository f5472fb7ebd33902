#include "model/limits.hpp"

#include <relpoly/error.hpp>
#include <relpoly/network.hpp>

#include "runtime/control.hpp"

#include <fmt/format.h>

namespace relpoly {

void require_size(double nodes, double edges, const Options& options) {
  const auto check = [](double count, std::uint64_t limit, const char* what) {
    if (count > static_cast<double>(limit))
      throw LimitError(fmt::format("{:.15g} {} are past the limit of {} {}; check the size, or take a part "
                                   "of the network",
                                   count, what, limit, what));
  };
  check(nodes, limits::nodes, "nodes");
  check(edges, limits::edges, "edges");
  require_fit(options, "holding the network", nodes * sizeof(NodeName) + edges * 2 * sizeof(Edge), 0,
              "raise the limit, or take a part of the network");
}

void require_depth(std::size_t depth) {
  if (depth > limits::nesting)
    throw LimitError(fmt::format("the nesting is past the limit of {} levels; flatten it", limits::nesting));
}

} // namespace relpoly
