#include "support/testing.hpp"

#include <relpoly/draw.hpp>

using namespace relpoly;

TEST_CASE("the library draws networks, lattices, curves and roots") {
  const Connection path{named_network("path:3"), 0, {2}};
  CHECK(to_dot(path.network).ends_with("  1 -- 2;\n  2 -- 3;\n}\n"));
  CHECK(to_dot(lattice(path), path).ends_with("  0 -> 1;\n}\n")); // its two cuts are a chain
  CHECK_THROWS_AS(to_dot(lattice(path), Connection{named_network("path:2")}), InputError);

  const Polynomial rel{1, -2, 1};
  const std::vector<std::pair<std::string, Polynomial>> curves{{"a<b", rel}, {"other", {1, -1}}};
  CHECK(to_svg(curves).find("a&lt;b") != std::string::npos);
  CHECK(to_svg(curves, true) != to_svg(curves));
  CHECK_THROWS_AS(to_svg(decltype(curves){}), InputError);
  CHECK(to_svg(complex_roots(rel)).find("<circle") != std::string::npos);
}
