#include "io/read/packed/archive.hpp"

#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "model/unicode.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <boost/crc.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

namespace relpoly::reading {
namespace {

constexpr std::size_t most_members = 100'000;
constexpr std::string_view gzip_mark = "\x1f\x8b";

/// One pass over the files of an archive.
class Unpacker {
public:
  Unpacker(std::string_view bytes, const Options& options)
      : handle_(archive_read_new(), archive_read_free), options_(options) {
    if (!handle_) throw std::bad_alloc();
    // One filter only, since libarchive would otherwise undo any number of them.
    const auto filter = bytes.starts_with(gzip_mark) ? archive_read_support_filter_gzip
                        : bytes.starts_with("BZh")   ? archive_read_support_filter_bzip2
                        : bytes.starts_with('\xfd')  ? archive_read_support_filter_xz
                        : bytes.starts_with('(')     ? archive_read_support_filter_zstd
                                                     : archive_read_support_filter_none;
    if (filter(handle_.get()) != ARCHIVE_OK)
      throw InputError("this system's libarchive lacks its kind of compression; unpack it first");
    if (bytes.starts_with("PK\x03\x04")) {
      archive_read_support_format_zip_seekable(handle_.get());
    } else {
      archive_read_support_format_tar(handle_.get());
      archive_read_support_format_raw(handle_.get());
      archive_read_support_format_empty(handle_.get());
    }
    if (archive_read_open_memory(handle_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) fail();
  }

  /// The name of the next regular file.
  std::optional<std::string> next() {
    for (archive_entry* entry = nullptr;;) {
      poll(options_);
      const int status = archive_read_next_header(handle_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail(); // it warns of names that the locale lacks
      if (archive_format(handle_.get()) == ARCHIVE_FORMAT_RAW) return "";
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      const char* name = archive_entry_pathname(entry);
      return name != nullptr && *name != 0 ? name : "?";
    }
  }

  /// Empty at the end of the file.
  std::string_view block() {
    poll(options_);
    const la_ssize_t size = archive_read_data(handle_.get(), block_.data(), block_.size());
    if (size < 0) fail();
    return {block_.data(), static_cast<std::size_t>(size)};
  }

private:
  [[noreturn]] void fail() const {
    if (archive_errno(handle_.get()) == ENOMEM) throw std::bad_alloc();
    const char* cause = archive_error_string(handle_.get());
    throw InputError(fmt::format("it cannot be unpacked, and may be damaged or cut off{}",
                                 cause == nullptr ? "" : ": " + shown(trimmed(cause))));
  }

  std::unique_ptr<archive, int (*)(archive*)> handle_;
  const Options& options_;
  std::array<char, 1 << 16> block_{};
};

/// libarchive does not compare gzip's checksum. The file ends with that of its last part, and that part's
/// size.
void require_gzip_checksum(std::string_view bytes, std::string_view content) {
  const auto field = [&](std::size_t from_end) {
    std::uint32_t value = 0;
    for (std::size_t i = 4; i-- > 0;)
      value = value << 8U | static_cast<unsigned char>(bytes[bytes.size() - from_end + i]);
    return value;
  };
  if (bytes.size() >= 8 && field(4) <= content.size()) {
    boost::crc_32_type checksum;
    checksum.process_bytes(content.data() + (content.size() - field(4)), field(4));
    if (checksum.checksum() == field(8)) return;
  }
  throw InputError("its checksum is wrong, so it is damaged or cut off");
}

std::string_view base_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

/// What comes along with a network: the files of macOS, a licence, and KONECT's descriptions.
bool is_companion(std::string_view path) {
  const std::string name = lowercase(base_name(path));
  return name.starts_with('.') || path.starts_with("__MACOSX/") || name.starts_with("readme") ||
         name.starts_with("licen") || name.starts_with("meta.") || name.starts_with("ent.");
}

} // namespace

bool is_packed(std::string_view bytes) {
  using namespace std::string_view_literals;
  const bool bzip2 = bytes.starts_with("BZh") && bytes.size() > 10 &&
                     (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 3) == "\x17rE");
  const bool tar = bytes.size() > 512 && bytes.substr(256, 6) == "\0ustar"sv;
  return bzip2 || tar || bytes.starts_with(gzip_mark) || bytes.starts_with("\xfd\x37zXZ") ||
         bytes.starts_with("\x28\xb5\x2f\xfd") || bytes.starts_with("PK\x03\x04");
}

void require_unpacked(std::uint64_t bytes, const Reading& reading) {
  if (bytes > limits::file_bytes)
    throw LimitError(fmt::format("unpacked, it is past the limit of {} for a file; take a part of it",
                                 format_bytes(limits::file_bytes)));
  require_fit(reading.options, "unpacking it", 2 * static_cast<double>(bytes), 0,
              "raise the limit, or take a part of the file");
}

Archive::Archive(std::string_view bytes, const Reading& reading) : bytes_(bytes), reading_(reading) {
  Unpacker unpacker(bytes, reading.options);
  std::uint64_t total = 0;
  while (auto name = unpacker.next()) {
    if (members_.size() == most_members)
      throw LimitError(
          fmt::format("it is past the limit of {} files; unpack the one to be read", most_members));
    Member& member = members_.emplace_back(Member{std::move(*name)});
    for (std::size_t size = 0; (size = unpacker.block().size()) > 0;) {
      member.size += size;
      total += size;
      require_unpacked(total, reading);
    }
  }
}

const Archive::Member* Archive::find(std::string_view name) const {
  const auto found =
      std::ranges::find_if(members_, [&](const Member& each) { return same_name(each.name, name); });
  return found == members_.end() ? nullptr : &*found;
}

const Archive::Member& Archive::chosen() const {
  if (members_.empty()) throw InputError("the file is empty");
  if (members_.size() == 1) return members_[0];
  const std::string& part = reading_.how.part;
  if (const Member* named = find(part)) return *named;
  std::vector<const Member*> fitting;
  std::string names;
  for (const Member& member : members_) {
    if (part.empty() ? !is_companion(member.name) : same_name(base_name(member.name), part))
      fitting.push_back(&member);
    if (names.size() < 300 && !is_companion(member.name))
      names += (names.empty() ? "" : ", ") + shown(member.name);
  }
  if (fitting.size() == 1) return *fitting[0];
  throw InputError(
      fmt::format("it holds {} files; name one by {}: {}", members_.size(), setting("part"), names));
}

std::string Archive::content(const Member& member) const {
  Unpacker unpacker(bytes_, reading_.options);
  for (const Member* passed = members_.data(); passed <= &member; ++passed) unpacker.next();
  std::string text;
  text.reserve(member.size);
  for (std::string_view block; !(block = unpacker.block()).empty();) text += block;
  if (member.name.empty() && bytes_.starts_with(gzip_mark)) require_gzip_checksum(bytes_, text);
  return text;
}

} // namespace relpoly::reading
