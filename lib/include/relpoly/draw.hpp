// Pictures: diagrams for Graphviz, and plots as the text of an SVG file.
#pragma once

#include <relpoly/lattice.hpp>
#include <relpoly/roots.hpp>

#include <span>
#include <string>
#include <utility>
#include <vector>

namespace relpoly {

std::string to_dot(const Network& network);
/// The Hasse diagram of a lattice of this structure.
std::string to_dot(const Lattice& family, const Structure& structure);

/// One to eight named polynomials in q, from 0 to 1. With `log_log` it draws one less each, on logarithmic
/// axes.
std::string to_svg(const std::vector<std::pair<std::string, Polynomial>>& curves, bool log_log = false);
/// In the plane of q.
std::string to_svg(std::span<const Root> roots);

} // namespace relpoly
