// KONECT's lists of edges (Kunegis, "Handbook of Network Analysis"): a comment "% sym|asym|bip WEIGHTS",
// perhaps another "% EDGES NODES NODES", and rows "FROM TO [WEIGHT [TIME]]". Each side of a bipartite network
// counts from 1.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

/// The words of the comment with which the text begins.
std::vector<std::string_view> comment_words(std::string_view text) {
  std::vector<std::string_view> words;
  if (const std::string_view line = first_line(text, ""); line.starts_with('%'))
    split_words(line.substr(1, 200), words);
  return words;
}

} // namespace

bool is_konect(std::string_view text) {
  const auto words = comment_words(text);
  return !words.empty() && words.size() <= 2 && is_listed(" sym asym bip ", words[0]);
}

void read_konect(Reading& reading) {
  const auto kind = comment_words(reading.text);
  const bool bipartite = kind[0] == "bip";
  Builder builder(reading);
  builder.set_directed(kind[0] == "asym");
  std::string_view rest = reading.text;
  reading.next_line(rest, "");
  const std::size_t header = reading.line + 1;
  std::vector<std::uint64_t> counts;
  for (const std::string_view word : comment_words(rest)) counts.push_back(whole_number(word).value_or(0));
  const bool counted = counts.size() == 3 && std::ranges::count(counts, 0) == 0;
  const auto node = [&](std::string_view number, bool second) {
    if (counted && whole_number(number) > counts[second ? 2 : 1])
      throw InputError(fmt::format("{} is past the count of nodes on line {}", shown(number), header));
    return bipartite ? builder.node((second ? "R" : "L") + std::string(number)) : builder.node(number);
  };

  std::vector<std::string_view> words;
  bool multiple = false;
  for (std::string_view line; !(line = reading.next_line(rest, "%#")).empty();) {
    split_words(line, words);
    if (words.size() < 2 || words.size() > 4 || !std::ranges::all_of(words, is_numeric))
      throw InputError("expected two numbers of nodes, and perhaps a weight and a time");
    const Node from = node(words[0], false);
    const Component edge = builder.add_edge(from, node(words[1], true));
    if (words.size() == 2) continue;
    if (kind.back() == "dynamic" && words[2][0] == '-')
      throw InputError("this row removes an edge; list the edges of one moment");
    multiple = multiple || (kind.back() == "positive" && words[2] != "1");
    for (const char* name : {"weight", "3"}) builder.set_attribute(edge, name, words[2]);
    if (words.size() == 4) builder.set_attribute(edge, "4", words[3]);
  }
  if (multiple) reading.remark("each row is one edge, whatever the count in its third column");
  if (bipartite) reading.remark("the nodes of the two sides are named L1, L2, … and R1, R2, …");
  if (counted && counts[0] != builder.edge_count() && !multiple)
    reading.fail_at(header, fmt::format("the header promises {} edges, and the file has {}", counts[0],
                                        builder.edge_count()));
  if (counted && !builder.find("0")) {
    require_size(static_cast<double>(counts[1]) + static_cast<double>(bipartite ? counts[2] : 0), 0,
                 reading.options);
    for (const bool second : {false, true})
      for (std::uint64_t i = 1; i <= counts[second ? 2 : 1]; ++i) node(std::to_string(i), second);
  }
  builder.finish();
}

} // namespace relpoly::reading
