// Works on several items at once, and delivers them one at a time in their order, in bounded memory.
#pragma once

#include "runtime/parallel.hpp"

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace relpoly::cli {

class Pipeline {
public:
  class Item {
  public:
    virtual ~Item() = default;

    /// Light items are taken by the dozen.
    virtual bool light() const = 0;
    virtual void work() noexcept = 0;
    /// After it throws, nothing more is delivered, and submit() and drain() throw the same.
    virtual void deliver() = 0;
  };

  /// The caller is one of the threads: it works whenever the queue is full. `flush` follows each run of
  /// deliveries.
  Pipeline(unsigned threads, std::function<void()> flush);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline();

  void submit(std::unique_ptr<Item> item);
  /// Returns when all is delivered.
  void drain();

private:
  using Lock = std::unique_lock<std::mutex>;

  struct Slot {
    std::unique_ptr<Item> item;
    bool done = false;
  };

  /// Works, or else waits, until the condition holds.
  void help_until(Lock& lock, const std::function<bool()>& condition);
  void deliver(Lock& lock);

  std::function<void()> flush_;
  std::size_t capacity_ = 1;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Slot> slots_;
  std::size_t taken_ = 0; ///< The first slots, on which work has begun.
  bool delivering_ = false;
  bool closing_ = false;
  std::exception_ptr failure_;
  std::vector<JoiningThread> helpers_;
};

} // namespace relpoly::cli
