// The files are those of cgroups(7), proc_pid_mountinfo(5) and the kernel's guides to the two versions.
#include "runtime/cgroups.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

namespace relpoly {
namespace {

struct Mount {
  std::string group; ///< The one that is mounted. A container may see only its own.
  std::string folder;
  std::string controllers; ///< Among other options; empty for version 2.
};

/// A space, a tab, a newline or a backslash is written as a backslash and three octal digits.
std::string unescaped(std::string path) {
  for (std::size_t i = path.find('\\'); i != std::string::npos && i + 3 < path.size();
       i = path.find('\\', i + 1))
    path.replace(i, 4, 1,
                 static_cast<char>(64 * (path[i + 1] - '0') + 8 * (path[i + 2] - '0') + path[i + 3] - '0'));
  return path == "/" ? "" : path;
}

std::vector<Mount> cgroup_mounts(const std::string& root) {
  std::vector<Mount> mounts;
  std::ifstream file(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(file, line);) {
    // After a lone dash come the type, the source and the options.
    const bool unified = line.find(" - cgroup2 ") != std::string::npos;
    if (!unified && line.find(" - cgroup ") == std::string::npos) continue;
    std::istringstream words(line);
    const std::vector<std::string> fields(std::istream_iterator<std::string>(words), {});
    if (fields.size() > 5)
      mounts.push_back({unescaped(fields[3]), unescaped(fields[4]), unified ? "" : fields.back()});
  }
  return mounts;
}

bool lists(const std::string& names, const std::string& name) {
  return (',' + names + ',').find(',' + name + ',') != std::string::npos;
}

/// Infinite for a missing file, and for the "max" and -1 that stand for no limit.
double number_in(const std::string& path, unsigned skipped = 0) {
  std::ifstream file(path);
  for (std::string word; skipped > 0; --skipped) file >> word;
  double number = 0;
  return file >> number && number > 0 ? number : HUGE_VAL;
}

void tighten(Quota& quota, const std::string& folder, bool unified) {
  quota.bytes =
      std::min(quota.bytes, number_in(folder + (unified ? "/memory.max" : "/memory.limit_in_bytes")));
  const double time = number_in(folder + (unified ? "/cpu.max" : "/cpu.cfs_quota_us"));
  if (std::isinf(time)) return;
  const double period =
      unified ? number_in(folder + "/cpu.max", 1) : number_in(folder + "/cpu.cfs_period_us");
  if (std::isfinite(period)) quota.cores = std::min(quota.cores, time / period);
}

} // namespace

Quota cgroup_quota(const std::string& root) {
  Quota quota;
  const std::vector<Mount> mounts = cgroup_mounts(root);
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // A line is number:controllers:path, and the path may have colons of its own.
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const std::string path = line.substr(second + 1) + '/';
    for (const Mount& mount : mounts) {
      const auto both_list = [&](const char* name) {
        return lists(controllers, name) && lists(mount.controllers, name);
      };
      const bool unified = controllers.empty() && mount.controllers.empty();
      // A group outside the mount, or outside the process's namespace, cannot be seen.
      if ((!unified && !both_list("memory") && !both_list("cpu")) || !path.starts_with(mount.group + '/'))
        continue;
      const std::string below = path.substr(mount.group.size());
      for (std::size_t end = 0; !below.starts_with("/../") && end != std::string::npos;
           end = below.find('/', end + 1))
        tighten(quota, root + mount.folder + below.substr(0, end), unified);
    }
  }
  return quota;
}

} // namespace relpoly
