#include "runtime/replace.hpp"

#include <relpoly/error.hpp>

#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace relpoly {

void replace_file(const std::string& path, std::string_view content) {
  std::error_code error;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, error);
  const std::string target = error ? path : resolved.string();
  const std::string draft = target + ".part";
  const auto require = [&](bool done) {
    if (!done) throw Error(fmt::format("cannot write {}: {}", path, std::generic_category().message(errno)));
  };
  for (;;) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(draft.c_str(), "ae"), std::fclose);
    require(file != nullptr);
    // Another run of the same job may hold the draft, and rename it. Some file systems have no locks.
    const int descriptor = fileno(file.get());
    flock(descriptor, LOCK_EX);
    struct stat ours{};
    struct stat named{};
    require(fstat(descriptor, &ours) == 0);
    if (stat(draft.c_str(), &named) != 0 || named.st_ino != ours.st_ino) continue;

    const bool replaced = ftruncate(descriptor, 0) == 0 &&
                          std::fwrite(content.data(), 1, content.size(), file.get()) == content.size() &&
                          std::fflush(file.get()) == 0 && (fsync(descriptor) == 0 || errno == EINVAL) &&
                          std::rename(draft.c_str(), target.c_str()) == 0;
    if (const int cause = errno; !replaced) {
      unlink(draft.c_str());
      errno = cause;
    }
    require(replaced);
    return;
  }
}

} // namespace relpoly
