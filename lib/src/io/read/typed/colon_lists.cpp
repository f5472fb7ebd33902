// Lists of neighbours as people and the House of Graphs write them: "a: b c", "a: [b, c]" or "a -> b, c".
#include "io/read/builder.hpp"
#include "io/read/strings.hpp"
#include "io/read/typed/arrows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace relpoly::reading {
namespace {

struct NeighbourLine {
  std::string_view node;
  std::string_view neighbours;
  bool by_arrow = false;
  std::size_t line = 0;
};

bool holds_joint(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at)
    if (joint_at(text.substr(at))) return true;
  return false;
}

std::optional<NeighbourLine> neighbour_line(std::string_view line) {
  const bool by_arrow = line.find(':') == std::string_view::npos;
  const std::size_t mark = by_arrow ? line.find("->") : line.find(':');
  if (mark == std::string_view::npos || mark == 0) return std::nullopt;
  NeighbourLine found{trimmed(line.substr(0, mark)), trimmed(line.substr(mark + (by_arrow ? 2 : 1))),
                      by_arrow};
  std::string_view& rest = found.neighbours;
  while (rest.ends_with(',') || rest.ends_with(';')) rest = trimmed(rest.substr(0, rest.size() - 1));
  if ((rest.starts_with('[') && rest.ends_with(']')) || (rest.starts_with('{') && rest.ends_with('}')))
    rest = trimmed(rest.substr(1, rest.size() - 2));
  if (found.node.find_first_of(",;\t[{") != std::string_view::npos || holds_joint(rest) ||
      rest.find_first_of(":=[]{}") != std::string_view::npos)
    return std::nullopt;
  return found;
}

/// One line may hold several lists, between semicolons.
std::string_view take_list(std::string_view& text, bool one_line) {
  if (!one_line) return without_comment(take_line(text));
  const std::string_view list = text.substr(0, text.find(';'));
  text.remove_prefix(std::min(text.size(), list.size() + 1));
  return trimmed(list);
}

bool is_one_line(std::string_view text) { return trimmed(text).find('\n') == std::string_view::npos; }

std::string_view bare(std::string_view name) {
  const bool quoted = name.size() > 2 && (name[0] == '"' || name[0] == '\'') && name.back() == name[0];
  return quoted ? name.substr(1, name.size() - 2) : name;
}

/// At commas, or in a text that has none, at spaces.
std::vector<std::string_view> neighbours_in(std::string_view list, bool commas) {
  std::vector<std::string_view> names;
  if (!commas) split_words(list, names, std::ranges::count(list, '"') % 2 == 0 && list.ends_with('"'));
  for (std::size_t size = 0; commas && !list.empty(); list.remove_prefix(std::min(size + 1, list.size()))) {
    size = std::min(list.find_first_of(",;"), list.size());
    if (const std::string_view name = trimmed(list.substr(0, size)); !name.empty()) names.push_back(name);
  }
  std::ranges::transform(names, names.begin(), bare);
  return names;
}

bool uses_commas(const std::vector<NeighbourLine>& lists) {
  return std::ranges::any_of(lists, [](const NeighbourLine& list) {
    return list.neighbours.find_first_of(",;") != std::string_view::npos;
  });
}

void add_lists(Reading& reading, const std::vector<NeighbourLine>& lists) {
  reading.line = lists[0].line;
  Builder builder(reading);
  for (const NeighbourLine& list : lists) {
    reading.line = list.line;
    builder.declare(bare(list.node));
  }
  const bool commas = uses_commas(lists);
  for (const NeighbourLine& list : lists) {
    reading.line = list.line;
    const Node from = builder.node(bare(list.node));
    if (list.neighbours == "-") continue;
    for (const std::string_view name :
         neighbours_in(list.neighbours, commas || builder.find(list.neighbours))) {
      const std::string_view start = name.substr(0, name.find_first_of(" (/"));
      const bool share = is_numeric(name) && name.starts_with("0.");
      if (!builder.find(name) && (share || name[0] == '(' || builder.find(start)))
        throw InputError(
            fmt::format("{} is not the name of a node; lists of neighbours have no weights", shown(name)));
      builder.add_edge(from, builder.node(name));
    }
  }
  reading.format = "adjlist";
  builder.set_adjacency(Adjacency::lists);
  builder.finish();
}

} // namespace

// "e1: a b" and "1: a b" label edges, so some node must be a neighbour too.
bool is_colon_lists(std::string_view text) {
  constexpr std::size_t sample = 20'000;
  const bool cut = text.size() > sample;
  text = text.substr(0, cut ? text.rfind('\n', sample) : sample).substr(0, sample);
  const bool one_line = is_one_line(text);
  std::vector<NeighbourLine> lists;
  std::set<std::string_view> nodes;
  while (!text.empty())
    if (const std::string_view line = take_list(text, one_line); !line.empty()) {
      const auto list = neighbour_line(line);
      if (!list) return false;
      if (!nodes.insert(bare(list->node)).second && list->by_arrow) return false;
      lists.push_back(*list);
    }
  const bool commas = uses_commas(lists);
  std::set<std::size_t> sizes;
  bool overlaps = false;
  for (const NeighbourLine& list : lists) {
    const auto names = neighbours_in(list.neighbours, commas);
    if (list.by_arrow &&
        (!commas || std::ranges::any_of(names, [](auto name) { return name.starts_with("0."); })))
      return false;
    sizes.insert(names.size());
    overlaps = overlaps || std::ranges::any_of(names, [&](auto name) { return nodes.contains(name); });
  }
  return overlaps || (sizes.size() > 1 && std::ranges::none_of(lists, [](const NeighbourLine& list) {
                        return list.neighbours.find('-') != std::string_view::npos;
                      }));
}

// The House of Graphs puts a blank line between graphs, which each begin with the same node.
void read_colon_lists(Reading& reading) {
  const bool one_line = is_one_line(reading.text);
  std::vector<NeighbourLine> lists;
  bool after_blank = false;
  std::size_t line = 1;
  for (std::string_view rest = reading.text; !rest.empty(); line += one_line ? 0 : 1) {
    const std::string_view text = take_list(rest, one_line);
    reading.line = line;
    reading.tick();
    if (line % 4096 == 0) reading.require_room(static_cast<double>(lists.capacity() * sizeof(NeighbourLine)));
    const bool follows_blank = std::exchange(after_blank, text.empty());
    if (text.empty()) continue;
    auto list = neighbour_line(text);
    if (!list) throw InputError(fmt::format("expected a node and its neighbours, and found {}", shown(text)));
    list->line = line;
    if (follows_blank && !lists.empty() && list->node == lists[0].node)
      add_lists(reading, std::exchange(lists, {}));
    lists.push_back(*list);
  }
  if (!lists.empty()) add_lists(reading, lists);
}

} // namespace relpoly::reading
