// DIMACS and PACE: comments "c …", one line "p PROBLEM NODES EDGES", then the edges as "e U V" (colouring),
// "a U V …" (arcs, for paths and flows) or "U V" (PACE). Nodes count from 1. A problem of maximum
// flow names its source and its sink by "n U s" and "n V t".
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

constexpr std::string_view dimacs_comments = "c#%";

bool is_problem_line(const std::vector<std::string_view>& words) {
  return words.size() >= 4 && words[0] == "p" && is_letter(words[1][0]) && whole_number(words[2]) &&
         whole_number(words[3]);
}

/// The PROBLEM of the first line that is not a comment; empty where there is none.
std::string_view stated_problem(std::string_view text) {
  std::vector<std::string_view> words;
  split_words(first_line(text, dimacs_comments).substr(0, 200), words);
  return is_problem_line(words) ? words[1] : "";
}

bool is_colouring(std::string_view problem) { return problem.starts_with("edge") || problem == "col"; }

std::size_t distinct_pairs(std::vector<Edge> pairs) {
  std::ranges::sort(pairs);
  return static_cast<std::size_t>(std::unique(pairs.begin(), pairs.end()) - pairs.begin());
}

} // namespace

bool is_dimacs(std::string_view text) {
  const std::string_view problem = stated_problem(text);
  return is_colouring(problem) || problem == "sp" || problem == "max" || problem == "min";
}

bool is_pace(std::string_view text) { return !stated_problem(text).empty(); }

void read_dimacs(Reading& reading) {
  Builder builder(reading);
  std::string_view rest = reading.text;
  std::vector<std::string_view> words;
  split_words(reading.next_line(rest, dimacs_comments), words);
  if (!is_problem_line(words))
    throw InputError("expected a line such as 'p edge NODES EDGES'; name another format with " +
                     setting("from"));
  if (words[1] == "cnf" || words[1] == "hs" || words[1] == "htd")
    throw InputError(fmt::format("the problem {} is not about a graph", shown(words[1])));
  const bool colouring = is_colouring(words[1]);
  const std::size_t header = reading.line;
  // PACE's one-sided crossing minimisation counts the two sides apart, and may list an order of the nodes.
  const bool two_sided = words[1] == "ocr" && words.size() > 4 && whole_number(words[4]);
  const std::uint64_t nodes = *whole_number(words[2]) + (two_sided ? *whole_number(words[3]) : 0);
  const std::uint64_t promised = *whole_number(words[two_sided ? 4 : 3]);
  std::uint64_t ordered = two_sided && words.size() > 5 ? nodes : 0;
  require_size(static_cast<double>(nodes), static_cast<double>(promised), reading.options);
  builder.number_nodes(nodes);
  if (colouring) builder.merge_repeats();

  std::vector<Edge> pairs;
  std::vector<Node> sources;
  std::vector<Node> sinks;
  for (std::string_view line; !(line = reading.next_line(rest, dimacs_comments)).empty();) {
    split_words(line, words);
    if (words[0] == "n" && words.size() == 3) {
      const Node node = builder.numbered(words[1]);
      if (words[2] == "s" || words[2] == "t") (words[2] == "s" ? sources : sinks).push_back(node);
      builder.set_node_attribute(node, "weight", words[2]);
    }
    if (words[0] == "n" || words[0] == "v" || words[0] == "d" || words[0] == "x") continue; // about nodes
    if (words.size() == 1 && ordered > 0) {
      --ordered;
      continue;
    }
    const std::size_t first = words[0] == "e" || words[0] == "a" ? 1 : 0;
    if (words.size() < first + 2 || !is_digit(words[first][0]))
      throw InputError(fmt::format("expected an edge, and found {}", shown(line)));
    const Node from = builder.numbered(words[first]);
    const Node to = builder.numbered(words[first + 1]);
    const Component edge = builder.add_edge(from, to, words[0] == "a");
    if (words.size() == first + 3) builder.probabilities().set(edge, "weight", words.back());
    if (colouring) pairs.push_back({std::min(from, to), std::max(from, to)});
  }

  // Published colouring files count their lines, their distinct pairs, or each pair both ways.
  const std::size_t found = builder.edge_count();
  const std::string mismatch =
      fmt::format("the header promises {} edges, and the file has {}", promised, found);
  if (found != promised) {
    const std::size_t distinct = distinct_pairs(std::move(pairs));
    if (colouring && distinct == found && 2 * found == promised)
      reading.remark_at(header, mismatch + "; either it counts each twice, or the file is cut off");
    else if (!colouring || distinct != promised)
      reading.fail_at(header, mismatch);
  }
  if (sources.size() == 1 && !sinks.empty()) {
    sinks.insert(sinks.begin(), sources[0]);
    builder.set_terminals(sinks);
  } else if (sources.size() > 1 || !sinks.empty()) {
    reading.remark("its lines 'n' do not name one source, so its terminals are not used");
  }
  builder.finish();
}

} // namespace relpoly::reading
