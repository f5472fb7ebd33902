// The terms of a bound as defined, from a list of its faces. Time and memory grow with their number.
#include "lattice/terms.hpp"

#include <relpoly/error.hpp>

#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {

BoundTerms face_terms(std::span<const Set> sets, const FaceTest& is_face, const TermsWanted& wanted,
                      const Options& options) {
  BoundTerms result;
  std::vector<Face> faces = larger_faces(std::vector<Face>(1), sets.size(), is_face, options);
  for (std::size_t k = 1; !faces.empty(); ++k) {
    BoundTerm& term = result.terms.emplace_back();
    for (const Face& face : faces) {
      poll(options);
      Set united = sets[face.front()];
      for (const std::size_t i : face) united |= sets[i];
      term.add(united, k % 2 == 1 ? 1 : -1, wanted);
    }
    const double seconds =
        seconds_a_face_and_set * static_cast<double>(faces.size()) * static_cast<double>(sets.size());
    if (wanted.order ? k == wanted.order : !OrderCost{seconds}.quick()) {
      result.complete = !can_grow(faces, sets.size(), is_face, options);
      return result;
    }
    faces = larger_faces(faces, sets.size(), is_face, options);
  }
  result.complete = true;
  return result;
}

BoundTerms excluding_terms(const OrderedFamily& family, std::vector<Face> excluded, const TermsWanted& wanted,
                           const Options& options) {
  excluded = as_faces(std::move(excluded), family.size());
  std::vector<Set> sets(family.size());
  std::vector<std::size_t> index(family.size());
  for (std::size_t f = 0; f < family.size(); ++f) {
    sets[family.members[f].position] = family[f];
    index[family.members[f].position] = f;
  }
  for (const Face& set : excluded) {
    poll(options);
    Set united = sets[set.front()];
    for (const std::size_t i : set) united |= sets[i];
    const auto justifies = [&](std::size_t g) {
      return family[g].is_subset_of(united) && std::ranges::all_of(set, [&](std::size_t i) {
               return g < index[i] && family.below(g, index[i]);
             });
    };
    if (std::ranges::any_of(index, justifies)) continue;
    std::string list;
    for (const std::size_t i : set) list += (list.empty() ? "" : ",") + std::to_string(i);
    throw InputError(
        fmt::format("the sets {} cannot be excluded: no set below them all lies inside their union", list));
  }
  return face_terms(sets, avoiding(excluded, sets.size()), wanted, options);
}

FaceTest chain_test(const OrderedFamily& family) {
  return [&family](const Face& face) {
    return face.size() == 1 || family.below(face[face.size() - 2], face.back());
  };
}

FaceTest relevance_test(std::span<const Set> sets) {
  return [sets](const Face& face) {
    Set united = sets[face.front()];
    for (const std::size_t i : face) united |= sets[i];
    return std::ranges::none_of(sets.subspan(face.back() + 1),
                                [&](const Set& set) { return set.is_subset_of(united); });
  };
}

} // namespace relpoly
