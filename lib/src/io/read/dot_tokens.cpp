#include "io/read/dot_tokens.hpp"

#include <relpoly/error.hpp>

#include "io/read/strings.hpp"

#include <fmt/format.h>

namespace relpoly::reading {
namespace {

bool is_dot_letter(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '.' || static_cast<unsigned char>(c) >= 0x80;
}

bool starts_edge_mark(std::string_view text) { return text.starts_with("--") || text.starts_with("->"); }

} // namespace

void DotTokens::skip_space() {
  while (true) {
    rest_ = trimmed(rest_);
    if (rest_.starts_with('#') || rest_.starts_with("//")) {
      take_line(rest_);
    } else if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == std::string_view::npos) throw InputError("a comment is not closed");
      rest_.remove_prefix(end + 2);
    } else {
      return;
    }
  }
}

/// Strings joined by + are one. A backslash escapes only a quote or a line's end.
std::string DotTokens::quoted() {
  std::string text;
  while (true) {
    std::size_t i = 1;
    for (; i < rest_.size() && rest_[i] != '"'; ++i) {
      if (rest_[i] == '\\' && i + 1 < rest_.size()) {
        ++i;
        if (rest_[i] == '\n') continue;
        if (rest_[i] != '"') text += '\\';
      }
      text += rest_[i];
    }
    if (i >= rest_.size()) throw InputError("a quote is not closed");
    rest_.remove_prefix(i + 1);
    skip_space();
    if (!rest_.starts_with('+')) return text;
    rest_.remove_prefix(1);
    skip_space();
    if (!rest_.starts_with('"')) throw InputError("expected a quoted string after '+'");
  }
}

std::string DotTokens::html() {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < rest_.size(); ++i) {
    if (rest_[i] == '<') ++depth;
    if (rest_[i] != '>' || --depth > 0) continue;
    std::string text(rest_.substr(1, i - 1));
    rest_.remove_prefix(i + 1);
    return text;
  }
  throw InputError("a '<' is not closed");
}

/// Graphviz cuts 1e-3 and 2a in two, with a warning. Here each is one word, as are 99% and 1/3.
std::string DotTokens::bare() {
  const bool number = is_digit(rest_[0]) || rest_[0] == '.' || rest_[0] == '-';
  const auto continues_number = [&](std::size_t i) {
    const bool before_digit = i + 1 < rest_.size() && is_digit(rest_[i + 1]);
    const bool sign = (rest_[i] == '-' || rest_[i] == '+') && (rest_[i - 1] == 'e' || rest_[i - 1] == 'E');
    return rest_[i] == '%' || (before_digit && (sign || rest_[i] == '/'));
  };
  std::size_t size = 1;
  while (size < rest_.size() && leading_space(rest_.substr(size)) == 0 &&
         (is_dot_letter(rest_[size]) || (number && continues_number(size))))
    ++size;
  std::string text(rest_.substr(0, size));
  rest_.remove_prefix(size);
  if (text == "-" || (rest_.starts_with('-') && !starts_edge_mark(rest_)))
    throw InputError("a single '-' is not an edge; write '--', or put a name with a hyphen in quotes");
  return text;
}

DotToken DotTokens::next() {
  skip_space();
  if (rest_.empty()) return {};
  offset_ = static_cast<std::size_t>(rest_.data() - whole_.data());
  if (rest_[0] == '"') return {DotToken::Kind::name, quoted()};
  if (rest_[0] == '<') return {DotToken::Kind::name, html()};
  if (starts_edge_mark(rest_) || std::string_view("{}[]=;,:").find(rest_[0]) != std::string_view::npos) {
    DotToken mark{DotToken::Kind::mark, std::string(rest_.substr(0, rest_[0] == '-' ? 2 : 1))};
    rest_.remove_prefix(mark.text.size());
    return mark;
  }
  if (!is_dot_letter(rest_[0]) && rest_[0] != '-')
    throw InputError(fmt::format("{} needs quotes in DOT", shown(rest_.substr(0, 1))));
  std::string word = bare();
  for (const std::string_view keyword : {"strict", "graph", "digraph", "subgraph", "node", "edge"})
    if (same_word(word, keyword)) return {DotToken::Kind::keyword, std::string(keyword)};
  return {DotToken::Kind::name, std::move(word)};
}

} // namespace relpoly::reading
