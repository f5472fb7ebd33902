// Commas, semicolons and line ends cut the text into items. An item is names with joints between them, and
// perhaps a value. A hyphen is a joint only in a text that has no other kind.
#include "io/read/typed/arrows.hpp"

#include "io/read/builder.hpp"
#include "io/read/strings.hpp"
#include "io/read/table/layout.hpp"
#include "io/read/table/spelling.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

namespace relpoly::reading {
namespace {

constexpr std::size_t no_place = std::string_view::npos;

/// A number, or a letter and perhaps digits: such names have no spaces or hyphens.
bool is_short(std::string_view name) {
  return !name.empty() &&
         (whole_number(name) || (is_letter(name[0]) && (name.size() == 1 || whole_number(name.substr(1)))));
}

/// Also a hyphen between spaces; with `hyphens`, any that is not the sign of a number.
std::optional<Joint> joint_in(std::string_view item, std::size_t at, bool hyphens) {
  if (const auto joint = joint_at(item.substr(at))) return joint;
  if (item[at] != '-' || at == 0 || at + 1 == item.size()) return std::nullopt;
  const bool spaced = is_blank(item[at - 1]) && is_blank(item[at + 1]);
  const bool exponent = at > 1 && (item[at - 1] == 'e' || item[at - 1] == 'E') && is_digit(item[at - 2]) &&
                        is_digit(item[at + 1]);
  return spaced || (hyphens && !exponent && !is_blank(item[at - 1])) ? std::optional(Joint{1, Sense::both})
                                                                     : std::nullopt;
}

bool has_joint(std::string_view text, bool hyphens) {
  for (std::size_t at = 0; at < text.size(); ++at)
    if (joint_in(text, at, hyphens)) return true;
  return false;
}

bool uses_hyphens(std::string_view text) {
  while (!text.empty())
    if (has_joint(without_comment(take_line(text)), false)) return false;
  return true;
}

std::string_view unquoted(std::string_view name) {
  const bool quoted = name.size() > 2 && (name[0] == '"' || name[0] == '\'') && name.back() == name[0];
  return quoted ? name.substr(1, name.size() - 2) : name;
}

/// The end of the quotes or brackets that open at `at`; else `at`.
std::size_t group_end(std::string_view text, std::size_t at) {
  if (text[at] != '"' && text[at] != '(') return at;
  const std::size_t size = text.substr(at + 1, 200).find(text[at] == '"' ? '"' : ')');
  return size == no_place ? at : at + 1 + size;
}

class ArrowParser {
public:
  explicit ArrowParser(bool hyphens) : hyphens_(hyphens) {}

  std::vector<TypedEdge> edges;
  bool has_chains = false;

  /// The first part of the line that is no edge, if any.
  std::optional<std::string_view> add_line(std::string_view line, std::size_t number) {
    line_ = number;
    // A label such as "Edges:" or "e1 =".
    if (const std::size_t mark = line.find_first_of(":=");
        mark != no_place && !has_joint(line.substr(0, mark + 2), hyphens_) &&
        (mark + 1 == line.size() || is_blank(line[mark + 1])) && line[0] != '"')
      line = trimmed(line.substr(mark + 1));
    if (line.ends_with('.')) line.remove_suffix(1);
    const std::size_t first = edges.size();
    while (!line.empty()) {
      std::size_t size = 0;
      while (size < line.size() && line[size] != ',' && line[size] != ';') size = group_end(line, size) + 1;
      std::string_view item = trimmed(line.substr(0, size));
      line.remove_prefix(std::min(size + 1, line.size()));
      if (item.starts_with("and ") && edges.size() > first) item.remove_prefix(4);
      const bool is_value = edges.size() > first && edges.back().value.empty() && is_numeric(item) &&
                            !has_joint(item, true) && (hyphens_ || !whole_number(item));
      if (is_value && (!whole_number(item) || (line.empty() && edges.size() == first + 1)))
        edges.back().value = item;
      else if (!item.empty() && !add_item(item))
        return item;
    }
    return std::nullopt;
  }

private:
  bool add_item(std::string_view item) {
    std::vector<std::string_view> gaps;
    std::vector<Sense> senses;
    std::size_t start = 0;
    for (std::size_t at = 0; at < item.size();) {
      const auto joint = joint_in(item, at, hyphens_);
      if (joint) {
        gaps.push_back(item.substr(start, at - start));
        senses.push_back(joint->sense);
        start = at + joint->size;
      }
      at = joint ? start : group_end(item, at) + 1;
    }
    if (senses.empty()) return false;
    gaps.push_back(item.substr(start));
    std::string_view from = trimmed(gaps[0]);
    for (std::size_t i = 1; i < gaps.size(); ++i) {
      std::string_view to = trimmed(gaps[i]);
      std::string_view next = to;
      std::string_view value;
      if (i + 1 == gaps.size()) {
        value = take_value(to);
      } else if (const std::size_t space = to.find_first_of(" \t");
                 space != no_place && to[0] != '"' && to[0] != '(') {
        // Only spaces part two edges in "1-2 2-3", but "a -> New York -> b" is a chain.
        const std::string_view second = trimmed(to.substr(space));
        if (!is_blank(gaps[i][0]) || (is_short(to.substr(0, space)) && is_short(second))) {
          if (second.find_first_of(" \t") != no_place) return false;
          to = to.substr(0, space), next = second;
        }
      }
      const bool chained = i + 1 < gaps.size() && next.data() == to.data();
      if (!is_name(from) || !is_name(to) || (chained && hyphens_ && !(is_short(from) && is_short(to))))
        return false;
      has_chains = has_chains || chained;
      TypedEdge edge{unquoted(from), unquoted(to), senses[i - 1] != Sense::both, value, line_};
      if (senses[i - 1] == Sense::backward) std::swap(edge.from, edge.to);
      edges.push_back(edge);
      from = next;
    }
    return true;
  }

  static bool is_name(std::string_view name) {
    if (name.empty() || name[0] == '"') return name.size() > 2 && name.find('"', 1) == name.size() - 1;
    return name.find_first_of("[]{}=|<>\t") == no_place && name.find(": ") == no_place &&
           name.find("...") == no_place && std::ranges::count(name, '(') == std::ranges::count(name, ')');
  }

  /// Cuts off a last number, as in "b 0.9", "b: 0.9" or "b (0.9)".
  static std::string_view take_value(std::string_view& name) {
    const std::size_t cut = name.find_last_of(" \t:=([");
    if (cut == no_place || cut == 0 || name.ends_with('"')) return "";
    std::string_view value = name.substr(cut + 1);
    if (value.ends_with(')') || value.ends_with(']')) value.remove_suffix(1);
    std::string_view rest = trimmed(name.substr(0, cut));
    if (rest.ends_with(':') || rest.ends_with('=')) rest = trimmed(rest.substr(0, rest.size() - 1));
    if (!is_numeric(value) || std::ranges::count(rest, '(') != std::ranges::count(rest, ')')) return "";
    if (whole_number(value) && name[cut] == ':') return ""; // a port, as in sw:1
    name = rest;
    return value;
  }

  bool hyphens_;
  std::size_t line_ = 0;
};

/// Whether some name stands on both sides of joints.
bool has_through_name(const std::vector<TypedEdge>& edges) {
  std::set<std::string_view> left;
  for (const TypedEdge& edge : edges) left.insert(edge.from);
  return std::ranges::any_of(edges, [&](const TypedEdge& edge) { return left.contains(edge.to); });
}

/// Whether hyphens join names, as in "a-b", rather than lie inside them, as in "core-1". With `in_rows`, the
/// lines would also be the rows of a table of such names.
bool hyphens_join(const std::vector<TypedEdge>& edges, bool in_rows) {
  std::size_t numbers = 0;
  std::size_t shorts = 0;
  for (const TypedEdge& edge : edges)
    for (const std::string_view name : {edge.from, edge.to}) {
      numbers += whole_number(name) ? 1 : 0;
      shorts += is_short(name) ? 1 : 0;
    }
  return has_through_name(edges) ||
         ((numbers == 0 || numbers == 2 * edges.size()) && (!in_rows || shorts == 2 * edges.size()));
}

/// "New York-Boston" is an edge, and "hall sw-a" two cells. Only edges make the names recur as in a network.
bool spaces_part_cells(const std::vector<TypedEdge>& edges) {
  std::set<std::string_view> names;
  bool in_doubt = false;
  for (const TypedEdge& edge : edges) {
    names.insert({edge.from, edge.to});
    const char after = *(edge.from.data() < edge.to.data() ? edge.from.data() + edge.from.size()
                                                           : edge.to.data() + edge.to.size());
    in_doubt = in_doubt || (after != ' ' && after != '"' && after != '\'' && edge.from[0] != '(' &&
                            (edge.from.find(' ') != no_place || edge.to.find(' ') != no_place));
  }
  return in_doubt && edges.size() > 1 && (names.size() > edges.size() + 1 || !has_through_name(edges));
}

/// The number of "Node 2" is no value, unless every edge has one and no other name ends so.
void return_numbers_to_names(std::vector<TypedEdge>& edges) {
  const auto is_numbered = [](std::string_view name) {
    return name.find(' ') != no_place && whole_number(name.substr(name.rfind(' ') + 1));
  };
  if (std::ranges::none_of(edges, [&](const TypedEdge& edge) {
        return edge.value.empty() || is_numbered(edge.from) || is_numbered(edge.to);
      }))
    return;
  for (TypedEdge& edge : edges)
    for (std::string_view* name : {&edge.from, &edge.to})
      if (whole_number(edge.value) && !is_short(*name) &&
          edge.value.data() == name->data() + name->size() + 1 && edge.value.data()[-1] == ' ')
        *name = {name->data(), name->size() + 1 + std::exchange(edge.value, "").size()};
}

/// A name with a space whose first word is a node too is rather that node and something else.
void require_whole_names(Reading& reading, const std::vector<TypedEdge>& edges, const Builder& builder) {
  for (const TypedEdge& edge : edges) {
    for (const std::string_view name : {edge.from, edge.to})
      if (const std::size_t space = name.find(' '); space != no_place && builder.find(name.substr(0, space)))
        reading.fail_at(edge.line,
                        fmt::format("{} may be one name, or the node {} and more; write the edges as a table",
                                    shown(name), shown(name.substr(0, space))));
  }
}

/// Textbooks draw a node and its neighbours as a linked list, which looks like a chain.
void require_no_linked_lists(Reading& reading, const std::vector<TypedEdge>& edges) {
  std::vector<std::pair<std::string_view, std::string_view>> entries;
  std::vector<std::pair<std::string_view, std::string_view>> images;
  std::string_view first;
  bool has_chains = false;
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const bool chained = e > 0 && edges[e].from.data() == edges[e - 1].to.data();
    has_chains = has_chains || chained;
    if (!chained) first = edges[e].from;
    entries.emplace_back(first, edges[e].to);
    images.emplace_back(edges[e].to, first);
  }
  if (!has_chains) return;
  std::ranges::sort(entries);
  std::ranges::sort(images);
  if (entries == images)
    reading.fail_at(edges[0].line,
                    "each chain may be a node and its neighbours; write those as 'a: b c', and "
                    "edges one by one");
}

} // namespace

std::optional<Joint> joint_at(std::string_view text) {
  if (text.empty() || is_letter(text[0]) || is_digit(text[0]) || is_blank(text[0])) return std::nullopt;
  using enum Sense;
  static constexpr auto joints = std::to_array<std::pair<std::string_view, Sense>>(
      {{"<-->", both},
       {"<->", both},
       {"<=>", both},
       {"-->", forward},
       {"->", forward},
       {"=>", forward},
       {"<--", backward},
       {"<-", backward},
       {"---", both},
       {"--", both},
       {"–", both},
       {"—", both},
       {"−", both},
       {"↔", both},
       {"→", forward},
       {"←", backward},
       {"\\[UndirectedEdge]", both},
       {"\\[DirectedEdge]", forward},
       {"\uf3d4", both},
       {"\uf3d5", forward}}); // the last two are Mathematica's own characters
  for (const auto& [joint, sense] : joints)
    if (text.starts_with(joint)) return Joint{joint.size(), sense};
  return std::nullopt;
}

std::string_view without_comment(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with('#') || line.starts_with('%') || line.starts_with("//") || line.starts_with("```")) {
    const bool name =
        line.size() > 1 && is_tag(line.substr(0, line.find_first_of(" \t-:"))) && line[0] == '%';
    if (!name) return "";
  }
  for (std::size_t at = 1; at < line.size(); ++at) {
    if (!is_blank(line[at - 1]) || (line[at] != '#' && !line.substr(at).starts_with("// "))) continue;
    const std::size_t tag = std::min(line.find_first_not_of("#/ ", at), line.size());
    const std::size_t end = std::min(line.find_first_of(" \t,;:-", tag), line.size());
    const std::string_view after = trimmed(line.substr(end));
    const bool ends_name = after.empty() || !is_letter(after[0]);
    if (!is_tag(line.substr(at, end - at)) || !ends_name) return trimmed(line.substr(0, at));
  }
  return line;
}

std::vector<TypedEdge> typed_edges(Reading& reading, std::string_view text, std::size_t line) {
  const bool hyphens = uses_hyphens(text);
  ArrowParser parser(hyphens);
  for (reading.line = line; !text.empty(); ++reading.line) {
    reading.tick();
    if (reading.line % 4096 == 0)
      reading.require_room(static_cast<double>(parser.edges.capacity() * sizeof(TypedEdge)));
    if (const auto odd = parser.add_line(without_comment(take_line(text)), reading.line))
      throw InputError(fmt::format("expected an edge such as a-b or a -> b, and found {}", shown(*odd)));
  }
  return_numbers_to_names(parser.edges);
  if (hyphens && !parser.edges.empty() && !hyphens_join(parser.edges, false))
    reading.fail_at(parser.edges[0].line,
                    "the hyphens may be parts of names; write each edge with spaces, as a - b");
  return std::move(parser.edges);
}

bool is_arrows(std::string_view text) {
  text = text.substr(0, 20'000);
  const bool hyphens = uses_hyphens(text);
  ArrowParser parser(hyphens);
  std::size_t lines = 0;
  std::size_t odd_lines = 0;
  bool in_columns = true;           // whether each line is "a -> b", with its arrow as a cell
  std::set<std::size_t> widths;     // in words
  std::set<std::size_t> counts;     // of the edges on a line
  std::set<std::string_view> cells; // the text of each edge, which may be a name
  std::vector<std::string_view> words;
  while (!text.empty() && odd_lines < 5) {
    const std::string_view line = without_comment(take_line(text));
    if (line.empty()) continue;
    const std::size_t before = parser.edges.size();
    if (parser.add_line(line, 0)) {
      // Several edges before a fault still show what is meant.
      if (parser.edges.size() < before + 3) {
        ++odd_lines;
        continue;
      }
    }
    ++lines;
    const auto added = std::span(parser.edges).subspan(before);
    counts.insert(added.size());
    for (const TypedEdge& edge : added)
      if (edge.from.data() < edge.to.data()) cells.emplace(edge.from.data(), edge.to.data() + edge.to.size());
    split_words(line, words);
    widths.insert(words.size());
    in_columns = in_columns && added.size() == 1 && words.size() > 2 && is_arrow(words[1]) &&
                 line.find_first_of(":(") == no_place;
  }
  if (lines == 0 || parser.edges.empty() || 4 * odd_lines > parser.edges.size() ||
      (in_columns && widths.size() == 1))
    return false;
  return_numbers_to_names(parser.edges);
  const bool in_rows = counts.size() == 1 && (*counts.begin() == 2 || (*counts.begin() > 2 && lines > 1));
  const bool cells_recur =
      in_rows ? cells.size() < parser.edges.size() : 4 * cells.size() <= 3 * parser.edges.size();
  const bool may_be_names = lines > 1 && *counts.rbegin() > 1 && (hyphens || !parser.has_chains) &&
                            std::ranges::none_of(parser.edges, &TypedEdge::directed);
  if ((may_be_names && cells_recur) || spaces_part_cells(parser.edges)) return false;
  return !hyphens || hyphens_join(parser.edges, in_rows || odd_lines > 0);
}

void read_arrows(Reading& reading) {
  const std::vector<TypedEdge> edges = typed_edges(reading, reading.text, 1);
  require_no_linked_lists(reading, edges);
  reading.line = 0;
  Builder builder(reading);
  for (const TypedEdge& typed : edges) {
    reading.line = typed.line;
    const Node from = builder.node(typed.from);
    const Component edge = builder.add_edge(from, builder.node(typed.to), typed.directed);
    if (typed.value.empty()) continue;
    // A table with a column of arrows has the value in its fourth.
    builder.set_attribute(edge, builder.probabilities().wants("4") ? "4" : "weight", typed.value);
  }
  require_whole_names(reading, edges, builder);
  if (edges.size() > 2 && builder.nodes().size() == 2 * edges.size() && edges[0].from.find(':') != no_place)
    reading.fail_at(edges[0].line, "no two edges meet, so the names may be ports; name only their nodes");
  warn_of_alike_names(reading, builder);
  builder.finish();
}

} // namespace relpoly::reading
