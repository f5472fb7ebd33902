#include "io/read/file.hpp"

#include <relpoly/error.hpp>

#include "model/limits.hpp"
#include "runtime/control.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

namespace relpoly::reading {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 16;

[[noreturn]] void throw_unreadable(const std::string& name) {
  throw InputError(fmt::format("{}: cannot be read: {}", name, std::generic_category().message(errno)));
}

bool ends_line(char c) { return c == '\n' || c == '\r'; }

} // namespace

File::File(const std::string& path, const Options& options)
    : name_(input_name(path)), options_(&options),
      descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      owned_(path != "-") {
  if (descriptor_ < 0) throw_unreadable(name_);
}

File::~File() {
  if (owned_) close(descriptor_);
}

void File::require_bytes(std::size_t bytes) const {
  if (bytes > limits::file_bytes)
    throw LimitError(fmt::format("{}: it is past the limit of {} for a file; take a part of it", name_,
                                 format_bytes(limits::file_bytes)));
  if (bytes > block_bytes)
    require_fit(*options_, name_ + ": reading it", 2 * static_cast<double>(bytes), 0,
                "raise the limit, or take a part of the file");
}

bool File::fill() {
  std::array<char, block_bytes> block;
  while (!ended_) {
    // A silent pipe must not hold up a deadline or a cancellation.
    relpoly::poll(*options_);
    pollfd waiting{descriptor_, POLLIN, 0};
    if (const int ready = ::poll(&waiting, 1, 50); ready == 0 || (ready < 0 && errno == EINTR)) continue;
    const ssize_t count = read(descriptor_, block.data(), block.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) throw_unreadable(name_);
    ended_ = count == 0;
    if (count <= 0) continue;
    require_bytes(buffer_.size() + count);
    buffer_.append(block.data(), count);
    return true;
  }
  return false;
}

std::string_view File::head() {
  while (buffer_.size() < block_bytes && std::ranges::none_of(buffer_, ends_line) && fill()) {
  }
  return std::string_view(buffer_).substr(0, ended_ ? buffer_.size() : buffer_.find_last_of("\r\n") + 1);
}

std::optional<std::string_view> File::line() {
  for (std::size_t end = start_;; ++end) {
    if (end == buffer_.size()) {
      buffer_.erase(0, start_);
      end -= start_;
      start_ = 0;
      if (!fill()) {
        start_ = end;
        return end == 0 ? std::nullopt : std::optional<std::string_view>(buffer_);
      }
    }
    const bool second_half = after_return_ && buffer_[end] == '\n';
    after_return_ = buffer_[end] == '\r';
    if (second_half) {
      start_ = end + 1;
    } else if (ends_line(buffer_[end])) {
      const std::string_view line = std::string_view(buffer_).substr(start_, end - start_);
      start_ = end + 1;
      return line;
    }
  }
}

std::string File::rest() {
  if (struct stat status{}; fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    require_bytes(status.st_size);
    buffer_.reserve(status.st_size);
  }
  while (fill()) {
  }
  buffer_.erase(0, start_);
  return std::move(buffer_);
}

} // namespace relpoly::reading
