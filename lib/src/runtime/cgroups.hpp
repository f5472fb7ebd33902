// What Linux's control groups allow this process, as in a container or a job of a cluster.
#pragma once

#include <cmath>
#include <string>

namespace relpoly {

struct Quota {
  double bytes = HUGE_VAL;
  double cores = HUGE_VAL; ///< Processor time over wall time, so it need not be whole.
};

/// The tightest limits of its groups and of their ancestors, in either version of cgroups. Every path that is
/// read starts with `root`.
Quota cgroup_quota(const std::string& root = {});

} // namespace relpoly
