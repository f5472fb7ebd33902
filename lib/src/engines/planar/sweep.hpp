// The order in which a noose passes over the edges of a plane network.
#pragma once

#include <relpoly/options.hpp>

#include "engines/planar/medial.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace relpoly {

struct Sweep {
  /// One operation on the table of link patterns.
  struct Step {
    enum class Kind : std::uint8_t {
      cup,    ///< Two new strands that are a pair.
      cross,  ///< An edge between two strands.
      cap,    ///< Two strands are tied.
      mark,   ///< The cluster after a strand holds a terminal.
      rotate, ///< Another strand becomes the first.
    };

    /// Whether it keeps the strands, and gives each pattern a place in another table.
    bool relabels() const { return kind == Kind::mark || kind == Kind::rotate; }
    double price() const {
      constexpr double of_a_new_table = 3; // it is not yet in the cache, and ends a run of edges
      return shape.patterns() * (kind == Kind::cross ? 1 : of_a_new_table);
    }
    Shape result() const { return kind == Kind::cap ? shape.capped(position) : shape; }

    Kind kind;
    bool round_node; ///< Whether a node lies between the two strands, or else a face.
    Shape shape;     ///< Of the larger table, or of the new one.
    unsigned position;
    std::uint32_t edge;
  };

  /// The swept part of the network, before some step.
  struct Disc {
    void take(const Step& step);

    Shape shape;
    bool outer_cluster = false; ///< Whether gap 0 lies in a node.
    long edges = 1;
    long nodes = 2; ///< One that the noose meets twice counts twice.
  };

  /// From the edges in order. The first and the last are no steps: they give and take a table of four
  /// strands.
  Sweep(const Medial& medial, const std::vector<std::uint32_t>& order);

  /// The steps from `from` to before `to`.
  Sweep part(std::size_t from, std::size_t to) const;
  Disc end() const;

  std::uint32_t first;
  std::uint32_t last;
  Disc start;
  std::vector<Step> steps;
  /// Where the last table has the pattern that needs the last edge, unless an anchor has ruled that out.
  std::optional<std::size_t> apart;
  unsigned widest = 4;
  double largest = 2;  ///< The size of the largest table.
  double patterns = 0; ///< The sizes of the tables of all steps, summed.
  double price = 0;    ///< The same, with more for the steps that fill another table.

private:
  void measure();
};

/// How many searches best_sweep() makes.
std::size_t searches(const Medial& medial);

/// The cheapest that a beam search of this width finds; none where each has too many strands.
std::optional<Sweep> best_sweep(const Medial& medial, std::optional<std::uint32_t> last, std::size_t width,
                                const Options& options);

} // namespace relpoly
