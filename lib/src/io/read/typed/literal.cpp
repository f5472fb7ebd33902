// What the terms of Python, Sage, Mathematica, Maple and MATLAB mean. Each network is rewritten as the record
// that JSON would have for it, and read as that. A function or an option that is not known here is an error.
#include "io/read/formats.hpp"
#include "io/read/json/values.hpp"
#include "io/read/strings.hpp"
#include "io/read/typed/arrows.hpp"
#include "io/read/typed/terms.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

using TermKind = Term::Kind;

/// In lower case, without its module or bracket: "digraph" of "nx.DiGraph(".
std::string callee(const Term& term) {
  if (term.kind != TermKind::call) return "";
  const std::string name = lowercase(term.text.substr(0, term.text.size() - 1));
  return name.substr(name.rfind('.') + 1);
}

bool is_graph_call(const Term& term) {
  return is_listed(" graph digraph multigraph multidigraph adjacencygraph incidencegraph ", callee(term));
}

/// Without a function that only changes the type, such as array(…).
const Term& content_of(const Term& term) {
  const bool wraps =
      is_listed(" array matrix list set frozenset tuple dict edgeview outedgeview edgedataview "
                "outedgedataview multiedgeview adjacencyview int64 int32 float64 str_ ",
                callee(term)) &&
      !term.items.empty() && std::all_of(term.items.begin() + 1, term.items.end(), [](const Term& option) {
        return option.kind == TermKind::setting && option.items[0].text == "dtype";
      });
  return wraps ? content_of(term.items[0])
               : term; // NOLINT(bugprone-return-const-ref-from-parameter): no temporary comes
}

bool is_flat(const Term& term) {
  return term.kind == TermKind::list && std::ranges::all_of(term.items, [](const Term& item) {
           return content_of(item).kind == TermKind::word || item.kind == TermKind::string;
         });
}

/// As e1 = {a, b}.
bool is_named_edge(std::string_view label, const Term& value) {
  return is_digit(label.back()) && value.text != "[" && is_flat(value) && value.items.size() == 2;
}

struct Description {
  const Term* nodes = nullptr;
  const Term* edges = nullptr;
  const Term* weights = nullptr;
  std::string_view key = "edges"; ///< What JSON calls the edges in this shape.
  std::optional<bool> directed;
  bool ignores_arrows = false;
  bool maple = false; ///< Where {u, v} is an edge and [u, v] an arc.
  bool merges = false;
};

class LiteralReader {
public:
  explicit LiteralReader(Reading& reading) : reading_(reading) {}

  void read(const std::vector<Term>& terms) {
    Term loose{TermKind::list, "[", terms.empty() ? 0 : terms[0].line};
    std::vector<Description> graphs;
    const Term* nodes = nullptr;
    for (const Term& statement : terms) {
      const Term* value = &statement;
      std::string label;
      for (; value->kind == TermKind::setting; value = &value->items[1])
        label = lowercase(value->items[0].text.substr(0, value->items[0].text.find('(')));
      value = &content_of(*value);
      if (is_graph_call(*value))
        graphs.push_back(describe_call(*value));
      else if (label.empty() || is_named_edge(label, *value))
        loose.items.push_back(*value);
      else if (is_listed(" v nodes vertices ", label) && nodes == nullptr)
        nodes = value;
      else if (!is_flat(*value) || value->items.size() != 2 || !same_word(value->items[0].text, "v"))
        graphs.push_back(describe(*value)); // but "G = (V, E)" says nothing
    }
    if (!loose.items.empty() && !graphs.empty()) refuse(loose.items[0], "stands outside the network");
    if (!loose.items.empty()) {
      const Term& first = loose.items[0];
      const bool whole =
          loose.items.size() == 1 && first.kind == TermKind::list &&
          (!is_flat(first) || first.items.empty() || first.items[0].text.find('-', 1) != std::string::npos);
      graphs.push_back(describe(whole ? first : loose));
    }
    if (nodes != nullptr && (graphs.size() != 1 || graphs[0].nodes != nullptr))
      refuse(*nodes, "needs one list of edges");
    if (nodes != nullptr) graphs[0].nodes = nodes;
    for (const Description& graph : graphs) read_described(graph);
  }

private:
  [[noreturn]] void refuse(const Term& term, std::string_view cause) const {
    const bool unnamed = term.text.empty() && !term.items.empty();
    reading_.fail_at(term.line, fmt::format("{} {}", shown(unnamed ? term.items[0].text : term.text), cause));
  }

  /// Edges alone, or as in ({1, 2, 3}, {{1, 2}, {2, 3}}) after the nodes.
  Description describe(const Term& value) const {
    if (value.kind != TermKind::list) refuse(value, "is not a list of edges");
    const auto& items = value.items;
    if (items.size() == 2 && is_flat(items[0]) && items[1].kind == TermKind::list && !is_flat(items[1]))
      return {.nodes = items.data(), .edges = &items[1]};
    return {.edges = &value};
  }

  Description describe_call(const Term& call) const {
    const std::string name = callee(call);
    const bool mathematica = call.text.back() == '[';
    std::vector<const Term*> arguments;
    std::vector<const Term*> options;
    for (const Term& item : call.items) {
      const bool word = item.kind == TermKind::word && is_listed(" directed undirected weighted ", item.text);
      const bool option = word || item.kind == TermKind::setting || item.kind == TermKind::arc;
      (option ? options : arguments).push_back(option ? &item : &content_of(item));
    }
    if (arguments.empty() || arguments.size() > 2)
      refuse(call, "takes the edges, or the nodes and the edges");
    Description graph = describe(*arguments.back());
    if (arguments.size() == 2) graph.nodes = arguments[0];
    if (name == "adjacencygraph") graph.key = "matrix";
    if (name == "incidencegraph") graph.key = "incidence";
    graph.maple = !mathematica && graph.edges->text == "{";
    if (name.ends_with("graph") && !mathematica) graph.directed = name.ends_with("digraph");
    // The plain graphs of NetworkX, Sage and Maple are simple, and those of igraph are not.
    graph.merges = !mathematica && !name.starts_with("multi") && !call.text.starts_with("ig");
    for (const Term* option : options) apply(*option, graph);
    return graph;
  }

  void apply(const Term& option, Description& graph) const {
    const std::string key = lowercase(option.items.empty() ? option.text : option.items[0].text);
    const bool set = option.items.empty() || same_word(option.items[1].text, "true");
    if (key == "directed" || key == "undirected") {
      graph.directed = set == (key == "directed");
    } else if (key == "directededges") {
      graph.directed = set;
      graph.ignores_arrows = !set;
    } else if (key == "multiedges") {
      graph.merges = !set;
    } else if (key == "edgeweight" && is_flat(option.items.back()) &&
               option.items.back().items.size() == graph.edges->items.size()) {
      graph.weights = &option.items.back();
    } else if (key == "vertexweight") {
      reading_.remark_at(option.line, "the weight of each node is not used: only edges fail");
    } else if (!is_listed(
                   " name pos loops weighted immutable sparse vertexlabels vertexlabelstyle vertexsize "
                   "vertexstyle vertexcoordinates vertexshapefunction edgelabels edgelabelstyle edgestyle "
                   "edgeshapefunction graphlayout graphstyle graphhighlight imagesize plotlabel plottheme ",
                   key)) {
      refuse(option, "is not a known option, and may change the network; remove it");
    }
  }

  std::string name_of(const Term& given) const {
    const Term& term = content_of(given);
    if (term.kind == TermKind::word || term.kind == TermKind::string) return term.text;
    if (term.kind != TermKind::list) refuse(term, "is not the name of a node, and nothing is evaluated");
    std::string name;
    for (const Term& part : term.items) name += (name.empty() ? "" : ", ") + name_of(part);
    return "(" + name + ")";
  }

  void write(Tree& tree, std::string_view key, const Term& given) const {
    const Term& term = content_of(given);
    reading_.line = term.line;
    if (term.kind == TermKind::word || term.kind == TermKind::string) {
      const bool none = term.kind == TermKind::word && (term.text == "None" || term.text == "null");
      return tree.add(none ? Tree::Kind::null : Tree::Kind::scalar, key, none ? "" : term.text);
    }
    if (term.kind != TermKind::list) refuse(term, "is not understood here, and nothing is evaluated");
    const auto is_setting = [](const Term& item) { return item.kind == TermKind::setting; };
    const bool record = term.text == "{" && std::ranges::all_of(term.items, is_setting);
    tree.add(record ? Tree::Kind::record : Tree::Kind::list, key, "");
    for (const Term& item : term.items)
      write(tree, record ? name_of(item.items[0]) : "", record ? item.items[1] : item);
    tree.close();
  }

  static void write_link(Tree& tree, std::string_view from, std::string_view to, std::optional<bool> directed,
                         std::string_view weight) {
    tree.add(Tree::Kind::record, "", "");
    tree.add(Tree::Kind::scalar, "source", from);
    tree.add(Tree::Kind::scalar, "target", to);
    if (directed) tree.add(Tree::Kind::scalar, "directed", *directed ? "true" : "false");
    if (!weight.empty()) tree.add(Tree::Kind::scalar, "weight", weight);
    tree.close();
  }

  void write_edge(Tree& tree, const Term& given, const Description& graph, std::string_view weight) const {
    const Term* term = &content_of(given);
    // Maple's weighted edge is [{u, v}, weight].
    if (graph.maple && term->text == "[" && term->items.size() == 2 && is_flat(term->items[0]) &&
        is_numeric(term->items[1].text)) {
      weight = term->items[1].text;
      term = term->items.data();
    }
    const std::string name = callee(*term);
    std::optional<bool> directed;
    if (term->kind == TermKind::edge || name == "undirectededge") directed = false;
    if (term->kind == TermKind::arc || name == "directededge") directed = !graph.ignores_arrows;
    if (graph.maple && term->text == "[") directed = true;
    const bool pair = term->items.size() == 2 && term->items[0].kind != TermKind::setting &&
                      (directed || term->kind == TermKind::list);
    reading_.line = term->line;
    if (pair && (directed || !weight.empty()))
      return write_link(tree, name_of(term->items[0]), name_of(term->items[1]), directed, weight);
    write(tree, "", *term);
  }

  void write_edges(Tree& tree, const Description& graph) const {
    const Term& edges = *graph.edges;
    if (graph.key != "edges" || (!edges.items.empty() && edges.items[0].kind == TermKind::setting))
      return write(tree, graph.key, edges);
    reading_.line = edges.line;
    tree.add(Tree::Kind::list, graph.key, "");
    if (is_flat(edges)) { // as {a-b, b-c}
      std::string text;
      for (const Term& item : edges.items) text += item.text + ",";
      for (const TypedEdge& edge : typed_edges(reading_, text, edges.line)) {
        reading_.line = edges.line;
        write_link(tree, edge.from, edge.to, edge.directed ? std::optional(true) : std::nullopt, edge.value);
      }
    } else {
      require_no_sets(edges);
      for (std::size_t e = 0; e < edges.items.size(); ++e)
        write_edge(tree, edges.items[e], graph, graph.weights != nullptr ? graph.weights->items[e].text : "");
    }
    tree.close();
  }

  /// {1, 2, 3} is a set of three nodes, unless it is the row of a matrix.
  void require_no_sets(const Term& edges) const {
    for (const Term& item : edges.items)
      if (item.text == "{" && is_flat(item) && item.items.size() == 3 && edges.items.size() != 3 &&
          whole_number(item.items[2].text) > 1)
        reading_.fail_at(item.line, "a set of three is no edge; write a weighted edge as (u, v, weight)");
  }

  void write_nodes(Tree& tree, const Term& nodes) const {
    const auto count = nodes.kind == TermKind::word ? whole_number(nodes.text) : std::nullopt;
    if (!count && nodes.kind != TermKind::list)
      refuse(nodes, "is not a list of nodes, and nothing is evaluated");
    if (!count) return write(tree, "nodes", nodes);
    require_size(static_cast<double>(*count), 0, reading_.options);
    tree.add(Tree::Kind::list, "nodes", "");
    for (std::uint64_t node = 1; node <= *count; ++node)
      tree.add(Tree::Kind::scalar, "", std::to_string(node));
    tree.close();
  }

  void read_described(const Description& graph) const {
    Tree tree(reading_);
    reading_.line = graph.edges->line;
    const bool plain_record = graph.nodes == nullptr && !graph.directed && !graph.edges->items.empty() &&
                              graph.edges->items[0].kind == TermKind::setting;
    if (plain_record) {
      write(tree, "", *graph.edges);
    } else {
      tree.add(Tree::Kind::record, "", "");
      if (graph.directed) tree.add(Tree::Kind::scalar, "directed", *graph.directed ? "true" : "false");
      if (graph.nodes != nullptr) write_nodes(tree, *graph.nodes);
      write_edges(tree, graph);
      tree.close();
    }
    reading_.format = "typed";
    read_network(reading_, *tree.finish().begin(), graph.merges);
  }

  Reading& reading_;
};

} // namespace

void read_literal(Reading& reading) { LiteralReader(reading).read(parse_terms(reading)); }

} // namespace relpoly::reading
