// EPANET's input files (EPANET 2.2 User Manual, appendix C): sections in any order, each a table with one
// row to a line and comments after ";". Every link is an edge, whatever its status or direction of flow.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <unordered_set>

namespace relpoly::reading {
namespace {

enum class WaterSection : std::uint8_t { unknown, nodes, links, other, end };

/// Of a line that starts with "[".
WaterSection water_section(std::string_view line) {
  if (line.find(']') == std::string_view::npos) return WaterSection::unknown;
  const std::string name = lowercase(trimmed(line.substr(1, line.find(']') - 1)));
  if (is_listed(" junctions reservoirs tanks ", name)) return WaterSection::nodes;
  if (is_listed(" pipes pumps valves ", name)) return WaterSection::links;
  if (is_listed(
          " title emitters leakage curves patterns energy status controls rules demands quality reactions "
          "sources mixing options times report coordinates vertices labels backdrop tags roughness ",
          name))
    return WaterSection::other;
  return name == "end" ? WaterSection::end : WaterSection::unknown;
}

/// Visits the rows of all sections of one kind, as words.
template <class Visit>
void each_water_row(Reading& reading, WaterSection wanted, const Visit& visit) {
  std::vector<std::string_view> words;
  std::string_view rest = reading.text;
  WaterSection section = WaterSection::other; // EPANET skips what comes before the first
  reading.line = 0;
  for (std::string_view line; !(line = reading.next_line(rest, ";")).empty();) {
    if (line[0] == '[') {
      if (section == WaterSection::end)
        throw InputError(
            "a section follows [END], where EPANET stops reading; move [END] or delete the rest");
      section = water_section(line);
      if (section == WaterSection::unknown)
        throw InputError(
            fmt::format("EPANET has no section {}; delete it if it holds no nodes or links", shown(line)));
      const std::string_view after = trimmed(line.substr(line.find(']') + 1));
      if (section == wanted && !after.empty() && after[0] != ';')
        throw InputError(fmt::format("{} follows the name of a section; give it a line", shown(after)));
    } else if (section == wanted) {
      split_words(line.substr(0, line.find(';')), words, true);
      visit(words);
    }
  }
}

} // namespace

bool is_epanet(std::string_view text) {
  const std::size_t bracket = text.find('[');
  if (bracket == std::string_view::npos) return false;
  std::string_view line = first_line(text, ";");
  if (!line.starts_with('[') && bracket > 0 && text[bracket - 1] == '\n') line = text.substr(bracket, 40);
  return line.starts_with('[') && water_section(line) != WaterSection::unknown;
}

void read_epanet(Reading& reading) {
  using Words = std::vector<std::string_view>;
  Builder builder(reading);
  each_water_row(reading, WaterSection::nodes, [&](const Words& words) { builder.declare(words[0]); });
  std::unordered_set<std::string_view> links;
  each_water_row(reading, WaterSection::links, [&](const Words& words) {
    if (words.size() < 3) throw InputError("a link needs its id and two nodes");
    if (!links.insert(words[0]).second)
      throw InputError(fmt::format("a second link has the id {}", shown(words[0])));
    const Node from = builder.declared(words[1]);
    builder.add_edge(from, builder.declared(words[2]));
  });
  builder.finish();
}

} // namespace relpoly::reading
