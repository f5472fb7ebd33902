// Standard error: messages, and on a terminal a progress bar below them.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace relpoly::cli {

/// 80 where the terminal does not say.
std::size_t terminal_columns(int descriptor);

/// Prints "relpoly: message", with control codes spelled out.
void print_message(std::string_view message);

/// Wipes the bar if it shows. Safe in a signal handler.
void erase_progress_bar();

class Console {
public:
  /// `inputs` counts the arguments that name one. The bar needs a terminal, and shows after a second.
  Console(bool quiet, std::size_t inputs);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  bool shows_progress() const { return ticker_.joinable(); }
  void begin_input(std::size_t position);
  void end_input();
  void stage(std::string_view name);
  /// Of the whole job.
  void progress(double done);

  /// Keeps the bar away while the lock lives, so that something else can be printed.
  [[nodiscard]] std::unique_lock<std::mutex> pause();

private:
  using Clock = std::chrono::steady_clock;

  void tick();
  std::string status(Clock::time_point now) const;

  std::size_t inputs_;
  std::size_t position_ = 0;
  bool busy_ = false;
  bool closing_ = false;
  std::string stage_;
  double done_ = 0;
  Clock::time_point start_ = Clock::now();
  Clock::time_point input_start_ = start_;
  Clock::time_point round_start_ = start_;
  Clock::time_point last_report_ = start_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::thread ticker_;
};

} // namespace relpoly::cli
