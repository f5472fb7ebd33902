// SNDlib's native format: sections "NAME ( … )", with "ID [( X Y )]" for each of the NODES and
// "ID ( SOURCE TARGET ) …" for each of the LINKS. Demands and paths are no part of the network.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

constexpr std::string_view sndlib_comments = "#?";

/// Each bracket is a word of its own.
void split_at_brackets(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  for (line = trimmed(line); !line.empty() && line[0] != '#'; line = trimmed(line)) {
    words.push_back(line.substr(0, std::max<std::size_t>(1, line.find_first_of("() \t"))));
    line.remove_prefix(words.back().size());
  }
}

void read_sndlib_row(std::string_view section, const std::vector<std::string_view>& words, Builder& builder) {
  if (section == "NODES") {
    if (words.size() > 1 && (words[1] != "(" || std::ranges::count(words, ")") != 1 || words.back() != ")"))
      throw InputError("expected a node, as 'ID ( LONGITUDE LATITUDE )'");
    builder.declare(words[0]);
  } else if (section == "LINKS") {
    if (words.size() < 5 || words[1] != "(" || words[4] != ")" || std::ranges::count(words, "(") > 2)
      throw InputError("expected a link, as 'ID ( SOURCE TARGET ) ...'");
    builder.add_edge(builder.declared(words[2]), builder.declared(words[3]));
  }
}

} // namespace

bool is_sndlib(std::string_view text) {
  if (trimmed(text).starts_with("?SNDlib")) return true;
  std::vector<std::string_view> words;
  split_at_brackets(first_line(text, sndlib_comments).substr(0, 200), words);
  return words.size() == 2 && (words[0] == "NODES" || words[0] == "META") && words[1] == "(";
}

void read_sndlib(Reading& reading) {
  if (is_xml(reading.text)) return read_xml(reading);
  Builder builder(reading);
  std::string_view rest = reading.text;
  std::vector<std::string_view> words;
  std::string_view section;
  std::ptrdiff_t depth = 0;
  bool has_links = false;
  for (std::string_view line; !(line = reading.next_line(rest, sndlib_comments)).empty();) {
    split_at_brackets(line, words);
    const std::ptrdiff_t opened = std::ranges::count(words, "(") - std::ranges::count(words, ")");
    if (depth == 0) {
      if (words.size() < 2 || words[1] != "(" || words.size() > (opened == 0 ? 3 : 2))
        throw InputError("expected a section such as 'NODES (', on a line of its own");
      section = words[0];
      has_links = has_links || section == "LINKS";
    } else if (words[0] == ")" ? words.size() > 1 && depth == 1 : depth + opened < 0) {
      throw InputError("expected the end of a section, on a line of its own");
    } else if (depth == 1 && words[0] != ")") {
      read_sndlib_row(section, words, builder);
    }
    depth = section == "META" && words.size() > 2 && depth > 0 ? depth
                                                               : std::max<std::ptrdiff_t>(0, depth + opened);
  }
  if (depth > 0) throw InputError(fmt::format("the file ends inside the section {}", shown(section)));
  if (!has_links) reading.fail_at(0, "it has no section LINKS");
  builder.finish();
}

} // namespace relpoly::reading
