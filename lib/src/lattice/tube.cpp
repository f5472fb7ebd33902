// The abstract tube ({Aᵥ}, ℑ(V, 𝔛)) of Theorem 3.3 of "Abstract tubes", which with the order reversed is
// Theorem 2.4 of "Improved Bonferroni bounds". Corollaries 3.4 and 3.5 are the case of chains.
//
// Time: an intersection for each face and each later set. Memory: the faces.
#include <relpoly/error.hpp>
#include <relpoly/tube.hpp>

#include "algebra/integers.hpp"
#include "lattice/complex.hpp"
#include "lattice/order.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace relpoly {
namespace {

class Collection {
public:
  Collection(const FiniteSets& given, const Options& options) : given_(&given) {
    const std::size_t ground = given.weights.size();
    if (given.names.size() != given.sets.size()) throw InputError("each set needs one name");
    if (std::ranges::any_of(given.weights, [](const Rational& weight) { return weight < 0; }))
      throw InputError("a weight is negative");
    require_fit(options, "the collection", 2 * static_cast<double>(given.sets.size()) * set_bytes(ground), 0,
                "try a smaller one");
    for (const auto& set : given.sets) {
      if (std::ranges::any_of(set, [&](std::size_t element) { return element >= ground; }))
        throw InputError("a set holds an element that has no weight");
      sets_.push_back(set_of(ground, set));
    }
    from_.assign(size() + 1, Set(ground));
    for (std::size_t v = size(); v-- > 0;) from_[v] = from_[v + 1] | sets_[v];
    if (given.order) down_ = down_sets(size(), *given.order, options);
  }

  std::size_t size() const { return sets_.size(); }
  const Set& operator[](std::size_t v) const { return sets_[v]; }
  const Set& whole() const { return from_.front(); }
  bool below(std::size_t w, std::size_t v) const { return down_.empty() ? w < v : w != v && down_[v][w]; }

  Set intersection(const Face& face) const {
    Set common = sets_[face.front()];
    for (const std::size_t v : face) common &= sets_[v];
    return common;
  }

  Rational measure(const Set& set) const {
    Rational sum;
    for_each_element(set, [&](std::size_t element) { sum += given_->weights[element]; });
    return sum;
  }

  /// Definition 3.1.
  bool irrelevant(const Face& face) const { return intersection(face).is_subset_of(from_[face.back() + 1]); }

  /// Whether the intersection lies in the union of the sets above all of these, or of those below.
  bool covered(const Face& face, bool from_above) const {
    Set rest = intersection(face);
    for (std::size_t w = 0; w < size() && rest.any(); ++w)
      if (std::ranges::all_of(face, [&](std::size_t v) { return from_above ? below(v, w) : below(w, v); }))
        rest -= sets_[w];
    return rest.none();
  }

  std::string name(const Face& face) const {
    std::string list;
    for (const std::size_t v : face) list += (list.empty() ? "" : ", ") + given_->names[v];
    return '{' + list + '}';
  }

  /// Ascending in the partial order.
  Face sorted(Face face) const {
    std::ranges::stable_sort(face, {}, [&](std::size_t v) { return down_[v].count(); });
    return face;
  }

private:
  const FiniteSets* given_;
  std::vector<Set> sets_;
  std::vector<Set> from_; ///< The union of each set and the later ones.
  std::vector<Set> down_;
};

std::vector<Face> incomparable_pairs(const Collection& sets, const Options& options) {
  const auto incomparable = [&](const Face& pair) {
    return pair.size() == 1 || (!sets.below(pair[0], pair[1]) && !sets.below(pair[1], pair[0]));
  };
  const auto singles = larger_faces(std::vector<Face>(1), sets.size(), incomparable, options);
  return larger_faces(singles, sets.size(), incomparable, options);
}

void require_tube(const Collection& sets, std::span<const Face> excluded, const Options& options) {
  const auto first_uncovered = [&](bool from_above) {
    return std::ranges::find_if(excluded, [&](const Face& face) {
      poll(options);
      return !sets.covered(face, from_above);
    });
  };
  const auto above = first_uncovered(true);
  if (above == excluded.end()) return;
  const auto below = first_uncovered(false);
  if (below == excluded.end()) return;
  throw InputError(
      fmt::format("this is no abstract tube: the intersection of {} is not inside the union of the "
                  "sets above them (Theorem 3.3), nor that of {} inside those below (Theorem 2.4)",
                  sets.name(*above), sets.name(*below)));
}

/// Appends the bound whose faces of the next size are so many, and have this measure in all.
void add_tube_bound(std::vector<Tube::Bound>& bounds, const Integer& faces, const Rational& measure) {
  Tube::Bound bound = bounds.empty() ? Tube::Bound{} : bounds.back();
  bound.side = bounds.size() % 2 == 0 ? Side::upper : Side::lower;
  bound.sets += faces;
  bound.value += bound.side == Side::upper ? measure : -measure;
  bounds.push_back(std::move(bound));
}

/// An element of t sets is in the intersection of C(t, k) subsets of k.
std::vector<Tube::Bound> classical_tube_bounds(const Collection& sets, const FiniteSets& given,
                                               std::size_t order, const Options& options) {
  std::vector<std::size_t> holders(given.weights.size());
  for (std::size_t v = 0; v < sets.size(); ++v)
    for_each_element(sets[v], [&](std::size_t e) { ++holders[e]; });
  std::map<std::size_t, Rational> weights;
  for (std::size_t e = 0; e < holders.size(); ++e) weights[holders[e]] += given.weights[e];
  std::vector<Tube::Bound> bounds;
  for (std::size_t k = 1; k <= std::min(order, sets.size()); ++k) {
    poll(options);
    Rational measure;
    for (const auto& [t, weight] : weights) measure += binomial(t, k) * weight;
    add_tube_bound(bounds, binomial(sets.size(), k), measure);
    if (k == sets.size()) bounds.back().side = Side::exact;
  }
  return bounds;
}

/// Λ(v) = μ(Aᵥ) − Σ_{w<v} Λ(w) · μ(Aᵥ | A_w), where along every chain a set depends only on the one before.
std::vector<Rational> tube_lambda(const Collection& sets, std::span<const Tube::Face> chains,
                                  const Options& options) {
  Face all(sets.size());
  for (std::size_t v = 0; v < all.size(); ++v) all[v] = v;
  if (sets.measure(sets.intersection(all)) == 0) {
    note(options, "Corollary 3.5 does not apply: the intersection of all the sets has measure 0");
    return {};
  }
  const auto given = [&](std::size_t v, const Set& condition) -> Rational {
    return sets.measure(sets[v] & condition) / sets.measure(condition);
  };
  for (const Tube::Face& face : chains) {
    poll(options);
    if (face.sets.size() < 3) continue;
    Face chain = sets.sorted(face.sets);
    const std::size_t top = chain.back();
    chain.pop_back();
    if (given(top, sets.intersection(chain)) == given(top, sets[chain.back()])) continue;
    note(options,
         fmt::format("Corollary 3.5 does not apply: in the chain {}, the top set depends on more than "
                     "the one below it",
                     sets.name(face.sets)));
    return {};
  }
  std::vector<Rational> lambda(sets.size());
  for (const std::size_t v : sets.sorted(all)) {
    poll(options);
    lambda[v] = sets.measure(sets[v]);
    for (std::size_t w = 0; w < sets.size(); ++w)
      if (sets.below(w, v)) lambda[v] -= lambda[w] * given(v, sets[w]);
  }
  return lambda;
}

} // namespace

Tube tube(const FiniteSets& given, std::optional<std::size_t> order, const Options& options) {
  if (order == 0) throw InputError("the order of a bound is at least 1");
  const Collection sets(given, options);
  FaceTest allowed = [&](const Face& face) { return !sets.irrelevant(face); };
  if (given.excluded || given.order) {
    const std::vector<Face> excluded =
        given.excluded ? as_faces(*given.excluded, sets.size()) : incomparable_pairs(sets, options);
    require_tube(sets, excluded, options);
    allowed = avoiding(excluded, sets.size());
  }

  Tube result;
  result.measure = sets.measure(sets.whole());
  std::vector<Face> faces(1);
  const auto is_face = [&](const Face& face) {
    if (allowed(face)) return true;
    // It is minimal if every subset with one set less is a face.
    Face part(face.begin() + 1, face.end());
    for (std::size_t i = 0; i + 1 < face.size(); part[i] = face[i], ++i)
      if (!std::ranges::binary_search(faces, part)) return false;
    result.excluded.push_back(face);
    return false;
  };
  long euler = 0;
  for (std::size_t size = 1;; ++size) {
    const bool slow = static_cast<double>(faces.size()) * static_cast<double>(sets.size()) > 2e6 ||
                      result.faces.size() > 100000;
    if (size > 1 && (order ? size > *order : slow) && can_grow(faces, sets.size(), allowed, options)) break;
    faces = larger_faces(faces, sets.size(), is_face, options);
    if (faces.empty()) {
      result.euler_characteristic = euler;
      if (!result.bounds.empty()) result.bounds.back().side = Side::exact;
      break;
    }
    require_fit(options, "the list of faces", static_cast<double>((result.faces.size() + faces.size()) * 300),
                0, try_lower_order());
    Rational sum;
    for (const Face& face : faces) {
      poll(options);
      sum += result.faces.emplace_back(Tube::Face{face, sets.measure(sets.intersection(face))}).measure;
    }
    euler += (size % 2 == 1 ? 1 : -1) * std::ssize(faces);
    add_tube_bound(result.bounds, faces.size(), sum);
  }

  const bool complete = result.euler_characteristic.has_value();
  if (complete && (result.bounds.empty() ? Rational() : result.bounds.back().value) != result.measure)
    throw CheckError("the sum over the faces is not the measure of the union");
  if (!complete && !order) note_stopped_at(result.bounds.size(), options);
  constexpr std::size_t usual_classical_orders = 100;
  result.classical = classical_tube_bounds(
      sets, given, order.value_or(std::max(result.bounds.size(), complete ? usual_classical_orders : 0)),
      options);
  if (complete && given.order && !given.excluded && sets.size() > 0)
    result.lambda = tube_lambda(sets, result.faces, options);
  return result;
}

std::vector<Face> irrelevant_subsets(const FiniteSets& given, const Options& options) {
  const Collection sets(given, options);
  constexpr std::size_t most = 20;
  if (sets.size() > most)
    throw LimitError(
        fmt::format("all irrelevant subsets are listed for at most {} sets; the minimal ones are "
                    "listed for any number",
                    most));
  std::vector<Face> found;
  const auto look = [&](const Face& face) {
    if (sets.irrelevant(face)) found.push_back(face);
    return true;
  };
  for (std::vector<Face> faces(1); !faces.empty();) faces = larger_faces(faces, sets.size(), look, options);
  return found;
}

} // namespace relpoly
