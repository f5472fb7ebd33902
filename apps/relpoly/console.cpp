#include "console.hpp"

#include "io/write/escape.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <system_error>

namespace relpoly::cli {
namespace {

using namespace std::chrono_literals;

/// The columns that the bar covers now. Spaces wipe it, since they work on every terminal.
std::atomic<std::size_t> bar_columns = 0;

void to_stderr(std::string_view text) {
  [[maybe_unused]] const auto written =
      ::write(STDERR_FILENO, text.data(), text.size()); // nowhere to complain
}

double in_seconds(std::chrono::steady_clock::duration time) {
  return std::chrono::duration<double>(time).count();
}

/// The part `done` took `spent` seconds, and `since` more have passed.
std::string bar_text(std::string_view stage, double done, double spent, double since) {
  constexpr std::size_t cells = 20;
  // What follows the last stage, such as the writing of a long result, has no estimate.
  if (done >= 1) stage = "finishing";
  const std::string time =
      done > 0 && done < 1
          ? format_seconds(std::ceil(std::max(1.0, spent * (1 - done) / done - since))) + " left"
          : format_seconds(std::ceil(spent + since)) + " so far";
  done = std::min(done, 0.99);
  return fmt::format("[{:<{}}] {:3}%  {}  {}", std::string(static_cast<std::size_t>(done * cells), '#'),
                     cells, static_cast<int>(100 * done), time, stage);
}

} // namespace

std::size_t terminal_columns(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void print_message(std::string_view message) {
  erase_progress_bar();
  to_stderr("relpoly: " + escape_terminal(message) + '\n');
}

void erase_progress_bar() {
  constexpr std::string_view spaces = "                                        ";
  std::size_t columns = bar_columns.exchange(0);
  if (columns == 0) return;
  to_stderr("\r");
  for (; columns > 0; columns -= std::min(columns, spaces.size())) to_stderr(spaces.substr(0, columns));
  to_stderr("\r");
}

Console::Console(bool quiet, std::size_t inputs) : inputs_(inputs) {
  if (quiet || isatty(STDERR_FILENO) == 0) return;
  try {
    ticker_ = std::thread([this] { tick(); });
  } catch (const std::system_error&) {
    return; // the work can go on with no bar
  }
}

Console::~Console() {
  if (!shows_progress()) return;
  {
    const auto lock = pause();
    closing_ = true;
  }
  wake_.notify_one();
  ticker_.join();
}

void Console::begin_input(std::size_t position) {
  if (!shows_progress()) return;
  const std::scoped_lock lock(mutex_);
  position_ = position;
  busy_ = true;
  stage_ = "preparing";
  done_ = 0;
  input_start_ = round_start_ = last_report_ = Clock::now();
}

void Console::end_input() {
  const auto lock = pause();
  busy_ = false;
}

void Console::stage(std::string_view name) {
  const std::scoped_lock lock(mutex_);
  stage_ = name;
}

void Console::progress(double done) {
  const std::scoped_lock lock(mutex_);
  last_report_ = Clock::now();
  if (done == 0 || done < done_ / 2) round_start_ = last_report_;
  done_ = std::clamp(done, 0.0, 1.0);
}

std::unique_lock<std::mutex> Console::pause() {
  std::unique_lock lock(mutex_);
  erase_progress_bar();
  return lock;
}

std::string Console::status(Clock::time_point now) const {
  if (position_ <= 1 || now - input_start_ >= 1s)
    return bar_text(stage_, done_, in_seconds(last_report_ - round_start_), in_seconds(now - last_report_));
  if (position_ > inputs_) return fmt::format("{} graphs done", position_ - 1); // a stream, of unknown length
  return bar_text(fmt::format("input {} of {}", position_, inputs_),
                  static_cast<double>(position_ - 1) / static_cast<double>(inputs_),
                  in_seconds(input_start_ - start_), in_seconds(now - input_start_));
}

void Console::tick() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, 100ms, [&] { return closing_; })) {
    const Clock::time_point now = Clock::now();
    if (!busy_ || now - start_ < 1s) continue;
    std::string line = escape_terminal(status(now));
    line.resize(std::min(std::max(line.size(), bar_columns.load()), terminal_columns(STDERR_FILENO) - 1),
                ' ');
    bar_columns = line.size();
    to_stderr('\r' + line);
  }
}

} // namespace relpoly::cli
