#include "io/write/wrap.hpp"

#include "io/write/escape.hpp"
#include "model/enum_names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

/// Removes the first word. A lone sign stays with the word that follows it.
std::string_view take_word(std::string_view& text) {
  const std::size_t end =
      std::min(text.find(' ', text.starts_with("+ ") || text.starts_with("- ") ? 2 : 0), text.size());
  const std::string_view word = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return word;
}

std::string_view last_word(std::string_view text) {
  const std::size_t start = text.rfind(' ') + 1;
  const bool signed_word =
      start > 2 && (text.substr(start - 3).starts_with(" + ") || text.substr(start - 3).starts_with(" - "));
  return text.substr(signed_word ? start - 2 : start);
}

/// The bytes of the whole characters that fit, and at least one.
std::size_t fitting_bytes(std::string_view word, std::size_t width) {
  std::size_t end = 0;
  for (std::size_t used = 0; end < word.size();) {
    std::size_t next = end + 1;
    while (next < word.size() && (static_cast<unsigned char>(word[next]) & 0xC0) == 0x80) ++next;
    used += display_width(word.substr(end, next - end));
    if (used > width && end > 0) break;
    end = next;
  }
  return end;
}

/// A word that fits stays as it is.
std::string with_short_numbers(std::string_view word, std::size_t width) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t longest_kept = 24;
  constexpr std::size_t shown_digits = 8;
  if (word.size() <= width) return std::string(word);
  std::string shown;
  while (!word.empty()) {
    const std::size_t run = std::min(word.find_first_not_of(digits), word.size());
    const std::size_t end = std::min(word.find_first_of(digits, run), word.size());
    shown += run > longest_kept ? fmt::format("{}...[{}-digit]", word.substr(0, shown_digits), run)
                                : word.substr(0, run);
    shown += word.substr(run, end - run);
    word.remove_prefix(end);
  }
  return display_width(shown) <= width ? shown : shown.substr(0, fitting_bytes(shown, width - 3)) + "...";
}

} // namespace

std::vector<std::string> wrapped(std::string_view text, std::size_t width, std::size_t most) {
  std::vector<std::string> lines(1);
  for (std::size_t used = 0; !text.empty() && lines.size() <= most;) {
    std::string_view word = take_word(text);
    if (used > 0 && (used + 1 >= width || fitting_bytes(word, width - used - 1) < word.size() ||
                     used + 1 + display_width(word) > width)) {
      lines.emplace_back();
      used = 0;
    }
    while (lines.size() <= most && fitting_bytes(word, width) < word.size()) {
      const std::size_t part = fitting_bytes(word, width - 1);
      lines.back().assign(word.substr(0, part)) += '\\';
      lines.emplace_back();
      word.remove_prefix(part);
    }
    if (lines.size() > most) break;
    lines.back().append(used > 0 ? " " : "").append(word);
    used = display_width(lines.back());
  }
  return lines;
}

std::vector<std::string> shortened(std::string_view text, std::size_t width, std::size_t most) {
  if (std::vector<std::string> lines = wrapped(text, width, most); lines.size() <= most) return lines;
  const std::string last = with_short_numbers(last_word(text), width - 4);
  std::vector<std::string> words;
  for (std::size_t used = 0; !text.empty() && used <= width * most;)
    used += 1 + display_width(words.emplace_back(with_short_numbers(take_word(text), width)));
  const auto lines_of = [&](std::string_view end) {
    return wrapped(joined(words, " ").append(end), width, most);
  };
  if (text.empty() && lines_of("").size() <= most) return lines_of("");
  if (text.empty()) words.pop_back();
  // The first word matters more than the last.
  while (words.size() > 1 && lines_of(" ... " + last).size() > most) words.pop_back();
  if (lines_of(" ... " + last).size() <= most) return lines_of(" ... " + last);
  return {words.front().substr(0, fitting_bytes(words.front(), width - 3)) + "..."};
}

} // namespace relpoly
