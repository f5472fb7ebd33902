// GEXF 1.1 to 1.3, as Gephi and NetworkX write it. An edge is undirected unless it or its graph says
// otherwise. Nodes may hold others, by nesting or by `pid`, and are then groups.
#include "io/read/builder.hpp"
#include "io/read/strings.hpp"
#include "io/read/xml_tree.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <map>

namespace relpoly::reading {
namespace {

/// The attributes that a graph declares for its nodes, or for its edges.
class GexfAttributes {
public:
  GexfAttributes(Element graph, std::string_view owner) {
    for (const Element list : children_named(graph, "attributes")) {
      if (list.attribute("class").value() != owner) continue;
      for (const Element attribute : children_named(list, "attribute")) {
        const char* id = attribute.attribute("id").value();
        const std::string_view title = titles_[id] = attribute.attribute("title").as_string(id);
        if (const Element value = child_named(attribute, "default")) defaults_[title] = text_of(value);
      }
    }
  }

  /// Throws where a wanted attribute changes with time.
  std::map<std::string_view, std::string_view> of(Element element, const Probabilities& probabilities) const {
    std::map<std::string_view, std::string_view> values;
    for (const Element given : children_named(child_named(element, "attvalues"), "attvalue")) {
      const std::string_view id = given.attribute("for").as_string(given.attribute("id").value());
      const std::string_view name = titles_.contains(id) ? titles_.at(id) : id;
      const std::string_view value = given.attribute("value").value();
      if (values.try_emplace(name, value).first->second != value && probabilities.wants(name))
        throw InputError(
            fmt::format("{} has several values here; export one moment of the graph", shown(name)));
    }
    for (const char* name : {"weight", "label"})
      if (const pugi::xml_attribute own = element.attribute(name)) values.try_emplace(name, own.value());
    values.insert(defaults_.begin(), defaults_.end());
    return values;
  }

private:
  std::map<std::string_view, std::string_view> titles_;
  std::map<std::string_view, std::string_view> defaults_;
};

class GexfReader {
public:
  GexfReader(Reading& reading, Element graph)
      : reading_(reading), builder_(reading), of_nodes_(graph, "node"), of_edges_(graph, "edge") {}

  void read(Element graph) {
    const std::string_view type = graph.attribute("defaultedgetype").value();
    const bool directed = type != "mixed" && directs(type, false);
    builder_.set_directed(directed);
    gather(graph, 1);
    for (const std::string_view parent : parents_)
      if (const auto group = builder_.find(parent)) builder_.mark_group(*group);
    for (const Element edge : edges_) add_edge(edge, directed);
    if (timed_) reading_.remark("times are ignored: every node and edge that ever exists is taken");
    builder_.finish();
  }

private:
  static bool directs(std::string_view type, bool otherwise) {
    if (type.empty()) return otherwise;
    if (!is_listed(" directed undirected mutual ", lowercase(type)))
      throw InputError(fmt::format("the type {} is not 'directed', 'undirected' or 'mutual'", shown(type)));
    return same_word(type, "directed");
  }

  void visit(Element element) {
    go_to(reading_, element);
    timed_ = timed_ || !child_named(element, "spells").empty();
    for (const char* name : {"start", "end", "timestamp", "timestamps", "intervals"})
      timed_ = timed_ || !element.attribute(name).empty();
  }

  /// Declares the nodes inside a graph or a node, and lists the edges.
  void gather(Element parent, std::size_t depth) {
    require_depth(depth);
    for (const Element list : children_named(parent, "nodes"))
      for (const Element element : children_named(list, "node")) {
        visit(element);
        const Node node =
            builder_.declare(required_attribute(element, "id"), element.attribute("label").value());
        for (const auto& [name, value] :
             of_nodes_.of(element, builder_.node_values().wanted() ? builder_.node_values()
                                                                   : builder_.probabilities()))
          builder_.set_node_attribute(node, name, value);
        if (depth > 1) parents_.emplace_back(parent.attribute("id").value());
        if (const pugi::xml_attribute id = element.attribute("pid")) parents_.emplace_back(id.value());
        gather(element, depth + 1);
      }
    for (const Element list : children_named(parent, "edges"))
      for (const Element edge : children_named(list, "edge")) edges_.push_back(edge);
  }

  void add_edge(Element element, bool directed) {
    visit(element);
    const Node from = builder_.declared(required_attribute(element, "source"));
    const Node to = builder_.declared(required_attribute(element, "target"));
    const Component edge = builder_.add_edge(from, to, directs(element.attribute("type").value(), directed));
    if (builder_.wants_attributes())
      for (const auto& [name, value] : of_edges_.of(element, builder_.probabilities()))
        builder_.set_attribute(edge, name, value);
  }

  Reading& reading_;
  Builder builder_;
  GexfAttributes of_nodes_;
  GexfAttributes of_edges_;
  std::vector<std::string_view> parents_;
  std::vector<Element> edges_;
  bool timed_ = false;
};

} // namespace

void read_gexf(Reading& reading, Element root) {
  reading.format = "gexf";
  for (const Element graph : children_named(root, "graph")) {
    go_to(reading, graph);
    GexfReader(reading, graph).read(graph);
  }
}

} // namespace relpoly::reading
