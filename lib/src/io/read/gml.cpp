// GML (Himsolt, "GML: A portable Graph File Format"): keys, each followed by a number, a "string" or a
// [ list ]. Files in use also have bare words as values, ids that are strings, and UTF-8.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"
#include "io/read/tree.hpp"

#include <fmt/format.h>

namespace relpoly::reading {
namespace {

/// A bracket, a word, or a string with its quotes, of which the last may be missing. Empty at the end.
std::string_view take_gml_token(std::string_view& text) {
  for (text = trimmed(text); text.starts_with('#'); text = trimmed(text)) take_line(text);
  std::size_t size = 1;
  if (text.starts_with('"')) {
    // GML has no escapes, but some writers put \" inside a string. A final backslash precedes a line's end.
    const auto escaped = [&](std::size_t at) {
      const std::string_view line = text.substr(at + 1, 1000);
      const std::size_t next = line.find_first_of("\"\n");
      return text[at - 1] == '\\' && next != std::string_view::npos && line[next] == '"';
    };
    while (size < text.size() && (text[size] != '"' || escaped(size))) ++size;
    ++size;
  } else if (!text.starts_with('[') && !text.starts_with(']')) {
    while (size < text.size() && !is_blank(text[size]) && text[size] != '[' && text[size] != ']' &&
           text[size] != '"')
      ++size;
  }
  const std::string_view token = text.substr(0, size);
  text.remove_prefix(token.size());
  return token;
}

bool is_gml_key(std::string_view token) {
  return is_letter(token[0]) || token[0] == '_' || static_cast<unsigned char>(token[0]) >= 0x80;
}

void parse_gml(Reading& reading, Tree& tree) {
  std::string_view rest = reading.text;
  for (std::string_view key; !(key = take_gml_token(rest)).empty();) {
    reading.seek(static_cast<std::size_t>(key.data() - reading.text.data()));
    if (key == "]" && tree.depth() > 0) {
      tree.close();
      continue;
    }
    if (!is_gml_key(key)) throw InputError(fmt::format("expected a key of GML, and found {}", shown(key)));
    const std::string_view value = take_gml_token(rest);
    if (value.empty() || value == "]") throw InputError(fmt::format("the key {} has no value", shown(key)));
    if (value == "[")
      tree.add(Tree::Kind::record, key, "");
    else if (value[0] != '"')
      tree.add(Tree::Kind::scalar, key, value);
    else if (value.size() > 1 && value.back() == '"')
      tree.add(Tree::Kind::scalar, key, without_entities(value.substr(1, value.size() - 2)));
    else
      throw InputError("a quote is not closed");
  }
  if (tree.depth() > 0) throw InputError("the file is cut off: a '[' is not closed");
}

std::string_view gml_field(Tree::Item item, std::string_view key) {
  const auto field = item.find(key);
  if (!field || field->has_items()) throw InputError(fmt::format("the {} has no {}", item.key(), key));
  return field->text();
}

/// Whether the item is a node or an edge, as `kind` says. One inside another means a lost bracket or value.
bool is_gml_item(Reading& reading, Tree::Item item, std::string_view kind) {
  if (!same_word(item.key(), kind) || !item.has_items()) return false;
  for (const Tree::Item child : item)
    if (child.has_items() && (child.key() == "node" || child.key() == "edge" || child.key() == "graph"))
      reading.fail_at(child.line(),
                      fmt::format("the list {} lies inside the list {}", shown(child.key()), shown(kind)));
  reading.line = item.line();
  reading.tick();
  return true;
}

void read_gml_graph(Reading& reading, Tree::Item graph) {
  reading.line = graph.line();
  Builder builder(reading);
  if (const auto flag = graph.find("directed")) builder.set_directed(is_true(reading, *flag));
  for (const Tree::Item item : graph) {
    if (!is_gml_item(reading, item, "node")) continue;
    // A node that no edge names needs no id.
    const std::string_view label = label_in(item);
    const Node node =
        builder.declare(item.find("id") || label.empty() ? gml_field(item, "id") : label, label);
    for (const Tree::Item field : item) {
      if (field.key() == "isGroup" && field.text() == "1") builder.mark_group(node); // of yEd
      builder.set_node_attribute(node, field.key(), field.text());
    }
  }
  for (const Tree::Item item : graph) {
    if (!is_gml_item(reading, item, "edge")) continue;
    const Node from = builder.declared(gml_field(item, "source"));
    const Component edge = builder.add_edge(from, builder.declared(gml_field(item, "target")));
    for (const Tree::Item field : item) builder.set_attribute(edge, field.key(), field.text());
  }
  builder.finish();
}

} // namespace

bool is_gml(std::string_view text) {
  std::string_view last;
  for (int count = 0; count < 100; ++count) {
    const std::string_view token = take_gml_token(text);
    // Mathematica's Graph[{…}] has no key after its bracket.
    if (token == "[" && same_word(last, "graph")) return !trimmed(text).starts_with('{');
    last = token;
  }
  return false;
}

void read_gml(Reading& reading) {
  Tree tree(reading);
  parse_gml(reading, tree);
  for (const Tree::Item item : tree.finish()) {
    if (!item.has_items()) continue;
    if (same_word(item.key(), "graph")) read_gml_graph(reading, item);
    if (same_word(item.key(), "node") || same_word(item.key(), "edge"))
      reading.fail_at(item.line(), fmt::format("the {} lies outside the graph", item.key()));
  }
}

} // namespace relpoly::reading
