#include <relpoly/draw.hpp>
#include <relpoly/error.hpp>

#include "io/write/escape.hpp"
#include "io/write/formula.hpp"
#include "io/write/plot.hpp"
#include "model/structure.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {

// Nodes go by number, so that no name has to be an identifier.
std::string to_dot(const Network& network) {
  std::string dot = network.directed ? "digraph {\n" : "graph {\n";
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    const NodeName& name = network.nodes[node];
    dot += fmt::format("  {} [label={}];\n", node + 1, dot_string(name.label.empty() ? name.id : name.label));
  }
  for (const Edge& edge : network.edges)
    dot += fmt::format("  {} {} {};\n", edge.from + 1, network.directed ? "->" : "--", edge.to + 1);
  return dot + "}\n";
}

std::string to_dot(const Lattice& family, const Structure& structure) {
  const std::vector<std::string> components = component_names(structure);
  std::vector<std::string> nodes;
  if (const auto* connection = std::get_if<Connection>(&structure))
    for (const NodeName& node : connection->network.nodes) nodes.push_back(node.id);
  const auto is_past = [](const auto& names) {
    return [&](std::size_t member) { return member >= names.size(); };
  };
  for (const Lattice::Element& element : family.elements)
    if (std::ranges::any_of(element.components, is_past(components)) ||
        std::ranges::any_of(element.nodes, is_past(nodes)))
      throw InputError("the lattice is not one of this structure");

  std::string dot =
      "digraph lattice {\n  rankdir=BT;\n  node [shape=box, style=rounded];\n  edge [dir=none];\n";
  for (std::size_t i = 0; i < family.elements.size(); ++i) {
    const Lattice::Element& element = family.elements[i];
    std::string label = dot_string(braced(element.components, components));
    if (!element.nodes.empty()) // the two strings become one, of two lines
      label.insert(0, dot_string("M = " + braced(element.nodes, nodes)) + R"( + "\n" + )");
    dot += fmt::format("  {} [label={}];\n", i, label);
  }
  for (std::size_t i = 0; i < family.elements.size(); ++i)
    for (const std::size_t lower : family.elements[i].covers) dot += fmt::format("  {} -> {};\n", lower, i);
  return dot + "}\n";
}

std::string to_svg(const std::vector<std::pair<std::string, Polynomial>>& curves, bool log_log) {
  constexpr std::size_t most_curves = 8; // that a reader can tell apart
  if (curves.empty() || curves.size() > most_curves) throw InputError("a plot has 1 to 8 curves");
  CurvePlot plot{"", "q", "Rel"};
  for (const auto& [name, polynomial] : curves) plot.curves.push_back({name, {polynomial}});
  return to_svg(Plot(log_log ? failure_plot(std::move(plot)) : std::move(plot)));
}

std::string to_svg(std::span<const Root> roots) {
  RootPlot plot{"", "q", {}};
  for (const Root& root : roots)
    plot.roots.emplace_back(root.real.middle().get_d(), root.imaginary.middle().get_d());
  return to_svg(Plot(std::move(plot)));
}

} // namespace relpoly
