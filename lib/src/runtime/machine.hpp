// What this process may use of the machine.
#pragma once

namespace relpoly {

/// The least of its affinity mask and its container's quota, rounded up.
unsigned machine_cores();

/// In bytes: the least of physical memory, the container's limit and the process's own limits.
double machine_memory();

/// How much of that the process has not yet taken, under its limits as they are now.
double memory_left();

/// The bytes that the process holds, apart from its code. 0 where that is unknown, and under a sanitizer,
/// whose own memory would count. Allocates nothing.
double resident_memory();

} // namespace relpoly
