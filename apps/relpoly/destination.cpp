#include "destination.hpp"

#include "guard.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <utility>

namespace relpoly::cli {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

constexpr std::size_t most_held_bytes = 1 << 20;

/// The names of the drafts of -o and --plot, where a signal handler can reach them.
std::array<std::atomic<const char*>, 2> open_drafts;

void replace_draft_name(const char* from, const char* to) {
  for (auto& slot : open_drafts)
    if (const char* expected = from; slot.compare_exchange_strong(expected, to)) return;
}

bool same_inode(const FileStatus& a, const FileStatus& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// Whether it may name an open descriptor, on Linux or on macOS.
bool is_descriptor(const fs::path& path) {
  return path.native().starts_with("/proc/") || path.native().starts_with("/dev/fd/");
}

/// Where the links lead, though no file be there yet. Stops at a descriptor.
fs::path past_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int links = 0; links < most_links; ++links) {
    const fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
    if (error) break;
    path = folder / path.filename();
    if (is_descriptor(path) || !fs::is_symlink(path, error)) break;
    path = folder / fs::read_symlink(path, error);
  }
  return path;
}

} // namespace

Destination::Destination(const std::optional<std::string>& path) {
  if (!path || *path == "-") {
    descriptor_ = STDOUT_FILENO;
    return;
  }
  if (path->empty()) throw InputError("the name of an output file is empty");
  name_ = *path;
  FileStatus status{};
  const bool exists = stat(name_.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) fail();
  const fs::path target = past_links(name_);
  if (exists && (!S_ISREG(status.st_mode) || is_descriptor(target))) {
    // /dev/stdout is the descriptor that we were given, with its position: opening it anew would lose that.
    for (const int standard : {STDOUT_FILENO, STDERR_FILENO}) {
      if (FileStatus given{}; fstat(standard, &given) != 0 || !same_inode(status, given)) continue;
      descriptor_ = standard;
      return;
    }
    descriptor_ = open(name_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && access(name_.c_str(), W_OK) != 0) fail();
  target_ = target;
  open_draft();
  drop_draft();
}

Destination::~Destination() { drop_draft(); }

void Destination::open_draft() {
  std::string name = fs::path(target_).replace_filename(".relpoly-XXXXXX");
  descriptor_ = mkstemp(name.data());
  if (descriptor_ < 0) fail();
  draft_ = std::move(name);
  replace_draft_name(nullptr, draft_.c_str());
}

void Destination::drop_draft() {
  if (descriptor_ > STDERR_FILENO || (descriptor_ >= 0 && !draft_.empty()))
    close(std::exchange(descriptor_, -1));
  if (draft_.empty()) return;
  unlink(draft_.c_str());
  replace_draft_name(draft_.c_str(), nullptr);
  draft_.clear();
}

void Destination::send(std::string_view text) {
  const auto whole = hold_guard();
  if (descriptor_ < 0) open_draft();
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written >= 0)
      text.remove_prefix(static_cast<std::size_t>(written));
    else if (errno == EAGAIN)
      usleep(1000); // whoever shares the pipe has made it non-blocking
    else if (errno != EINTR)
      fail();
  }
}

void Destination::write(std::string_view text) {
  if (streams()) return send(text);
  held_ += text;
  if (held_.size() > most_held_bytes) send(std::exchange(held_, {}));
}

void Destination::commit() {
  if (streams()) return;
  const auto whole = hold_guard();
  send(std::exchange(held_, {}));
  const mode_t mask = umask(0);
  umask(mask);
  FileStatus old{};
  // Some file systems have no permissions, and the text matters more.
  fchmod(descriptor_, stat(target_.c_str(), &old) == 0 ? old.st_mode & 0777 : 0666 & ~mask);
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0 || std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  replace_draft_name(draft_.c_str(), nullptr);
  draft_.clear();
}

void Destination::fail() const {
  throw OutputError(fmt::format("cannot write {}: {}", name_, std::strerror(errno)));
}

bool would_replace(const std::string& output, const std::string& other) {
  if (output == "-") return false;
  FileStatus ours{};
  FileStatus theirs{};
  if (stat(output.c_str(), &ours) != 0) return past_links(output) == past_links(other);
  return S_ISREG(ours.st_mode) &&
         (other == "-" ? fstat(STDIN_FILENO, &theirs) : stat(other.c_str(), &theirs)) == 0 &&
         same_inode(ours, theirs);
}

void remove_drafts() {
  for (const auto& slot : open_drafts)
    if (const char* name = slot.load()) unlink(name);
}

} // namespace relpoly::cli
