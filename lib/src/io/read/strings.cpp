#include "io/read/strings.hpp"

#include <relpoly/error.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace relpoly::reading {
namespace {

constexpr std::array<std::string_view, 6> wide_spaces{"\u00a0", "\u2009", "\u200b",
                                                      "\u202f", "\u3000", "\ufeff"};

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

std::size_t trailing_space(std::string_view text) {
  if (text.empty()) return 0;
  if (static_cast<unsigned char>(text.back()) < 0x80) return is_blank(text.back()) ? 1 : 0;
  for (const std::string_view space : wide_spaces)
    if (text.ends_with(space)) return space.size();
  return 0;
}

/// 0 for an unknown name.
char32_t entity_code(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    const std::string digits(name.substr(hex ? 2 : 1));
    std::uint32_t code = 0;
    const char* end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, code, hex ? 16 : 10).ptr != end) return 0;
    return code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : code;
  }
  constexpr std::array<std::string_view, 5> marks{"amp", "lt", "gt", "quot", "apos"};
  if (const auto* mark = std::ranges::find(marks, name); mark != marks.end())
    return U"&<>\"'"[mark - marks.begin()];
  // The names of U+00C0 to U+00FF, which GML takes from HTML.
  constexpr std::array<std::string_view, 64> letters{
      "Agrave", "Aacute", "Acirc",  "Atilde", "Auml",   "Aring",  "AElig",  "Ccedil", "Egrave", "Eacute",
      "Ecirc",  "Euml",   "Igrave", "Iacute", "Icirc",  "Iuml",   "ETH",    "Ntilde", "Ograve", "Oacute",
      "Ocirc",  "Otilde", "Ouml",   "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute",
      "THORN",  "szlig",  "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",  "aelig",  "ccedil",
      "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc",  "iuml",   "eth",    "ntilde",
      "ograve", "oacute", "ocirc",  "otilde", "ouml",   "divide", "oslash", "ugrave", "uacute", "ucirc",
      "uuml",   "yacute", "thorn",  "yuml"};
  const auto* letter = std::ranges::find(letters, name);
  return letter == letters.end() ? 0 : 0xc0 + static_cast<char32_t>(letter - letters.begin());
}

} // namespace

std::size_t leading_space(std::string_view text) {
  if (text.empty()) return 0;
  if (static_cast<unsigned char>(text[0]) < 0x80) return is_blank(text[0]) ? 1 : 0;
  for (const std::string_view space : wide_spaces)
    if (text.starts_with(space)) return space.size();
  return 0;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t size = leading_space(text)) text.remove_prefix(size);
  while (const std::size_t size = trailing_space(text)) text.remove_suffix(size);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), lower_letter);
  return lower;
}

bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_letter, lower_letter);
}

bool is_listed(std::string_view list, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = 0; (at = list.find(word, at + 1)) != std::string_view::npos;)
    if (list[at - 1] == ' ' && list[at + word.size()] == ' ') return true;
  return false;
}

void split_words(std::string_view line, std::vector<std::string_view>& words, bool quotes) {
  words.clear();
  for (line = trimmed(line); !line.empty(); line = trimmed(line)) {
    std::size_t end = 1;
    if (quotes && line[0] == '"') {
      while (end < line.size() && (line[end] != '"' || (end + 1 < line.size() && !is_blank(line[end + 1]))))
        ++end;
      if (end == line.size()) throw InputError("a quote is not closed");
      words.push_back(line.substr(1, end++ - 1));
    } else {
      while (end < line.size() && leading_space(line.substr(end)) == 0) ++end;
      words.push_back(line.substr(0, end));
    }
    line.remove_prefix(end);
  }
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
  if (text.empty()) return std::nullopt;
  std::uint64_t value = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    value = std::min<std::uint64_t>(value * 10 + (c - '0'), 1'000'000'000'000'000'000);
  }
  return value;
}

bool is_numeric(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.");
  return first <= 2 && first < cell.size() && is_digit(cell[first]) &&
         cell.find_first_not_of("0123456789+-.,/%eE") == std::string_view::npos;
}

std::vector<std::string> heading_words(std::string_view heading) {
  std::vector<std::string> words;
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  char last = ' ';
  for (const char c : heading.substr(0, 100)) {
    const bool in_word = is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80;
    if (in_word && (last == ' ' || is_digit(c) != is_digit(last) || (is_capital(c) && !is_capital(last))))
      words.emplace_back();
    if (in_word) words.back() += lower_letter(c);
    last = in_word ? c : ' ';
  }
  return words;
}

std::string shown(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  std::string part(text.substr(0, size));
  std::ranges::replace_if(part, [](unsigned char c) { return c < ' '; }, ' ');
  return "'" + part + (size < text.size() ? "...'" : "'");
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xff80U >> tail) | (code >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f));
}

std::string without_entities(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t size = text[i] == '&' ? text.substr(i + 1, 10).find(';') : std::string_view::npos;
    const char32_t code = size == std::string_view::npos ? 0 : entity_code(text.substr(i + 1, size));
    if (code == 0) {
      plain += text[i];
    } else {
      append_utf8(plain, code);
      i += size + 1;
    }
  }
  return plain;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

std::string_view first_line(std::string_view text, std::string_view comment_marks) {
  while (!text.empty()) {
    const std::string_view line = trimmed(take_line(text));
    if (!line.empty() && comment_marks.find(line[0]) == std::string_view::npos) return line;
  }
  return "";
}

} // namespace relpoly::reading
