// Brendan McKay's formats (formats.txt in nauty). Each byte from 63 to 126 holds six bits. A line is the
// number of nodes, then the upper triangle by columns (graph6), the whole matrix by rows (digraph6, after
// '&'), or a list of edges (sparse6, after ':'; after ';', those that differ from the last graph).
#include "io/read/graph6.hpp"

#include "io/read/formats.hpp"
#include "io/read/probabilities.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <iterator>
#include <tuple>

namespace relpoly::reading {
namespace {

bool is_sextet(char c) { return c >= 63 && c <= 126; }

class SextetBits {
public:
  explicit SextetBits(std::string_view bytes) : bytes_(bytes) {}

  std::size_t left() const { return 6 * bytes_.size() - 6 * byte_ - (5 - shift_); }
  bool bit() {
    const bool set = (((bytes_[byte_] - 63) >> shift_) & 1) != 0;
    if (shift_-- == 0) shift_ = 5, ++byte_;
    return set;
  }
  std::uint64_t number(std::size_t bits) {
    std::uint64_t value = 0;
    while (bits-- > 0) value = 2 * value + (bit() ? 1 : 0);
    return value;
  }

private:
  std::string_view bytes_;
  std::size_t byte_ = 0;
  int shift_ = 5;
};

/// A line in its parts.
struct Graph6Line {
  char mark = 0; ///< ':', ';' or '&'; 0 for graph6
  std::optional<std::uint64_t> nodes;
  std::string_view body;

  explicit Graph6Line(std::string_view line) {
    if (line[0] == ':' || line[0] == ';' || line[0] == '&') mark = line[0];
    body = line.substr(mark == 0 ? 0 : 1);
    if (mark == ';' || !std::ranges::all_of(body, is_sextet)) return;
    const std::size_t tildes = body.starts_with("~~") ? 2 : body.starts_with('~') ? 1 : 0;
    const std::size_t size = tildes == 0 ? 1 : 3 * tildes;
    if (body.size() < tildes + size) return;
    nodes = SextetBits(body.substr(tildes)).number(6 * size);
    body.remove_prefix(tildes + size);
  }

  /// For a number of nodes within the limits.
  std::uint64_t matrix_bytes() const {
    return ((mark == '&' ? *nodes * *nodes : *nodes * (*nodes - 1) / 2) + 5) / 6;
  }
};

std::string_view without_graph6_header(std::string_view line) {
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"})
    if (line.starts_with(header)) return line.substr(header.size());
  return line;
}

void read_matrix_bits(const Graph6Line& line, std::vector<Edge>& edges, const Options& options) {
  const auto n = static_cast<Node>(*line.nodes);
  if (line.body.size() != line.matrix_bytes())
    throw InputError(fmt::format("{} nodes need {} characters after their count, and the line has {}", n,
                                 line.matrix_bytes(), line.body.size()));
  if (line.body.size() > 4096) {
    double count = 0;
    for (const char c : line.body) count += std::popcount(static_cast<unsigned>(c - 63));
    require_size(n, count, options);
  }
  SextetBits bits(line.body);
  const bool directed = line.mark == '&';
  for (Node i = 0; i < n; ++i)
    for (Node j = 0; j < (directed ? n : i); ++j)
      if (bits.bit()) edges.push_back(directed ? Edge{i, j} : Edge{j, i});
  if (bits.number(bits.left()) != 0) throw InputError("the bits after the last pair of nodes are not zero");
}

void read_sparse_bits(std::string_view body, Node n, std::vector<Edge>& edges, const Options& options) {
  const auto width = static_cast<std::size_t>(std::bit_width(n - 1));
  SextetBits bits(body);
  for (std::uint64_t v = 0; bits.left() > width;) {
    const std::size_t left = bits.left();
    v += bits.number(1);
    const std::uint64_t x = bits.number(width);
    if (x >= n || v >= n) {
      // Padding is under a byte; NetworkX and nauty both keep to that.
      if (left >= 6) throw InputError(fmt::format("an edge ends past the last of its {} nodes", n));
      return;
    }
    if (x > v)
      v = x;
    else
      edges.push_back({static_cast<Node>(x), static_cast<Node>(v)});
    if (edges.size() % 65536 == 65535) require_size(n, static_cast<double>(edges.size()), options);
  }
  if (bits.left() >= 6) throw InputError("the line ends inside an edge");
}

std::vector<Edge> symmetric_difference(std::vector<Edge> a, std::vector<Edge> b) {
  const auto by_columns = [](const Edge& x, const Edge& y) {
    return std::tie(x.to, x.from) < std::tie(y.to, y.from);
  };
  std::ranges::sort(a, by_columns);
  std::ranges::sort(b, by_columns);
  std::vector<Edge> edges;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(edges), by_columns);
  return edges;
}

} // namespace

bool is_graph6(std::string_view text) {
  text = trimmed(text);
  if (without_graph6_header(text).size() < text.size()) return true;
  const std::string_view first = text.substr(0, text.find_first_of("\r\n"));
  if (first.empty()) return false;
  const Graph6Line line(trimmed(first));
  if (!line.nodes ||
      (line.mark != ':' && *line.nodes <= limits::nodes && line.body.size() != line.matrix_bytes()))
    return false;
  // A title such as "Edge" is also graph6, but a row of a table is not.
  text = trimmed(text.substr(first.size()));
  const std::string_view second = trimmed(text.substr(0, text.find_first_of("\r\n")));
  const bool word = std::ranges::all_of(first, is_letter);
  return !word || second.empty() || second.find_first_of(" \t,;", 1) == std::string_view::npos;
}

void Graph6Stream::require_options_apply() const {
  if (Probabilities(how_).wants_values())
    throw InputError("graph6 has no attributes; give the probability with " + either_setting("p", "q") +
                     " alone");
}

std::optional<Input> Graph6Stream::read(std::string_view line) {
  line = without_graph6_header(trimmed(line));
  if (line.empty() || line.starts_with('#')) return std::nullopt;
  const Graph6Line parts(line);
  const std::optional<Node> last = std::exchange(nodes_, std::nullopt);
  if (!std::ranges::all_of(parts.body, is_sextet) || (!parts.nodes && parts.mark != ';'))
    throw InputError(fmt::format("{} is not graph6, sparse6 or digraph6", shown(line)));
  if (parts.mark == ';' && !last) throw InputError("incremental sparse6 needs an undirected graph before it");
  if (parts.nodes == 0) throw InputError("the network is empty: it has no node");
  if (parts.nodes > 1000) require_size(static_cast<double>(*parts.nodes), 0, options_);
  const Node n = parts.mark == ';' ? *last : static_cast<Node>(*parts.nodes);

  if (parts.mark == ';') {
    std::vector<Edge> changes;
    read_sparse_bits(parts.body, n, changes, options_);
    edges_ = symmetric_difference(std::move(edges_), std::move(changes));
  } else if (edges_.clear(); parts.mark == ':') {
    read_sparse_bits(parts.body, n, edges_, options_);
  } else {
    read_matrix_bits(parts, edges_, options_);
  }
  if (parts.mark != '&') nodes_ = n;

  Network network{std::vector<NodeName>(n), edges_, how_.directed.value_or(parts.mark == '&')};
  for (Node node = 0; node < n; ++node) network.nodes[node].id = std::to_string(node);
  if (how_.largest_component) network = largest_component(std::move(network));
  if (how_.simple) network = merge_parallel_edges(std::move(network));
  const char* format = parts.mark == 0 ? "graph6" : parts.mark == '&' ? "digraph6" : "sparse6";
  return Input{"", format, Connection{std::move(network)}};
}

} // namespace relpoly::reading
