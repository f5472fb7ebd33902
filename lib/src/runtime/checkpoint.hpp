// The values of state sums, by the sum and the point. They depend on no plan, engine or processor.
#pragma once

#include <relpoly/checkpoint.hpp>

#include "runtime/kernel.hpp"

#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace relpoly {

class Checkpoint {
public:
  using Values = std::map<std::string, std::vector<Residue>>;

  Checkpoint(std::string path, std::string_view job);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint();

  /// The point of an evaluation, as the file has it.
  static std::string point_of(const Lane& lane);

  bool has(const std::string& sum) const;
  std::optional<std::vector<Residue>> find(const std::string& sum, const std::string& point) const;
  /// Saves at once, unless passes are so quick that saving would take over a tenth of the time.
  void add(const std::string& sum, Values values, double pass_seconds);
  void save();

private:
  using Clock = std::chrono::steady_clock;

  void read(const std::string& text);
  void write();

  std::string path_;
  std::string job_line_;
  mutable std::mutex mutex_;
  std::map<std::string, Values> sums_;
  bool unsaved_ = false;
  Clock::time_point last_save_;
  std::chrono::duration<double> save_time_{};
};

} // namespace relpoly
