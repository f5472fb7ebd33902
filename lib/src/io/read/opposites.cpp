// The part of a Builder that tells one link, listed from both of its ends, from two parallel links.
#include "io/read/builder.hpp"
#include "io/read/strings.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace relpoly::reading {
namespace {

/// The positions of the edges that pass the test, as pairs of opposite ones. Each is in at most one pair, and
/// where there are probabilities, those of a pair are equal.
template <class Test>
std::vector<std::pair<Component, Component>> opposite_pairs(const std::vector<Edge>& edges, const Failures& q,
                                                            const Test& test) {
  struct Listing {
    Edge ends;
    Component edge;
  };
  std::vector<Listing> up;
  std::vector<Listing> down;
  for (Component e = 0; e < edges.size(); ++e)
    if (const auto [from, to] = edges[e]; from != to && test(e))
      (from < to ? up : down).push_back({{std::min(from, to), std::max(from, to)}, e});
  if (up.empty() || down.empty()) return {};
  const auto before = [&](const Listing& a, const Listing& b) {
    return a.ends != b.ends ? a.ends < b.ends : !q.empty() && q[a.edge] < q[b.edge];
  };
  const auto earlier = [&](const Listing& a, const Listing& b) {
    return before(a, b) || (!before(b, a) && a.edge < b.edge);
  };
  std::ranges::sort(up, earlier);
  std::ranges::sort(down, earlier);
  std::vector<std::pair<Component, Component>> pairs;
  for (auto a = up.begin(), b = down.begin(); a != up.end() && b != down.end();) {
    if (before(*a, *b)) {
      ++a;
    } else if (before(*b, *a)) {
      ++b;
    } else {
      pairs.emplace_back(std::min(a->edge, b->edge), std::max(a->edge, b->edge));
      ++a, ++b;
    }
  }
  return pairs;
}

/// Whether each edge may have an opposite, by a table of bits. Every file needs the test, and few edges pass.
std::vector<bool> may_have_opposite(const std::vector<Edge>& edges) {
  const std::size_t bits = std::bit_width(edges.size()) + 3;
  const auto place = [&](Edge edge) {
    constexpr std::uint64_t golden = 0x9e3779b97f4a7c15; // Fibonacci hashing
    const std::uint64_t ends =
        std::uint64_t{std::min(edge.from, edge.to)} << 32U | std::max(edge.from, edge.to);
    return static_cast<std::size_t>((ends * golden) >> (64 - bits)) * 2 + (edge.from < edge.to ? 1 : 0);
  };
  std::vector<bool> seen(std::size_t{2} << bits);
  for (const Edge edge : edges) seen[place(edge)] = true;
  std::vector<bool> may(edges.size());
  for (std::size_t e = 0; e < edges.size(); ++e) may[e] = seen[place(edges[e]) ^ 1U];
  return may;
}

} // namespace

void Builder::settle_adjacency() {
  const std::optional<bool> asked = reading_.how.directed;
  const bool of_arcs = adjacency_ == Adjacency::arcs;
  if (asked == true || (of_arcs && !asked) || (!of_arcs && network_.directed)) return;
  const auto counts = [&](Component e) { return !of_arcs || origins_[e].directed; };
  const auto pairs = opposite_pairs(network_.edges, {}, counts);
  std::vector<bool> paired(edge_count());
  for (const auto& [first, second] : pairs) paired[first] = paired[second] = true;
  Component lone = 0;
  while (lone < edge_count() &&
         (paired[lone] || !counts(lone) || network_.edges[lone].from == network_.edges[lone].to))
    ++lone;

  const bool symmetric = lone == edge_count();
  if (of_arcs && !symmetric) return;
  if (symmetric || asked == false || adjacency_ == Adjacency::undirected ||
      (adjacency_ == Adjacency::once_or_twice && pairs.empty())) {
    for (Component e = 0; e < edge_count(); ++e) origins_[e].two_way = counts(e);
    if (!symmetric && !pairs.empty() && adjacency_ != Adjacency::undirected)
      reading_.remark("an edge that is listed from both ends is one edge, like those listed from one");
    return;
  }
  const std::string cause = edge_name(lone) + " is not listed from its other end";
  const auto all_edges = [&](auto test) { return std::ranges::all_of(network_.edges, test); };
  const bool triangular =
      all_edges([](Edge e) { return e.from <= e.to; }) || all_edges([](Edge e) { return e.from >= e.to; });
  if (adjacency_ != Adjacency::matrix || triangular)
    reading_.fail_at(origins_[lone].line, fmt::format("{}, so the network may be directed; give {}", cause,
                                                      either_setting("directed", "undirected")));
  reading_.remark_at(origins_[lone].line, cause + ", so the matrix is taken as directed, from row to column");
  for (Origin& origin : origins_) origin.directed = true;
}

void Builder::join_two_way_edges() {
  if (std::ranges::none_of(origins_, &Origin::two_way)) return;
  std::vector<bool> kept(edge_count(), true);
  std::vector<bool> paired(edge_count());
  const auto waits = [&](Component e) { return origins_[listed_[e]].two_way && !paired[e]; };
  const auto pairs = opposite_pairs(network_.edges, q_, waits);
  for (const auto& [first, second] : pairs) {
    paired[first] = paired[second] = true;
    kept[second] = false;
    require_one_type(second, first);
  }
  if (const auto unequal = opposite_pairs(network_.edges, {}, waits); !unequal.empty())
    reading_.fail_at(
        origins_[listed_[unequal[0].second]].line,
        fmt::format("{} has another probability from its other end; make them equal, or give {} to "
                    "take them as two arcs",
                    edge_name(unequal[0].second), setting("directed")));
  if (!pairs.empty() && (!adjacency_ || adjacency_ == Adjacency::arcs))
    reading_.remark(
        fmt::format("{} links are listed in both directions, and each is one edge", pairs.size()));
  keep_edges(kept);
}

void Builder::warn_of_opposites() const {
  std::vector<bool> counted(edge_count());
  std::size_t count = 0;
  bool of_arcs = false;
  for (Component e = 0; e < edge_count(); ++e) {
    const Origin& origin = origins_[listed_[e]];
    counted[e] = !origin.two_way && network_.edges[e].from != network_.edges[e].to;
    count += counted[e] ? 1 : 0;
    of_arcs = of_arcs || origin.directed;
  }
  const std::vector<bool> may = may_have_opposite(network_.edges);
  const std::size_t pairs =
      opposite_pairs(network_.edges, {}, [&](Component e) { return counted[e] && may[e]; }).size();
  if (pairs == 0) return;
  if (2 * pairs == count)
    reading_.remark("every edge is listed both ways, and counts as two parallel edges; " + setting("simple") +
                    " takes each pair as one edge, and " + setting("directed") + " as two arcs");
  else if (of_arcs || (pairs > 1 && 6 * pairs >= count))
    reading_.remark(
        fmt::format("links that are listed both ways count as two parallel edges, and there are {}; "
                    "{} takes each pair as one edge",
                    pairs, setting("simple")));
}

} // namespace relpoly::reading
