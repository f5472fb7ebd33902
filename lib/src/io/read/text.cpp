#include "io/read/text.hpp"

#include <relpoly/error.hpp>

#include "io/read/file.hpp"
#include "io/read/strings.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <optional>

namespace relpoly {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr std::array<Signature, 4> wide_marks{{{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                               {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                               {"\xff\xfe", "UTF-16LE"},
                                               {"\xfe\xff", "UTF-16BE"}}};

constexpr std::array<Signature, 6> binary_marks{
    {{"\x1f\x8b", "compressed with gzip; pipe it through zcat, and name the input -"},
     {"BZh91AY", "compressed with bzip2; pipe it through bzcat, and name the input -"},
     {"\xfd\x37zXZ", "compressed with xz; pipe it through xzcat, and name the input -"},
     {"PK\x03\x04", "a zip archive or a workbook, not text"},
     {"\xd0\xcf\x11\xe0", "an old kind of workbook; save it as .xlsx or CSV"},
     {"%PDF-", "a PDF document, not text"}}};

/// Empty where the bytes are not in this encoding, or the system does not know it.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 4096> block{};
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = block.data();
    std::size_t room = block.size();
    if (iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG)
      return std::nullopt;
    text.append(block.data(), out);
  }
  return text;
}

/// The bytes of the UTF-8 character that starts them; 0 where none does.
std::size_t character_size(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const std::size_t tail = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
  if (lead < 0xc2 || lead > 0xf4 || tail >= bytes.size()) return 0;
  char32_t code = lead & (0x3fU >> tail);
  for (const char next : bytes.substr(1, tail)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = (code << 6) | (next & 0x3f);
  }
  const bool overlong = (tail == 2 && code < 0x800) || (tail == 3 && code < 0x10000);
  return overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : tail + 1;
}

struct ByteCensus {
  std::size_t wide = 0;  ///< Characters of UTF-8 beyond ASCII.
  std::size_t stray = 0; ///< Bytes that belong to no character.

  explicit ByteCensus(std::string_view bytes) {
    for (std::size_t size = 0; !bytes.empty(); bytes.remove_prefix(std::max<std::size_t>(size, 1))) {
      size = static_cast<unsigned char>(bytes[0]) < 0x80 ? 1 : character_size(bytes);
      wide += size > 1 ? 1 : 0;
      stray += size == 0 ? 1 : 0;
    }
  }
};

/// With `keep_utf8`, only the stray bytes are converted. Those that Windows-1252 lacks are ISO 8859-1.
std::string from_windows_1252(std::string_view bytes, bool keep_utf8) {
  constexpr std::u32string_view from_0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(from_0x80.size() == 32);
  std::string text;
  while (!bytes.empty()) {
    const std::size_t size = keep_utf8 ? character_size(bytes) : 0;
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (size > 0)
      text += bytes.substr(0, size);
    else
      reading::append_utf8(text, byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

/// By its byte-order mark, or by where the zero bytes of its separators and line ends fall.
const char* wide_encoding(std::string_view bytes) {
  for (const auto& [mark, encoding] : wide_marks)
    if (bytes.starts_with(mark)) return encoding;
  bytes = bytes.substr(0, 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  if (even + odd < std::max<std::size_t>(2, bytes.size() / 32)) return nullptr;
  if (std::min(zeros[2], zeros[3]) == bytes.size() / 4 && zeros[0] < zeros[3]) return "UTF-32LE";
  if (std::min(zeros[0], zeros[1]) == bytes.size() / 4 && zeros[3] < zeros[0]) return "UTF-32BE";
  return odd > 2 * even ? "UTF-16LE" : even > 2 * odd ? "UTF-16BE" : nullptr;
}

/// The encoding that an XML declaration names, unless it is one that Windows-1252 or Unicode covers.
std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  bytes = bytes.substr(0, std::min<std::size_t>(bytes.find('>'), 200));
  const std::size_t open = bytes.find_first_of("\"'", bytes.find("encoding"));
  if (open == std::string_view::npos) return "";
  std::string name = reading::lowercase(bytes.substr(open + 1, bytes.find(bytes[open], open + 1) - open - 1));
  const bool plain = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  return !plain || name.starts_with("utf") || name == "iso-8859-1" || name.ends_with("ascii") ? "" : name;
}

std::string as_utf8(std::string bytes, const std::string& name, const Options& options) {
  if (const char* encoding = wide_encoding(bytes)) {
    if (auto text = to_utf8(bytes, encoding)) return std::move(*text);
    throw InputError(fmt::format("{}: it begins as {} text, but is damaged or cut off", name, encoding));
  }
  const ByteCensus census(bytes);
  if (census.stray == 0 || bytes.find('\0') != std::string::npos) return bytes;
  if (const std::string declared = declared_encoding(bytes); !declared.empty()) {
    if (auto text = to_utf8(bytes, declared.c_str())) return std::move(*text);
    throw InputError(fmt::format("{}: it cannot be read as {}, which it declares", name, declared));
  }
  // Files that were joined or edited in two programs mix the two encodings.
  const bool mixed = census.wide >= census.stray || bytes.starts_with("\ufeff");
  note(options, fmt::format("{}: {} read as Windows-1252", name,
                            mixed ? "some bytes are not UTF-8, and are" : "not UTF-8, so"));
  return from_windows_1252(bytes, mixed);
}

void unify_line_ends(std::string& text) {
  std::size_t size = std::min(text.find('\r'), text.size());
  for (std::size_t i = size; i < text.size(); ++i) {
    if (text[i] != '\r')
      text[size++] = text[i];
    else if (text[i + 1] != '\n')
      text[size++] = '\n';
  }
  text.resize(size);
}

} // namespace

std::string decode(std::string bytes, const std::string& name, const Options& options) {
  for (const auto& [mark, meaning] : binary_marks)
    if (bytes.starts_with(mark)) throw InputError(fmt::format("{}: the file is {}", name, meaning));
  std::string text = as_utf8(std::move(bytes), name, options);
  std::size_t marks = 0;
  while (std::string_view(text).substr(marks).starts_with("\ufeff")) marks += 3;
  text.erase(0, marks);
  unify_line_ends(text);
  if (text.ends_with('\x1a')) text.pop_back(); // the end-of-file mark of DOS
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
    throw InputError(fmt::format("{}: line {}: a zero byte, so the file is not text", name,
                                 1 + std::ranges::count(std::string_view(text).substr(0, zero), '\n')));
  return text;
}

std::string read_text(const std::string& path, const Options& options) {
  reading::File file(path, options);
  return decode(file.rest(), file.name(), options);
}

} // namespace relpoly
