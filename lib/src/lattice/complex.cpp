#include "lattice/complex.hpp"

#include <relpoly/error.hpp>

#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {

std::vector<Face> larger_faces(std::span<const Face> faces, std::size_t vertices, const FaceTest& is_face,
                               const Options& options) {
  std::vector<Face> larger;
  std::size_t tests = 0;
  for (Face face : faces) {
    face.push_back(face.empty() ? 0 : face.back() + 1);
    for (; face.back() < vertices; ++face.back()) {
      if (is_face(face)) larger.push_back(face);
      if (++tests % 4096 != 0) continue;
      poll(options);
      require_fit(options, "the list of faces",
                  static_cast<double>((faces.size() + larger.size()) * (80 + 8 * face.size())), 0,
                  try_lower_order());
    }
  }
  return larger;
}

bool can_grow(std::span<const Face> faces, std::size_t vertices, const FaceTest& is_face,
              const Options& options) {
  return std::ranges::any_of(faces, [&](const Face& face) {
    poll(options);
    return !larger_faces({&face, 1}, vertices, is_face, options).empty();
  });
}

std::string try_lower_order() { return "try a lower " + setting("order"); }

void note_stopped_at(std::size_t order, const Options& options) {
  note(options, fmt::format("stopped at order {}, since higher ones are not quick; {} or {} asks for more",
                            order, setting("order", "N"), setting("order", "all")));
}

FaceTest avoiding(std::span<const Face> excluded, std::size_t vertices) {
  std::vector<std::vector<Face>> ending_at(vertices);
  for (const Face& set : excluded) ending_at[set.back()].push_back(set);
  return [ending_at = std::move(ending_at)](const Face& face) {
    return std::ranges::none_of(ending_at[face.back()],
                                [&](const Face& set) { return std::ranges::includes(face, set); });
  };
}

std::vector<Face> as_faces(std::vector<Face> sets, std::size_t vertices) {
  for (Face& set : sets) {
    std::ranges::sort(set);
    set.erase(std::unique(set.begin(), set.end()), set.end());
    if (set.empty()) throw InputError("an excluded set is empty");
    if (set.back() >= vertices)
      throw InputError(fmt::format("an excluded set names position {}, but the {} sets count from 0",
                                   set.back(), vertices));
  }
  return sets;
}

} // namespace relpoly
