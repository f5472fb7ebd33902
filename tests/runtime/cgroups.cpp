// The limits of control groups, from copies of the kernel's files.
#include "runtime/cgroups.hpp"
#include "runtime/machine.hpp"
#include "support/testing.hpp"

#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>

using namespace relpoly;

namespace {

Quota quota_with(const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("relpoly-cgroups-" + std::to_string(getpid()));
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  const Quota quota = cgroup_quota(root.string());
  std::filesystem::remove_all(root);
  return quota;
}

const std::string unified_mount =
    "30 25 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";

} // namespace

TEST_CASE("version 2: the tightest ancestor counts, and a path may hold colons") {
  const Quota quota = quota_with({{"proc/self/cgroup", "0::/pods.slice/a:cri:b"},
                                  {"proc/self/mountinfo", unified_mount},
                                  {"sys/fs/cgroup/pods.slice/cpu.max", "max 100000"},
                                  {"sys/fs/cgroup/pods.slice/memory.max", "3000"},
                                  {"sys/fs/cgroup/pods.slice/a:cri:b/cpu.max", "75000 50000"},
                                  {"sys/fs/cgroup/pods.slice/a:cri:b/memory.max", "5000"}});
  CHECK((quota.cores == 1.5 && quota.bytes == 3000));
}

TEST_CASE("version 1: controllers share a mount, of which a container sees its own group") {
  const Quota quota = quota_with(
      {{"proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/box/1\n3:memory:/box/1/job\n0::/"},
       {"proc/self/mountinfo", "31 25 0:27 /box/1 /my\\040groups/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"
                               "32 25 0:28 /box/1 /my\\040groups/memory ro - cgroup cgroup rw,memory"},
       {"my groups/cpu/cpu.cfs_quota_us", "200000"},
       {"my groups/cpu/cpu.cfs_period_us", "100000"},
       {"my groups/memory/memory.limit_in_bytes", "9223372036854771712"},
       {"my groups/memory/job/memory.limit_in_bytes", "7000"}});
  CHECK((quota.cores == 2 && quota.bytes == 7000));
}

TEST_CASE("no limit, no file, and a group outside the namespace") {
  CHECK(std::isinf(quota_with({}).bytes));
  CHECK(std::isinf(quota_with({{"proc/self/cgroup", "2:cpu:/"},
                               {"proc/self/mountinfo", "31 25 0:27 / /cpu ro - cgroup cgroup rw,cpu"},
                               {"cpu/cpu.cfs_quota_us", "-1"},
                               {"cpu/cpu.cfs_period_us", "100000"}})
                       .cores));
  CHECK(std::isinf(quota_with({{"proc/self/cgroup", "0::/../other"},
                               {"proc/self/mountinfo", unified_mount},
                               {"sys/fs/cgroup/memory.max", "3000"}})
                       .bytes));
}

#ifdef __linux__
TEST_CASE("the default threads are those of the affinity mask") {
  cpu_set_t before;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  CHECK(machine_cores() == 1);
  sched_setaffinity(0, sizeof before, &before);
}
#endif
