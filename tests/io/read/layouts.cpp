// A random network is written in every layout that people use, and must read back as itself.
#include "sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

namespace relpoly::testing {
namespace {

using Texts = std::vector<std::string>;

/// Connected and simple, with a cycle. Its edges are in no order.
struct Drawn {
  Texts names;
  std::vector<Edge> edges;

  Drawn(Random& random, Texts pool) : names(std::move(pool)) {
    const auto size = static_cast<Node>(between(random, 6, 9));
    names.resize(size);
    std::set<Edge> pairs;
    for (Node node = 1; node < size; ++node) pairs.insert({static_cast<Node>(random() % node), node});
    for (const std::size_t count = size + between(random, 1, 5); pairs.size() < count;)
      if (const Edge edge{static_cast<Node>(random() % size), static_cast<Node>(random() % size)};
          edge.from < edge.to)
        pairs.insert(edge);
    edges.assign(pairs.begin(), pairs.end());
    for (std::size_t e = edges.size(); e > 1; --e) std::swap(edges[e - 1], edges[random() % e]);
  }

  bool joins(Node a, Node b) const {
    return std::ranges::count(edges, Edge{std::min(a, b), std::max(a, b)}) > 0;
  }

  /// Of each node, between separators.
  std::string each_node(const std::function<std::string(Node)>& text, const std::string& separator) const {
    std::string all;
    for (Node node = 0; node < names.size(); ++node) all += (node > 0 ? separator : "") + text(node);
    return all;
  }

  /// The pattern has the ends {0} and {1}, and a number {2} of its own for each edge.
  std::string each_edge(const std::string& pattern, const std::string& separator) const {
    std::string all;
    for (std::size_t e = 0; e < edges.size(); ++e)
      all += (e > 0 ? separator : "") +
             fmt::format(fmt::runtime(pattern), names[edges[e].from], names[edges[e].to], 101 + 7 * e);
    return all;
  }

  std::string neighbours(Node node, const std::string& pattern, const std::string& separator,
                         Node least = 0) const {
    std::string all;
    for (Node other = least; other < names.size(); ++other)
      if (joins(node, other))
        all += (all.empty() ? "" : separator) + fmt::format(fmt::runtime(pattern), names[other]);
    return all;
  }

  std::string matrix_row(Node node, const std::string& separator, const char* one = "1",
                         const char* zero = "0") const {
    return each_node([&](Node other) { return joins(node, other) ? one : zero; }, separator);
  }
};

std::multiset<std::set<std::string>> named_edges(const Texts& names, const std::vector<Edge>& edges) {
  std::multiset<std::set<std::string>> all;
  for (const auto [from, to] : edges) all.insert({names[from], names[to]});
  return all;
}

void check_reads_back(const Drawn& drawn, const std::string& text, const std::string& name = "file") {
  CAPTURE(text);
  std::vector<Input> inputs;
  CHECK_NOTHROW(inputs = read_bytes(text, name));
  if (inputs.empty()) return;
  CHECK(inputs.size() == 1);
  const Network& network = std::get<Connection>(inputs[0].structure).network;
  Texts ids;
  for (const NodeName& node : network.nodes) ids.push_back(node.id);
  CHECK((!network.directed && ids.size() == drawn.names.size() &&
         named_edges(ids, network.edges) == named_edges(drawn.names, drawn.edges)));
}

const Texts numbers{"1", "2", "3", "4", "5", "6", "7", "8", "9"};
const Texts from_zero{"0", "1", "2", "3", "4", "5", "6", "7", "8"};
const Texts letters{"a", "b", "c", "d", "e", "f", "g", "h", "i"};
const Texts towns{"Ely", "Bath", "Zürich", "Oslo", "Graz", "Lyon", "Pisa", "Köln", "Brno"};
const Texts hosts{"core-1", "core-2", "dist-1", "dist-2", "edge-1", "edge-2", "fw-1", "fw-2", "lb-1"};
const Texts phrases{"New York", "Rack # 1", "Rack # 2", "San Jose", "Reno",
                    "50% tap",  "a//b",     "Node 7",   "Node 8"};

struct EdgeLayout {
  std::string head;
  std::string edge;
  std::string separator;
  std::string tail;
};

void check_edge_layouts(std::initializer_list<Texts> pools, std::initializer_list<EdgeLayout> layouts) {
  Random random(13);
  for (const Texts& pool : pools)
    for (int trial = 0; trial < 25; ++trial) {
      const Drawn drawn(random, pool);
      for (const auto& [head, edge, separator, tail] : layouts)
        check_reads_back(drawn, drawn.each_edge(edge, separator).insert(0, head).append(tail));
    }
}

TEST_CASE("typed edges read back") {
  check_edge_layouts({numbers, from_zero, letters, towns}, {{"", "{0}-{1}", ", "},
                                                            {"", "{0}-{1}", " "},
                                                            {"", "{0}-{1}", "\n"},
                                                            {"", "{0}–{1}", ";"},
                                                            {"Edges: ", "{0}-{1}", ", ", "."},
                                                            {"", "{0}-{1} 0.{2}", "\n"},
                                                            {"", "{0}-{1}: {2}", "\n"},
                                                            {"E = {", "{0}-{1}", ", ", "}"},
                                                            {"", "{0} {1}", "; "}});
  check_edge_layouts({numbers, from_zero, letters, towns, hosts},
                     {{"[", "({0}, {1})", ", ", "]"},
                      {"", "({0},{1})", " "},
                      {"", "({0}, {1})", "\n"},
                      {"edges = [\n", " ('{0}', '{1}', 0.{2}),", "\n", "\n]"},
                      {"{", "{{{0},{1}}}", ",", "}"},
                      {"G := Graph({", "{{{0}, {1}}}", ", ", "});"},
                      {"sage: G = Graph([", "('{0}','{1}')", ",", "])"},
                      {"Graph[{", "{0} <-> {1}", ", ", "}, VertexLabels -> \"Name\"]"},
                      {"g = Graph[{", "UndirectedEdge[{0}, {1}]", ",\n", "}];"},
                      {"[", "{0} {1}", "; ", "]"},
                      {"array([", "['{0}', '{1}']", ",\n", "])"},
                      {"[", "('{0}', '{1}', {{'km': {2}}})", ", ", "]"}});
  check_edge_layouts({numbers, letters, towns, hosts, phrases},
                     {{"", "{0} -- {1}", "\n"}, {"", "{0} - {1}", ", "}, {"# ring\n", "{0} <-> {1}", ";\n"}});
}

TEST_CASE("tables read back") {
  check_edge_layouts(
      {numbers, letters, towns, hosts, phrases},
      {{"from,to\n", "{0},{1}", "\n"},
       {"Cables of the plant\n\nNo;km;From;To;Up (%)\n", "{2};{2},5;{0};{1};99,5", "\n", "\nTotal;812;;;"},
       {"Device A,Port A,Device B,Port B\n", "{0},ge{2},{1},ge{2}", "\n"},
       {"Host\tInterface\tPeer host\tPeer interface\n", "{0}\tx{2}\t{1}\ty{2}", "\n"},
       {"local_device,local_port,remote_device,remote_port\n", "{0},x{2},{1},y{2}\n{1},y{2},{0},x{2}", "\n"},
       {"from,to,oneway\n", "{0},{1},False\n{1},{0},False", "\n"},
       {"", "C{2},{0},{1},{2}.5", "\n"},
       {"", "{2}.5,{0},{1}", "\n"},
       {"", "{0},{2}.5,{1}", "\n"},
       {"[", "{{\"src\": \"{0}\", \"dst\": \"{1}\"}}", ",", "]"},
       {"{\"network\": {\"links\": [", "{{\"node1\": \"{0}\", \"node2\": \"{1}\"}}", ",", "]}}"},
       {"{", "\"L{2}\": {{\"from\": \"{0}\", \"to\": \"{1}\"}}", ",", "}"},
       {"[[\"from\", \"to\", \"km\"],", "[\"{0}\", \"{1}\", {2}]", ",", "]"},
       {"{\"elements\": [", "{{\"data\": {{\"source\": \"{0}\", \"target\": \"{1}\"}}}}", ",", "]}"}});
}

TEST_CASE("lists of neighbours read back") {
  Random random(14);
  for (const Texts& pool : {numbers, from_zero, letters, towns, hosts})
    for (int trial = 0; trial < 25; ++trial) {
      const Drawn drawn(random, pool);
      const auto lists = [&](const char* pattern, const char* neighbour, const char* gap,
                             const char* separator, bool once = false) {
        return drawn.each_node(
            [&](Node node) {
              return fmt::format(fmt::runtime(pattern), drawn.names[node],
                                 drawn.neighbours(node, neighbour, gap, once ? node : 0));
            },
            separator);
      };
      for (const std::string& text :
           {lists("{}: {}", "{}", " ", "\n"), lists("{} : {}", "{}", ", ", "\n"),
            lists("{}: [{}]", "{}", ", ", "\n"), lists("{} -> {}", "{}", ", ", "\n"),
            lists("{} {}", "{}", " ", "\n"), lists("{} {}", "{}", " ", "\n", true),
            "{" + lists("'{}': [{}]", "'{}'", ", ", ", ") + "}",
            "{" + lists("\"{}\": {{{}}}", "\"{}\": {{}}", ",", ",") + "}",
            "{" + lists("\"{}\": [{}]", "[\"{}\", 2.5]", ",", ",") + "}",
            "Graph({" + lists("'{}': [{}]", "'{}'", ", ", ", ", true) + "})"})
        check_reads_back(drawn, text);
      check_reads_back(drawn, drawn.each_edge("{0} pp {1}", "\n"), "file.sif");
      check_reads_back(drawn,
                       drawn.each_node([&](Node node) { return drawn.names[node] + " A node"; }, "\n") +
                           "\n#\n" + drawn.each_edge("{0} {1}", "\n"));
      check_reads_back(
          drawn, "<gexf><graph><nodes>" + lists("<node id='{0}'/>", "", "", "") + "</nodes><edges>" +
                     drawn.each_edge("<edge source='{0}' target='{1}'/>", "") + "</edges></graph></gexf>");
      if (pool == numbers)
        check_reads_back(drawn, fmt::format("{} {}\n", drawn.names.size(), drawn.edges.size()) +
                                    lists("{1}", "{}", " ", "\n"));
      if (pool == numbers || pool == from_zero)
        check_reads_back(drawn, "[" + lists("[{1}]", "{}", ",", ",") + "]");
    }
}

TEST_CASE("matrices read back") {
  Random random(15);
  for (const Texts& pool : {numbers, from_zero, letters, towns, phrases})
    for (int trial = 0; trial < 25; ++trial) {
      const Drawn drawn(random, pool);
      const auto rows = [&](const char* pattern, const char* gap, const char* separator,
                            const char* one = "1", const char* zero = "0") {
        return drawn.each_node(
            [&](Node node) {
              return fmt::format(fmt::runtime(pattern), drawn.matrix_row(node, gap, one, zero),
                                 drawn.names[node]);
            },
            separator);
      };
      const std::string header = drawn.each_node([&](Node node) { return drawn.names[node]; }, ",") + "\n";
      const auto incident = [&](Node node, const std::string& gap) {
        std::string row;
        for (const auto [from, to] : drawn.edges) row += gap + (from == node || to == node ? "1" : "0");
        return row;
      };
      for (const std::string& text :
           {"," + header + rows("{1},{0}", ",", "\n"), "Node," + header + rows("{1},{0}", ",", "\n", "x", ""),
            "A title\n," + header + rows("{1},{0}", ",", "\n", "0.9"), header + rows("{0}", ",", "\n"),
            rows("{1};{0}", ";", "\n"),
            drawn.each_edge(",e{2}", "") + "\n" +
                drawn.each_node([&](Node node) { return drawn.names[node] + incident(node, ","); }, "\n")})
        check_reads_back(drawn, text);
      if (pool != numbers) continue;
      for (const std::string& text :
           {rows("{0}", " ", "\n"), rows("{0},", ",", "\n"), rows("{0}", "\t", "\n", "1.0e+00", "0.0e+00"),
            fmt::format("{}\n", drawn.names.size()) + rows("{0}", " ", "\n"),
            "A = [" + rows("{0}", " ", "; ") + "];", "[" + rows("[{0}]", " ", "\n ", "1.", "0.") + "]",
            "[" + rows("[{0}]", ", ", ", ") + "]", "AdjacencyGraph[{" + rows("{{{0}}}", ",", ",") + "}]",
            rows("{0}", " ", "; "), drawn.each_node([&](Node node) { return incident(node, " "); }, "\n")})
        check_reads_back(drawn, text);
    }
}

} // namespace
} // namespace relpoly::testing
