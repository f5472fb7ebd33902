// Threads.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <thread>

namespace relpoly {

/// Joins as it ends. Apple's library has lacked std::jthread.
class JoiningThread : public std::thread {
public:
  using std::thread::thread;
  JoiningThread(JoiningThread&&) = default;
  JoiningThread& operator=(JoiningThread&&) = delete;
  ~JoiningThread() {
    if (joinable()) join();
  }
};

/// Apple's library has lacked this for doubles too.
inline void add_to(std::atomic<double>& sum, double term) {
  for (double old = sum; !sum.compare_exchange_weak(old, old + term);) {
  }
}

/// A thread for FLINT's work, under this thread's allocation policy. Throws std::system_error where none
/// starts.
JoiningThread start_thread(std::function<void()> work);

/// Calls task(index, worker) for each index below `count`, in ascending order of start, with worker <
/// threads. No two tasks run as the same worker at once. After an exception no further task starts, and it is
/// rethrown.
void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t index, unsigned worker)>& task);

} // namespace relpoly
