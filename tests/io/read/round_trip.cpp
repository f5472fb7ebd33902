// Random multigraphs are written in each format and read back, whole and cut short.
#include "model/structure.hpp"
#include "sample.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <set>

namespace relpoly::testing {
namespace {

/// Patterns for fmt: {0} and {1} are the counts in `head`, and the nodes' numbers in `node` and `edge`.
struct Dialect {
  const char* format;
  const char* head;
  const char* node;
  const char* middle;
  const char* edge;
  const char* tail;
  bool directed;
  bool shows_cuts; ///< Whether the format marks its end.
};

const std::vector<Dialect> dialects{
    {"graphml", "<graphml><graph edgedefault='directed'>\n", "<node id='{0}'/>\n", "",
     "<edge source='{0}' target='{1}'/>\n", "</graph></graphml>", true, true},
    {"sndlib", "<network><networkStructure><nodes>\n", "<node id='{0}'/>\n", "</nodes><links>",
     "<link><source>{0}</source><target>{1}</target></link>\n", "</links></networkStructure></network>",
     false, true},
    {"sndlib", "NODES (\n", " {0} ( 0 0 )\n", ")\nLINKS (\n", " L ( {0} {1} ) 0 0 0 0 ( )\n", ")", false,
     true},
    {"gml", "graph [\n", "node [ id {0} ]\n", "", "edge [ source {0} target {1} ]\n", "]", false, true},
    {"dot", "digraph {{\n", "{0};\n", "", "{0} -> {1};\n", "}", true, true},
    {"json", "{{\"nodes\": [\n", "{2}{{\"id\": {0}}}", "], \"links\": [\n",
     "{2}{{\"source\": {0}, \"target\": {1}}}", "]}", false, true},
    {"pace", "p tw {0} {1}\n", "", "", "\n{0} {1}", "", false, true},
    {"dimacs", "p sp {0} {1}\n", "", "", "\na {0} {1}", "", true, true},
    {"mtx", "%%MatrixMarket matrix coordinate pattern general\n{0} {0} {1}", "", "", "\n{0} {1}", "", true,
     true},
    {"pajek", "*Vertices {0}\n", "{0} \"n {0}\"\n", "*Arcs\n", "{0} {1} 1\n", "", true, false},
    {"edgelist", "source;target\n", "", "", "{0};{1}\n", "", false, false},
};

std::string written(const Network& network, const Dialect& dialect) {
  std::string text = fmt::format(fmt::runtime(dialect.head), network.nodes.size(), network.edges.size());
  for (std::size_t i = 0; i < network.nodes.size(); ++i)
    text += fmt::format(fmt::runtime(dialect.node), i + 1, "", i > 0 ? "," : "");
  text += dialect.middle;
  for (std::size_t e = 0; e < network.edges.size(); ++e)
    text += fmt::format(fmt::runtime(dialect.edge), network.edges[e].from + 1, network.edges[e].to + 1,
                        e > 0 ? "," : "");
  return text + dialect.tail;
}

TEST_CASE("what is written reads back") {
  Random random(4);
  for (const Dialect& dialect : dialects)
    for (int trial = 0; trial < 50; ++trial) {
      Network network =
          random_network(random, between(random, 1, 30), between(random, 1, 40), dialect.directed);
      const std::string text = written(network, dialect);
      CAPTURE(text);
      const std::vector<Input> inputs = read_bytes(text, "file");
      CHECK(inputs.at(0).format == dialect.format);
      std::string expected = outline({Input{"", "", Connection{network}}});
      // An edge list has no isolated nodes.
      if (inputs[0].format == "edgelist")
        expected = expected.substr(0, expected.find(' ', expected.rfind('-')));
      CHECK(outline(inputs) == expected);
    }
}

TEST_CASE("a file that is cut short is refused, where its format marks the end") {
  Random random(5);
  for (const Dialect& dialect : dialects) {
    if (!dialect.shows_cuts) continue;
    const std::string text = written(random_network(random, 5, 7, dialect.directed), dialect);
    for (std::size_t size = 0; size < text.size(); ++size) {
      CAPTURE(text.substr(0, size));
      CHECK_THROWS_AS(read_bytes(text.substr(0, size), "file", {.format = dialect.format}), InputError);
    }
  }
}

TEST_CASE("a damaged sample gives a valid structure or an error that names the file") {
  Random random(6);
  std::set<std::filesystem::path> paths;
  for (const char* folder : {RELPOLY_TESTS_DIR "/inputs", RELPOLY_TESTS_DIR "/cases/inputs"})
    for (const auto& entry : std::filesystem::directory_iterator(folder))
      if (entry.path().filename() != "expected.tsv") paths.insert(entry.path());
  REQUIRE(paths.size() > 40);
  for (const auto& path : paths) {
    std::ifstream file(path, std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    for (std::size_t size = 1; size <= bytes.size(); size += between(random, 1, 5)) {
      std::string changed = bytes;
      changed[size - 1] = bytes[random() % bytes.size()];
      for (const std::string& damaged : {bytes.substr(0, size), changed}) {
        CAPTURE(damaged);
        std::vector<Input> inputs;
        try {
          inputs = read_bytes(damaged, path.filename());
        } catch (const Error& error) {
          CHECK(std::string_view(error.what()).starts_with(path.filename().string() + ": "));
        }
        for (const Input& input : inputs) CHECK_NOTHROW(validate(input.structure));
      }
    }
  }
}

} // namespace
} // namespace relpoly::testing
