// Tasks are few, long and independent, so a shared counter schedules them. Plain threads, unlike a pool's,
// can free FLINT's thread-local caches as they end, and ThreadSanitizer sees all of their synchronisation.
#include "runtime/parallel.hpp"

#include "runtime/allocation.hpp"

#include <gmp.h>

#include <flint/flint.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace relpoly {

JoiningThread start_thread(std::function<void()> work) {
  // In a loaded module, thread-local data is allocated at its first use, and a failure then ends the process.
  // So a thread starts only with room for that of each library, and uses it at once.
  auto room = std::make_unique<Reserve>(4 << 20);
  if (!room->held()) throw std::system_error(std::make_error_code(std::errc::not_enough_memory));
  return JoiningThread([work = std::move(work), room = std::move(room), policy = allocation_policy] {
    room->release();
    allocation_policy = policy;
    [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
    flint_cleanup();
    work();
    flint_cleanup();
  });
}

void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t index, unsigned worker)>& task) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::mutex mutex;
  const auto work = [&](unsigned worker) {
    try {
      for (std::size_t index = next++; index < count; index = next++) task(index, worker);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  {
    std::vector<JoiningThread> helpers;
    for (unsigned worker = 1; worker < std::min<std::size_t>(threads, count); ++worker) {
      try {
        helpers.push_back(start_thread([&work, worker] { work(worker); }));
      } catch (const std::system_error&) {
        break; // the threads that did start share the work
      }
    }
    work(0);
  }
  if (failure) std::rethrow_exception(failure);
}

} // namespace relpoly
