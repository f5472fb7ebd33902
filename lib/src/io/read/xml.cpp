// GraphML and SNDlib's XML.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"
#include "io/read/xml_tree.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace relpoly::reading {
namespace {

class GraphmlReader {
public:
  GraphmlReader(Reading& reading, Element root) : reading_(reading) {
    for (const Element key : root.children()) {
      if (local_name(key) != "key") continue;
      const char* id = key.attribute("id").value();
      const std::string_view name = key.attribute("attr.name").as_string(id);
      const std::string_view domain = key.attribute("for").as_string("all");
      const Element value = child_named(key, "default");
      if (domain == "node" || domain == "all") {
        node_keys_[id] = name;
        if (!value.empty()) node_defaults_[name] = text_of(value);
      }
      if (domain == "edge" || domain == "all") {
        edge_keys_[id] = name;
        if (!value.empty()) edge_defaults_[name] = text_of(value);
      }
    }
  }

  void read(Element graph) {
    go_to(reading_, graph);
    Builder builder(reading_);
    builder.set_directed(directs(graph, false));
    std::vector<std::pair<Element, bool>> edges;
    gather(graph, false, 1, builder, edges);
    for (const auto& [edge, directed] : edges) add_edge(edge, directed, builder);
    builder.finish();
  }

private:
  using Names = std::map<std::string_view, std::string_view>;

  static std::string_view key_name(const Names& keys, Element data) {
    const std::string_view id = data.attribute("key").value();
    const auto key = keys.find(id);
    return key == keys.end() ? id : key->second;
  }

  static bool directs(Element graph, bool inherited) {
    const std::string_view value = trimmed(graph.attribute("edgedefault").value());
    if (value.empty()) return inherited;
    if (!same_word(value, "directed") && !same_word(value, "undirected"))
      throw InputError(fmt::format("edgedefault is {}, not 'directed' or 'undirected'", shown(value)));
    return same_word(value, "directed");
  }

  /// Declares the nodes of a graph and of those inside it, and lists their edges.
  void gather(Element graph, bool directed, std::size_t depth, Builder& builder,
              std::vector<std::pair<Element, bool>>& edges) {
    require_depth(depth);
    directed = directs(graph, directed);
    for (const Element element : graph.children()) {
      const std::string_view kind = local_name(element);
      if (kind.empty()) continue;
      go_to(reading_, element);
      if (kind == "hyperedge") throw InputError("a hyperedge is not an edge between two nodes");
      if (kind == "locator") throw InputError("the graph lies in another file, which is not opened");
      if (kind == "node") add_node(element, builder);
      if (kind == "edge") edges.emplace_back(element, directed);
      if (kind != "node" && kind != "edge") continue;
      if (const Element inner = child_named(element, "graph")) {
        if (kind == "node" && !is_group(element))
          reading_.remark_at(reading_.line,
                             "a node holds a graph; it stays a node beside those of the graph");
        gather(inner, directed, depth + 1, builder, edges);
      }
    }
  }

  static bool is_group(Element node) { return !node.attribute("yfiles.foldertype").empty(); }

  /// Defaults come first, so that the element's own values replace them.
  template <class Offer>
  static void offer_attributes(Element element, const Names& keys, const Names& defaults,
                               const Offer& offer) {
    for (const auto& [name, value] : defaults) offer(name, value);
    for (const pugi::xml_attribute attribute : element.attributes())
      offer(attribute.name(), attribute.value());
    for (const Element data : element.children())
      if (local_name(data) == "data") offer(key_name(keys, data), text_of(data));
  }

  void add_node(Element element, Builder& builder) const {
    const Node node = builder.declare(required_attribute(element, "id"), label_of(element));
    if (is_group(element)) builder.mark_group(node);
    offer_attributes(element, node_keys_, node_defaults_, [&](std::string_view name, std::string_view value) {
      builder.set_node_attribute(node, name, value);
    });
  }

  /// An attribute "label", else "name", else the label that yEd draws.
  std::string_view label_of(Element node) const {
    std::string_view label;
    for (const Element data : node.children()) {
      if (local_name(data) != "data") continue;
      const std::string_view name = key_name(node_keys_, data);
      if (same_word(name, "label") && !text_of(data).empty()) return text_of(data);
      if (same_word(name, "name")) label = text_of(data);
      if (label.empty()) label = text_of(child_named(data.first_child(), "NodeLabel"));
    }
    return label;
  }

  void add_edge(Element element, bool directed, Builder& builder) {
    go_to(reading_, element);
    if (const pugi::xml_attribute own = element.attribute("directed")) {
      const std::string value = lowercase(trimmed(own.value()));
      directed = value == "true" || value == "1";
      if (!directed && value != "false" && value != "0")
        throw InputError(fmt::format("directed is {}, not 'true' or 'false'", shown(value)));
    }
    const Node from = builder.declared(required_attribute(element, "source"));
    const Component edge =
        builder.add_edge(from, builder.declared(required_attribute(element, "target")), directed);
    if (!builder.wants_attributes()) return;
    offer_attributes(element, edge_keys_, edge_defaults_, [&](std::string_view name, std::string_view value) {
      if (builder.probabilities().wants(name) || !is_listed(" id source target ", name))
        builder.set_attribute(edge, name, value);
    });
  }

  Reading& reading_;
  Names node_keys_;
  Names edge_keys_;
  Names node_defaults_;
  Names edge_defaults_;
};

void read_graphml(Reading& reading, Element root) {
  reading.format = "graphml";
  GraphmlReader reader(reading, root);
  for (const Element graph : root.children())
    if (local_name(graph) == "graph") reader.read(graph);
}

void read_sndlib_xml(Reading& reading, Element structure) {
  reading.format = "sndlib";
  Builder builder(reading);
  for (const Element node : child_named(structure, "nodes").children()) {
    if (local_name(node) != "node") continue;
    go_to(reading, node);
    const Node added = builder.declare(required_attribute(node, "id"));
    for (const Element field : node.children())
      builder.set_node_attribute(added, local_name(field), text_of(field));
  }
  for (const Element link : child_named(structure, "links").children()) {
    if (local_name(link) != "link") continue;
    go_to(reading, link);
    const Node from = builder.declared(text_of(child_named(link, "source")));
    const Component edge = builder.add_edge(from, builder.declared(text_of(child_named(link, "target"))));
    for (const Element field : link.children())
      builder.probabilities().set(edge, local_name(field), text_of(field));
  }
  builder.finish();
}

} // namespace

bool is_xml(std::string_view text) {
  text = trimmed(text);
  return text.size() > 1 && text[0] == '<' && (is_letter(text[1]) || text[1] == '?' || text[1] == '!');
}

void read_xml(Reading& reading) {
  pugi::xml_document document;
  parse_xml(reading, document);
  for (const Element root : document.children()) {
    go_to(reading, root);
    if (root.type() != pugi::node_element) continue;
    if (local_name(root) == "graphml")
      read_graphml(reading, root);
    else if (local_name(root) == "gexf")
      read_gexf(reading, root);
    else if (const Element structure = child_named(root, "networkStructure"))
      read_sndlib_xml(reading, structure);
    else
      throw InputError(fmt::format("XML with the root {} is not GraphML, GEXF or a network of SNDlib",
                                   shown(root.name())));
  }
}

} // namespace relpoly::reading
