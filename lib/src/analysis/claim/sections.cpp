// A claims file: a line with its version, then sections of "check TITLE", "with ARGUMENTS" and claims.
#include "analysis/claim/sections.hpp"

#include <relpoly/error.hpp>

#include "io/read/strings.hpp"

#include <fmt/format.h>

namespace relpoly {
namespace {

constexpr std::string_view claims_mark = "relpoly claims";

} // namespace

bool is_claims_file(std::string_view text) { return reading::trimmed(text).starts_with(claims_mark); }

std::vector<ClaimSection> claim_sections(const ClaimText& file) {
  std::vector<ClaimSection> sections;
  std::string_view rest = file.text;
  bool versioned = false;
  for (std::size_t number = file.first_line; !rest.empty(); ++number) {
    const auto fault = [&](std::string_view cause) {
      return InputError(fmt::format("{}, line {}: {}", file.name, number, cause));
    };
    const std::string_view line = reading::trimmed(reading::take_line(rest));
    if (line.empty() || line.starts_with('#')) continue;
    if (!versioned) {
      if (!line.starts_with(claims_mark) || reading::trimmed(line.substr(claims_mark.size())) != "1")
        throw fault("this release reads claims files that begin with \"relpoly claims 1\"");
      versioned = true;
    } else if (line.starts_with("check ")) {
      const std::string_view with = reading::trimmed(reading::take_line(rest));
      ++number;
      if (!with.starts_with("with ")) throw fault("a line \"with ARGUMENTS\" must follow \"check TITLE\"");
      std::vector<std::string_view> words;
      reading::split_words(with.substr(5), words, true);
      sections.push_back({std::string(reading::trimmed(line.substr(6))),
                          {words.begin(), words.end()},
                          {rest.substr(0, 0), file.name, number + 1}});
    } else if (sections.empty()) {
      throw fault("a line \"check TITLE\" is expected");
    } else {
      std::string_view& claims = sections.back().claims.text;
      claims = file.text.substr(claims.data() - file.text.data(), line.data() - claims.data() + line.size());
    }
  }
  if (sections.empty())
    throw InputError(fmt::format("{} has no line \"check TITLE\", and so no claim", file.name));
  return sections;
}

} // namespace relpoly
