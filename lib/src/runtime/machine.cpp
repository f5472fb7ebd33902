#include "runtime/machine.hpp"

#include "runtime/cgroups.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <thread>

namespace relpoly {
namespace {

const Quota& quota() {
  static const Quota allowed = cgroup_quota();
  return allowed;
}

double installed_memory() {
  static const double bytes = std::min(quota().bytes, static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                                                          static_cast<double>(sysconf(_SC_PAGESIZE)));
  return bytes;
}

/// Those of the affinity mask.
unsigned usable_cores() {
#ifdef __linux__
  std::array<cpu_set_t, 8> cores{}; // one holds 1024, and the call fails where the kernel has more
  if (sched_getaffinity(0, sizeof cores, cores.data()) == 0) return CPU_COUNT_S(sizeof cores, cores.data());
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

double process_cap(decltype(RLIMIT_AS) resource) {
  rlimit cap{};
  return getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY ? static_cast<double>(cap.rlim_cur)
                                                                         : HUGE_VAL;
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool sanitized = true;
#elif defined(__has_feature)
constexpr bool sanitized = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
constexpr bool sanitized = false;
#endif

/// In bytes.
struct MemoryUse {
  double mapped = 0;
  double resident = 0;
  double data = 0;
};

MemoryUse memory_use() {
  const int file = sanitized ? -1 : open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 160> text{};
  const bool known = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  if (!known) return {};
  // Mapped, resident, resident from files, two that do not matter, and data.
  std::array<double, 6> sizes{};
  char* next = text.data();
  for (double& size : sizes)
    size = static_cast<double>(std::strtoull(next, &next, 10)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return {sizes[0], sizes[1] - sizes[2], sizes[5]};
}

} // namespace

unsigned machine_cores() {
  return static_cast<unsigned>(std::min<double>(usable_cores(), std::ceil(quota().cores)));
}

double machine_memory() {
  static const double bytes =
      std::min({installed_memory(), process_cap(RLIMIT_AS), process_cap(RLIMIT_DATA)});
  return bytes;
}

double memory_left() {
  const MemoryUse use = memory_use();
  return std::min({installed_memory() - use.resident, process_cap(RLIMIT_AS) - use.mapped,
                   process_cap(RLIMIT_DATA) - use.data});
}

double resident_memory() { return memory_use().resident; }

} // namespace relpoly
