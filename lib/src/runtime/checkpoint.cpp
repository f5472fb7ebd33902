#include "runtime/checkpoint.hpp"

#include <relpoly/error.hpp>

#include "runtime/replace.hpp"
#include "runtime/settings.hpp"

#include <boost/crc.hpp>
#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>
#include <utility>

namespace relpoly {
namespace {

constexpr std::string_view magic = "relpoly checkpoint ";
constexpr std::string_view format_version = "1";

/// CRC-64/XZ.
std::string checksum(std::string_view text) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true> crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", crc.checksum());
}

std::string last_line(std::string_view body) { return "end " + checksum(body) + '\n'; }

[[noreturn]] void refuse_checkpoint(const std::string& path, std::string_view cause) {
  throw InputError(fmt::format("{}: {}; it is left as it is, so name another file for {}", path, cause,
                               setting("checkpoint")));
}

} // namespace

Checkpoint::Checkpoint(std::string path, std::string_view job)
    : path_(std::move(path)), job_line_("job " + checksum(job)) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path_, error);
  if (path_.empty()) throw InputError("the name of the checkpoint is empty");
  if (exists(status) && !is_regular_file(status)) refuse_checkpoint(path_, "this is not a plain file");
  if (!exists(status) || std::filesystem::is_empty(path_, error)) {
    write();
    return;
  }
  std::ifstream file(path_, std::ios::binary);
  std::string text(magic.size(), ' ');
  if (!file) refuse_checkpoint(path_, "it cannot be read");
  if (!file.read(text.data(), magic.size()) || text != magic)
    refuse_checkpoint(path_, "this is not a checkpoint");
  read(text.append(std::istreambuf_iterator<char>(file), {}));
}

Checkpoint::~Checkpoint() {
  try {
    save();
  } catch (const std::exception&) {
    return; // whoever must know calls save() first
  }
}

void Checkpoint::read(const std::string& text) {
  const std::string body = text.substr(0, text.size() - std::min(text.size(), last_line({}).size()));
  if (!text.ends_with(last_line(body)))
    refuse_checkpoint(path_, "the checkpoint is damaged: its checksum is wrong");
  std::istringstream lines(body.substr(std::min(body.size(), magic.size())));
  std::string line;
  if (!std::getline(lines, line) || line != format_version)
    refuse_checkpoint(path_, "the checkpoint has a version that only a later relpoly reads");
  if (!std::getline(lines, line) || line != job_line_)
    refuse_checkpoint(path_, "the checkpoint belongs to another job");
  for (Values* values = nullptr; std::getline(lines, line);) {
    if (line.starts_with("sum ")) {
      values = &sums_[line.substr(4)];
      continue;
    }
    const std::size_t equals = line.find(" = ");
    std::istringstream numbers(equals == std::string::npos ? "" : line.substr(equals + 3));
    std::vector<Residue> results(std::istream_iterator<Residue>(numbers), {});
    if (values == nullptr || results.empty() || !numbers.eof())
      refuse_checkpoint(path_, "the checkpoint is damaged: a line is not understood");
    (*values)[line.substr(0, equals)] = std::move(results);
  }
}

void Checkpoint::write() {
  const Clock::time_point start = Clock::now();
  std::string text = fmt::format("{}{}\n{}\n", magic, format_version, job_line_);
  for (const auto& [sum, values] : sums_) {
    text.append("sum ").append(sum) += '\n';
    for (const auto& [point, results] : values) {
      text.append(point).append(" =");
      for (const Residue result : results) text += fmt::format(" {}", result);
      text += '\n';
    }
  }
  replace_file(path_, text + last_line(text));
  unsaved_ = false;
  last_save_ = Clock::now();
  save_time_ = last_save_ - start;
}

std::string Checkpoint::point_of(const Lane& lane) {
  std::string weights;
  for (const auto [fails, works] : lane.weights) weights += fmt::format(" {} {}", fails, works);
  return fmt::format("{} {}{}", lane.modulus.n, lane.parameter,
                     lane.weights.size() > 1 ? " #" + checksum(weights) : weights);
}

bool Checkpoint::has(const std::string& sum) const {
  const std::scoped_lock lock(mutex_);
  return sums_.contains(sum);
}

std::optional<std::vector<Residue>> Checkpoint::find(const std::string& sum, const std::string& point) const {
  const std::scoped_lock lock(mutex_);
  if (const auto values = sums_.find(sum); values != sums_.end())
    if (const auto found = values->second.find(point); found != values->second.end()) return found->second;
  return std::nullopt;
}

void Checkpoint::add(const std::string& sum, Values values, double pass_seconds) {
  const std::scoped_lock lock(mutex_);
  sums_[sum].merge(values);
  unsaved_ = true;
  if (pass_seconds > 10 * save_time_.count() || Clock::now() - last_save_ > 10 * save_time_) write();
}

void Checkpoint::save() {
  const std::scoped_lock lock(mutex_);
  if (unsaved_) write();
}

std::shared_ptr<Checkpoint> open_checkpoint(const std::string& path, std::string_view job) {
  return std::make_shared<Checkpoint>(path, job);
}

void save(Checkpoint& checkpoint) { checkpoint.save(); }

} // namespace relpoly
