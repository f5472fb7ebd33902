#include "io/write/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <utility>

namespace relpoly {
namespace {

/// One code point, or one byte that is no part of any.
struct Glyph {
  std::uint32_t code;
  std::string_view bytes;
  bool valid;
};

Glyph first_glyph(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const Glyph single{lead, text.substr(0, 1), lead < 0x80};
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return single;
  std::uint32_t code = lead & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return single;
    code = code << 6 | (byte & 0x3f);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return single;
  return {code, text.substr(0, length), true};
}

template <class Visit>
void for_each_glyph(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const Glyph glyph = first_glyph(text);
    visit(glyph);
    text.remove_prefix(glyph.bytes.size());
  }
}

bool in_ranges(std::uint32_t code, std::initializer_list<std::pair<std::uint32_t, std::uint32_t>> ranges) {
  return std::ranges::any_of(ranges, [&](auto range) { return range.first <= code && code <= range.second; });
}

bool is_control(std::uint32_t code) {
  return code < 0x20 ||
         (code >= 0x7f &&
          in_ranges(code, {{0x7f, 0x9f}, {0x2028, 0x202e}, {0x2066, 0x2069}, {0xfffe, 0xffff}}));
}

/// The terminal's form, with each of `special` replaced by the string in the same place of `by`.
std::string substituted(std::string_view text, std::string_view special,
                        std::initializer_list<std::string_view> by) {
  std::string out;
  for (const char c : escape_terminal(text)) {
    if (const std::size_t at = special.find(c); at != std::string_view::npos)
      out += by.begin()[at];
    else
      out += c;
  }
  return out;
}

/// The Latin letters that LaTeX's T1 encoding can set.
bool latex_can_set(std::uint32_t code) {
  return code < 0x80 || in_ranges(code, {{0xc0, 0x125},
                                         {0x128, 0x137},
                                         {0x139, 0x13e},
                                         {0x141, 0x148},
                                         {0x14a, 0x165},
                                         {0x168, 0x17e},
                                         {0x218, 0x21b},
                                         {0x2013, 0x2014}});
}

} // namespace

std::string escape_terminal(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) return std::string(text);
  std::string out;
  for_each_glyph(text, [&](const Glyph& glyph) {
    if (glyph.valid && !is_control(glyph.code))
      out += glyph.bytes;
    else if (glyph.bytes.size() == 1)
      out += fmt::format("\\x{:02x}", glyph.code);
    else
      out += fmt::format("\\u{:04x}", glyph.code);
  });
  return out;
}

std::string dot_string(std::string_view text) {
  return '"' + substituted(text, "\"\\&", {"\\\"", "\\\\", "&amp;"}) + '"';
}

std::string escape_xml(std::string_view text) {
  return substituted(text, "<>&\"'", {"&lt;", "&gt;", "&amp;", "&quot;", "&apos;"});
}

std::string json_string(std::string_view text) {
  std::string out = "\"";
  for_each_glyph(text, [&](const Glyph& glyph) {
    if (!glyph.valid || is_control(glyph.code)) {
      out += fmt::format("\\u{:04x}", glyph.valid ? glyph.code : 0xfffd);
      return;
    }
    if (glyph.code == '"' || glyph.code == '\\') out += '\\';
    out += glyph.bytes;
  });
  return out + '"';
}

std::string csv_cell(std::string_view text) {
  std::string cell = substituted(text, "\"", {"\"\""});
  const std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@").find(cell[first]) != std::string_view::npos)
    cell.insert(0, "'");
  // Where the list separator is a semicolon, a spreadsheet splits at those too.
  return cell.find_first_of(",;\"") == std::string::npos ? cell : '"' + cell + '"';
}

std::string escape_latex(std::string_view text) {
  const std::string safe = substituted(text, "\\{}$&#%_^~<>|[]*`",
                                       {"\\textbackslash{}", "\\{", "\\}", "\\$", "\\&", "\\#", "\\%", "\\_",
                                        "\\textasciicircum{}", "\\textasciitilde{}", "\\textless{}",
                                        "\\textgreater{}", "\\textbar{}", "{[}", "{]}", "{*}", "{`}"});
  std::string out;
  for_each_glyph(safe, [&](const Glyph& glyph) {
    if (glyph.code == 0x2212)
      out += "$-$";
    else if (glyph.code == '-' && out.ends_with('-'))
      out += "{}-"; // or TeX joins them in a dash
    else
      out += latex_can_set(glyph.code) ? std::string(glyph.bytes)
                                       : fmt::format("{{[}}U+{:04X}{{]}}", glyph.code);
  });
  return out;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for_each_glyph(text, [&](const Glyph& glyph) {
    if (in_ranges(glyph.code, {{0x300, 0x36f}, {0x200b, 0x200f}, {0xfe00, 0xfe0f}})) return;
    const bool wide = in_ranges(glyph.code, {{0x1100, 0x115f},
                                             {0x2e80, 0xa4cf},
                                             {0xac00, 0xd7a3},
                                             {0xf900, 0xfaff},
                                             {0xff00, 0xff60},
                                             {0x1f300, 0x1faff},
                                             {0x20000, 0x3fffd}});
    width += wide ? 2 : 1;
  });
  return width;
}

} // namespace relpoly
