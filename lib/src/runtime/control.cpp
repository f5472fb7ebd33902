#include "runtime/control.hpp"

#include <relpoly/error.hpp>

#include "runtime/machine.hpp"
#include "runtime/parallel.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

namespace relpoly {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double seconds_a_day = 86400;

/// Options promises one callback at a time. Recursive, since a callback may itself call the library.
std::recursive_mutex callback_mutex;

/// An estimate of time may be this many times too high, so a nearer deadline is met by trying.
constexpr double benefit_of_doubt = 10;

bool in_time(const Options& options, double seconds) {
  return seconds <= 1 || seconds <= seconds_limit(options) * (options.deadline ? benefit_of_doubt : 1);
}

} // namespace

void poll(const Options& options) {
  if (options.deadline && Clock::now() > *options.deadline) throw LimitError(past_deadline());
  if (!options.cancelled) return;
  const std::scoped_lock lock(callback_mutex);
  if (options.cancelled()) throw Cancelled("cancelled");
}

void note(const Options& options, std::string_view message) {
  if (!options.note) return;
  const std::scoped_lock lock(callback_mutex);
  options.note(message);
}

unsigned thread_count(const Options& options) {
  return options.threads > 0 ? options.threads : machine_cores();
}

double memory_limit(const Options& options) {
  return options.max_memory > 0 ? static_cast<double>(options.max_memory) : 0.8 * machine_memory();
}

double seconds_limit(const Options& options) {
  if (!options.deadline) return 30 * seconds_a_day;
  return std::chrono::duration<double>(*options.deadline - Clock::now()).count();
}

bool fits(const Options& options, double bytes, double seconds) {
  return bytes <= memory_limit(options) && in_time(options, seconds);
}

void require_fit(const Options& options, std::string_view job, double bytes, double seconds,
                 std::string_view advice) {
  if (fits(options, bytes, seconds)) return;
  if (!(bytes <= memory_limit(options)))
    throw LimitError(fmt::format("{} needs an estimated {} of memory{}, and the limit is {} ({}); {}", job,
                                 format_bytes(bytes), seconds > 1 ? " and " + format_seconds(seconds) : "",
                                 format_bytes(memory_limit(options)), setting("max-memory"), advice));
  throw LimitError(fmt::format("{} needs an estimated {} and {} of memory, and the time limit is {} ({}); {}",
                               job, format_seconds(seconds), format_bytes(bytes),
                               format_seconds(std::max(0.0, seconds_limit(options))), setting("time-limit"),
                               advice));
}

std::string past_deadline() {
  return fmt::format("the time limit has passed; raise {}, or try a smaller job", setting("time-limit"));
}

std::string out_of_memory() {
  return fmt::format("out of memory: the system allows no more; use fewer {}, or try a smaller job",
                     setting("threads"));
}

std::string outgrown(double memory_limit) {
  return fmt::format(
      "the job has outgrown the memory limit of {}; raise {}, use fewer {}, or try a smaller job",
      format_bytes(memory_limit), setting("max-memory"), setting("threads"));
}

void require_growth_within(double baseline, double limit) {
  if (resident_memory() - baseline <= limit) return;
#ifdef __GLIBC__
  malloc_trim(0); // what has been freed does not count
#endif
  if (resident_memory() - baseline > limit) throw LimitError(outgrown(limit));
}

std::string format_bytes(double bytes) {
  if (!std::isfinite(bytes)) return "over 1e+300 bytes";
  for (const char* unit : {"bytes", "KB", "MB", "GB", "TB", "PB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1024;
  }
  return fmt::format("{:.2g} EB", bytes);
}

std::string format_seconds(double seconds) {
  struct Unit {
    const char* name;
    double seconds;
  };
  if (!std::isfinite(seconds)) return "over 1e+300 s";
  for (const Unit unit : {Unit{"years", 365.25 * seconds_a_day}, Unit{"days", seconds_a_day},
                          Unit{"hours", 3600}, Unit{"minutes", 60}})
    if (seconds >= 2 * unit.seconds) return fmt::format("{:.3g} {}", seconds / unit.seconds, unit.name);
  return seconds < 10 ? fmt::format("{:.2g} s", std::max(seconds, 0.001)) : fmt::format("{:.0f} s", seconds);
}

Options for_share(Options options, double from, double to) {
  if (options.job_progress)
    options.job_progress = [=, whole = options.job_progress](double done) {
      whole(from + done * (to - from));
    };
  return options;
}

Progress::Progress(const Options& options, std::string_view stage, double total)
    : options_(&options), stage_(stage), total_(std::max(total, 1.0)) {
  advance(0);
}

void Progress::advance(double work) {
  add_to(done_, work);
  if (options_->progress || options_->job_progress) {
    const std::scoped_lock lock(callback_mutex);
    if (options_->progress) options_->progress(stage_, std::min(1.0, done_ / total_));
    if (options_->job_progress) options_->job_progress(std::min(1.0, done_ / total_));
  }
  poll(*options_);
}

} // namespace relpoly
