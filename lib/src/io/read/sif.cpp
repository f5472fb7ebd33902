// Cytoscape's simple interaction format: lines "NODE RELATION NODE…", or a node alone. If the file has a tab,
// only tabs separate. A repeated entry is ignored, so parallel edges differ in their relation.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace relpoly::reading {

void read_sif(Reading& reading) {
  Builder builder(reading);
  const bool tabs = reading.text.find('\t') != std::string_view::npos;
  std::set<std::pair<Edge, std::string_view>> known;
  std::size_t repeats = 0;
  std::vector<std::string_view> words;
  std::string_view rest = reading.text;
  for (std::string_view line; !(line = reading.next_line(rest, "")).empty();) {
    if (line.starts_with("# ") || line == "#") continue;
    split_words(line, words);
    if (tabs && words.size() > 2 && line.find('\t') == std::string_view::npos &&
        std::ranges::any_of(words, [&](std::string_view word) { return builder.find(word).has_value(); }))
      throw InputError("other lines have tabs, so this would be the name of one node; put tabs in it too");
    if (tabs) words.clear();
    for (std::size_t size = 0; tabs && !line.empty(); line = trimmed(line.substr(size))) {
      size = std::min(line.find('\t'), line.size());
      words.push_back(trimmed(line.substr(0, size)));
    }
    if (words.size() == 2) throw InputError("expected a node, a relation, and one or more nodes");
    const Node from = builder.node(words[0]);
    for (std::size_t i = 2; i < words.size(); ++i) {
      const Node to = builder.node(words[i]);
      if (known.insert({{from, to}, words[1]}).second)
        builder.set_attribute(builder.add_edge(from, to), "interaction", words[1]);
      else
        ++repeats;
    }
  }
  if (repeats > 0) reading.remark(fmt::format("repeated entries add no edge in this format: {}", repeats));
  builder.finish();
}

} // namespace relpoly::reading
