// DOT, by the grammar in Graphviz's "The DOT Language". An edge statement joins every node of one operand to
// every node of the next. Subgraphs recurse, to the limit of nesting.
#include "io/read/builder.hpp"
#include "io/read/dot_tokens.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>

namespace relpoly::reading {
namespace {

class DotReader {
public:
  explicit DotReader(Reading& reading) : reading_(reading), tokens_(reading.text) { advance(); }

  void read() {
    while (token_.kind != DotToken::Kind::end) {
      read_graph();
      accept(";");
    }
  }

private:
  using Attributes = std::map<std::string, std::string>;
  using Nodes = std::vector<Node>;

  /// A graph or a subgraph. One with a name can be opened again.
  struct Scope {
    const Scope* parent = nullptr;
    Attributes edge_defaults;
    Attributes node_defaults;
    Nodes members;
    std::map<std::string, std::size_t> children;
  };

  /// An end of an edge. A named subgraph stands for the nodes that it has when the whole statement is read.
  struct Operand {
    Nodes nodes;
    const Scope* named = nullptr;
  };

  void advance() {
    try {
      token_ = tokens_.next();
    } catch (const InputError&) {
      reading_.seek(tokens_.offset());
      throw;
    }
    reading_.seek(tokens_.offset());
  }

  bool accept(std::string_view word) {
    if (!token_.is(word)) return false;
    advance();
    return true;
  }

  [[noreturn]] void expected(std::string_view what) const {
    if (token_.kind == DotToken::Kind::end)
      throw InputError(fmt::format("the file is cut off: expected {}", what));
    throw InputError(fmt::format("expected {}, and found {}", what, shown(token_.text)));
  }

  bool at_name() const { return token_.kind == DotToken::Kind::name; }

  std::string name() {
    if (!at_name()) expected("a name");
    std::string text = std::move(token_.text);
    advance();
    return text;
  }

  void read_graph() {
    builder_.emplace(reading_);
    strict_ = accept("strict");
    directed_ = accept("digraph");
    if (!directed_ && !accept("graph")) expected("'graph' or 'digraph'");
    builder_->set_directed(directed_);
    if (at_name()) name();
    known_edges_.clear();
    scopes_.assign(1, {});
    repeats_ = redirected_ = 0;
    read_body(scopes_[0], 1);
    if (repeats_ > 0)
      reading_.remark(fmt::format(
          "{} is one edge, so {} of the pairs add none",
          strict_ ? "in a strict graph a repeated pair" : "a pair with a repeated key", repeats_));
    if (redirected_ > 0 && !reading_.how.directed)
      reading_.remark(fmt::format(
          "'dir' on {} edges only says how they are drawn, and the graph stays {}; see {} and {}",
          redirected_, directed_ ? "directed" : "undirected", setting("directed"), setting("undirected")));
    builder_->finish();
  }

  void read_body(Scope& scope, std::size_t depth) {
    require_depth(depth);
    if (!accept("{")) expected("'{'");
    while (!accept("}"))
      if (!accept(";")) read_statement(scope, depth);
  }

  Attributes read_attributes() {
    Attributes attributes;
    while (accept("["))
      while (!accept("]")) {
        std::string key = name();
        attributes[std::move(key)] = accept("=") ? name() : "true";
        if (!accept(",")) accept(";");
      }
    return attributes;
  }

  void read_statement(Scope& scope, std::size_t depth) {
    if (const bool edge = token_.is("edge"), node = token_.is("node"); edge || node || token_.is("graph")) {
      advance();
      if (!token_.is("[")) expected("'['");
      for (auto& [key, value] : read_attributes()) {
        const bool wanted = builder_->probabilities().wants(key);
        if (edge && (wanted || key == "dir" || key == "oneway")) scope.edge_defaults[key] = value;
        if (node && (wanted || builder_->node_values().wants(key) ||
                     (names_probability(key) && scope.node_defaults.size() < 10)))
          scope.node_defaults[key] = value;
      }
      return;
    }
    const std::size_t start = reading_.line;
    std::optional<std::string> first;
    if (at_name()) first = name();
    if (first && accept("=")) {
      name();
      return;
    }
    const bool of_nodes = first.has_value();
    std::vector<Operand> operands{read_operand(scope, depth, std::move(first))};
    while (token_.is("--") || token_.is("->")) {
      if (!accept(directed_ ? "->" : "--")) expected(directed_ ? "'->' in a digraph" : "'--' in a graph");
      operands.push_back(read_operand(scope, depth, std::nullopt));
    }
    const Attributes attributes = read_attributes();
    const std::size_t next = std::exchange(reading_.line, start);
    if (operands.size() > 1) join(operands, attributes, scope);
    if (operands.size() == 1 && of_nodes) describe(operands[0].nodes, attributes);
    reading_.line = next;
  }

  /// A subgraph, or nodes between commas, of which the first may have been read.
  Operand read_operand(Scope& scope, std::size_t depth, std::optional<std::string> first) {
    Operand operand;
    Nodes& nodes = operand.nodes;
    if (!first && (token_.is("subgraph") || token_.is("{"))) {
      operand = read_subgraph(scope, depth);
    } else {
      if (!first && !at_name()) expected("a node, a subgraph or '}'");
      do {
        nodes.push_back(node_in(scope, first && nodes.empty() ? *first : name()));
        while (accept(":")) name(); // a port
      } while (accept(","));
    }
    if (scope.parent != nullptr) scope.members.insert(scope.members.end(), nodes.begin(), nodes.end());
    return operand;
  }

  Node node_in(const Scope& scope, const std::string& id) {
    const std::size_t count = builder_->nodes().size();
    const Node node = builder_->node(id);
    if (node < count) return node;
    Attributes defaults;
    for (const Scope* outer = &scope; outer != nullptr; outer = outer->parent)
      defaults.insert(outer->node_defaults.begin(), outer->node_defaults.end());
    for (const auto& [key, value] : defaults) builder_->set_node_attribute(node, key, value);
    return node;
  }

  static Nodes each_once(Nodes nodes) {
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
  }

  /// With only the nodes that are named this time, since it may be opened often.
  Operand read_subgraph(Scope& parent, std::size_t depth) {
    Scope unnamed{&parent};
    Scope* scope = &unnamed;
    if (accept("subgraph") && at_name()) {
      const auto [place, added] = parent.children.try_emplace(name(), scopes_.size());
      if (added) scopes_.push_back({&parent});
      scope = &scopes_[place->second];
    }
    const auto old = static_cast<std::ptrdiff_t>(scope->members.size());
    read_body(*scope, depth + 1);
    return {each_once({scope->members.begin() + old, scope->members.end()}),
            scope == &unnamed ? nullptr : scope};
  }

  void describe(const Nodes& nodes, const Attributes& attributes) {
    for (const auto& [key, value] : attributes)
      for (const Node node : nodes) builder_->set_node_attribute(node, key, value);
    for (const char* key : {"name", "label"})
      if (const auto text = attributes.find(key); text != attributes.end() && text->second != "\\N")
        for (const Node node : nodes) builder_->set_label(node, without_entities(text->second));
  }

  void join(std::vector<Operand>& operands, const Attributes& own, const Scope& scope) {
    for (auto& [nodes, named] : operands)
      if (named != nullptr) nodes = each_once(named->members);
    Attributes all = own;
    for (const Scope* outer = &scope; outer != nullptr; outer = outer->parent)
      all.insert(outer->edge_defaults.begin(), outer->edge_defaults.end());
    for (std::size_t i = 1; i < operands.size(); ++i) {
      if (const std::size_t pairs = operands[i - 1].nodes.size() * operands[i].nodes.size(); pairs > 1)
        require_size(0, static_cast<double>(builder_->edge_count() + pairs), reading_.options);
      for (const Node from : operands[i - 1].nodes)
        for (const Node to : operands[i].nodes) add_edge(from, to, own, all);
    }
  }

  /// An edge that is named again takes only the attributes of its statement, and no defaults.
  void add_edge(Node from, Node to, const Attributes& own, const Attributes& all) {
    auto edge = static_cast<Component>(builder_->edge_count());
    if (const auto key = own.find("key"); strict_ || key != own.end()) {
      const Edge pair = directed_ || from < to ? Edge{from, to} : Edge{to, from};
      edge = known_edges_.try_emplace({pair, strict_ ? "" : key->second}, edge).first->second;
    }
    const bool added = edge == builder_->edge_count();
    if (added) builder_->add_edge(from, to);
    repeats_ += added ? 0 : 1;
    reading_.tick();
    const auto dir = all.find("dir");
    if (added && dir != all.end() && !dir->second.empty() &&
        (directed_ ? dir->second != "forward" : dir->second == "forward" || dir->second == "back"))
      ++redirected_;
    if (builder_->wants_attributes())
      for (const auto& [key, value] : added ? all : own) builder_->set_attribute(edge, key, value);
  }

  Reading& reading_;
  DotTokens tokens_;
  DotToken token_;
  std::optional<Builder> builder_;
  bool strict_ = false;
  bool directed_ = false;
  std::deque<Scope> scopes_;
  std::map<std::pair<Edge, std::string>, Component> known_edges_;
  std::size_t repeats_ = 0;
  std::size_t redirected_ = 0;
};

} // namespace

bool is_dot(std::string_view text) {
  try {
    DotTokens tokens(text);
    DotToken token = tokens.next();
    if (token.is("strict")) token = tokens.next();
    if (!token.is("graph") && !token.is("digraph")) return false;
    token = tokens.next();
    return token.is("{") || (token.kind == DotToken::Kind::name && tokens.next().is("{"));
  } catch (const InputError&) {
    return false;
  }
}

void read_dot(Reading& reading) { DotReader(reading).read(); }

} // namespace relpoly::reading
