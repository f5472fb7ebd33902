// What is asked of a family is a linear combination of state sums, each with its own transfer matrix. The
// product of their recurrences holds for the whole. Small members are computed one by one.
#include <relpoly/error.hpp>
#include <relpoly/invariants.hpp>
#include <relpoly/recurrence.hpp>

#include "algebra/fmpz.hpp"
#include "model/structure.hpp"
#include "query/formulation.hpp"
#include "query/tuples.hpp"
#include "recurrence/annihilator.hpp"
#include "recurrence/generating.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <numeric>

namespace relpoly {
namespace {

using Kind = StateSum::Kind;

struct Combination {
  Rational constant;
  std::vector<std::pair<Rational, FamilySum>> sums;
};

/// solve/combine.cpp has the identities.
Combination bound_combination(const Connection& connection, const RecurrenceRequest& request) {
  constexpr std::size_t highest_order = 8;
  const Family family = request.family.value_or(usual_family(connection));
  const Graph graph = whole(connection).graph;
  const bool improved = request.method == Method::improved;
  const bool bonds = family == Family::mincuts && !graph.directed && graph.targets() == 1 &&
                     (improved || request.method == Method::classical);
  if (!graph.is_plain() || (!bonds && (!improved || family != Family::cuts)))
    throw InputError("a recurrence is found for the improved bounds over all cuts, and for the improved and "
                     "the classical bounds "
                     "between two terminals of an undirected network, where only edges fail");
  if (request.order < 1 || request.order > highest_order)
    throw LimitError(fmt::format("a recurrence is found for the bounds of order 1 to {}", highest_order));
  const auto order = static_cast<unsigned>(request.order);
  const auto inputs = [](long parameter) { return SymbolicInputs{{parameter}, {0, 1}, {1, -1}}; };
  Combination all{graph.all_terminal() && !bonds ? order + 1 : 1};
  for (unsigned j = 1; j <= order; ++j) {
    const long sign = j % 2 == 0 ? 1 : -1;
    if (bonds) {
      std::vector<Rational> unit(order);
      unit[j - 1] = 1;
      unit = faces_from_tuples(std::move(unit), improved);
      all.sums.push_back({-std::accumulate(unit.begin(), unit.end(), Rational()),
                          {improved ? Kind::nested_bonds : Kind::bonds, j, inputs(1)}});
    } else if (graph.all_terminal()) {
      all.sums.push_back({Rational(binomial(order + 1, j + 1) * sign), {Kind::potts, j + 1, inputs(j + 1)}});
    } else {
      all.sums.push_back({Rational(binomial(order, j) * sign), {Kind::levels, j + 1, inputs(1)}});
      all.sums.push_back({Rational(binomial(order, j) * -sign), {Kind::levels, j + 1, inputs(0)}});
    }
  }
  return all;
}

Combination combination_for(const Connection& connection, const RecurrenceRequest& request) {
  const Graph graph = whole(connection).graph;
  const Polynomial parameter{reliability_parameter(reliability_sum(graph))};
  if ((request.of == Summand::chromatic || request.of == Summand::trees) && !graph.all_terminal())
    throw InputError("colourings and spanning trees are those of an undirected network, with no terminals "
                     "and no failing nodes");
  switch (request.of) {
  case Summand::bound: return bound_combination(connection, request);
  case Summand::chromatic: return {0, {{1, {Kind::potts, 0, {{0, 1}, {1}, {-1}}}}}};
  case Summand::reliability: return {0, {{1, {{}, 0, {parameter, {0, 1}, {1, -1}}}}}};
  default: return {0, {{1, {{}, 0, {parameter, {1}, {1}}, request.of == Summand::trees}}}};
  }
}

/// By the engines, as for any one structure.
Polynomial single_term(const Structure& structure, const RecurrenceRequest& request, Options options) {
  options.note = nullptr;
  const auto* connection = std::get_if<Connection>(&structure);
  const std::size_t m = component_count(structure);
  switch (request.of) {
  case Summand::reliability: return reliability(structure, options);
  case Summand::chromatic: return chromatic_polynomial(connection->network, options);
  case Summand::bound:
    return bounds(structure, {request.method, request.family, request.order}, options).back().polynomial;
  case Summand::trees: {
    const std::size_t nodes = connection->network.nodes.size();
    return Polynomial::monomial(reliability(structure, options).reflected()[nodes - 1], 0);
  }
  default:
    const Failures half(m, Rational(1, 2));
    return Polynomial::monomial(
        Rational(reliability_at(structure, {&half, 1}, options).front() << m).get_num(), 0);
  }
}

/// A run of failures is a state of an automaton with k states, and a ring is its trace. A k-out-of-n system
/// fails with qⁿ times a polynomial in n of degree below k.
InZ system_denominator(KOutOfN system, const RecurrenceRequest& request, const Options& options) {
  const bool counts = request.of == Summand::states;
  if (!counts && request.of != Summand::reliability)
    throw InputError("a system has a recurrence for Rel and for its working states");
  require_fit(options, "the recurrence", 8 * std::pow(system.k, 3), 1e-8 * std::pow(system.k, 4),
              "try a smaller k");
  const Polynomial fails = counts ? Polynomial{1} : Polynomial{0, 1};
  const Polynomial works = counts ? Polynomial{1} : Polynomial{1, -1};
  InZ denominator{{1}};
  if (system.consecutive == KOutOfN::Consecutive::no) denominator.push_back(Polynomial{} - fails - works);
  for (std::size_t j = 0; j < system.k; ++j) {
    if (system.consecutive == KOutOfN::Consecutive::no)
      denominator = product_in_z(denominator, {{1}, Polynomial{} - fails}, options);
    else
      denominator.push_back(Polynomial{} - works * fails.pow(j));
  }
  return denominator;
}

Recurrence sum_recurrence(const StructureSequence& sequence, const FamilySum& sum, const Options& options) {
  const TransferMatrix matrix(sequence, sum, options);
  Recurrence found = annihilator(matrix, sum.inputs, options);
  const Polynomial loop = sum.lowest_power ? sum.inputs.fails : sum.inputs.fails + sum.inputs.works;
  for (std::size_t i = 0; Polynomial & c : found.denominator) c *= loop.pow(matrix.loops * i++);
  for (std::size_t i = 0; Polynomial & term : found.terms)
    term *= loop.pow(matrix.first_loops + matrix.loops * i++);
  return found;
}

Recurrence network_recurrence(const StructureSequence& sequence, std::size_t first,
                              const RecurrenceRequest& request, const Options& options) {
  constexpr std::size_t typical_layers = 4;
  const auto [constant, sums] =
      combination_for(layered_member(sequence, first + typical_layers, options).connection, request);
  InZ denominator = constant == 0 ? InZ{{1}} : InZ{{1}, {-1}};
  std::vector<Recurrence> parts;
  std::size_t start = first;
  Integer scale = 1;
  for (const auto& [factor, sum] : sums) {
    denominator = product_in_z(
        denominator, parts.emplace_back(sum_recurrence(sequence, sum, options)).denominator, options);
    start = std::max(start, parts.back().first);
    scale = lcm(scale, factor.get_den());
  }

  std::vector<Polynomial> later(std::max<std::size_t>(denominator.size() - 1, 2),
                                Polynomial::monomial(constant.get_num() * scale, 0));
  for (std::size_t k = 0; const Recurrence& part : parts) {
    const Integer factor = Rational(sums[k++].first * scale).get_num();
    const std::vector<Polynomial> own = leading_terms(part, start - part.first + later.size(), options);
    for (std::size_t i = 0; i < later.size(); ++i) later[i] += own[start - part.first + i] * factor;
  }
  for (Polynomial& term : later) {
    fmpz_poly_scalar_divexact_fmpz(term.flint(), term.flint(), Fmpz(scale));
    if (request.of == Summand::chromatic) term *= Polynomial{0, 1};
  }
  std::vector<Polynomial> terms;
  for (std::size_t n = first; n < start + 2; ++n)
    terms.push_back(single_term(member(sequence, n, options), request, options));
  // The engines plan each member afresh, so they also check where the layers were cut.
  if (!std::ranges::equal(std::span(terms).last(2), std::span(later).first(2)))
    throw CheckError("the transfer matrix disagrees with the engines, and the recurrence is withheld; please "
                     "report this input");
  terms.insert(terms.end(), later.begin() + 2, later.end());
  return least_recurrence(first, std::move(denominator), std::move(terms), options);
}

} // namespace

Recurrence recurrence(const StructureSequence& sequence, const RecurrenceRequest& request,
                      const Options& options) {
  const std::size_t first = first_size(sequence, options);
  Recurrence found;
  if (sequence.system) {
    const InZ denominator = system_denominator(*sequence.system, request, options);
    std::vector<Polynomial> terms;
    while (terms.size() + 1 < denominator.size())
      terms.push_back(single_term(member(sequence, first + terms.size(), options), request, options));
    found = least_recurrence(first, denominator, std::move(terms), options);
  } else {
    found = network_recurrence(sequence, first, request, options);
  }
  if (request.variable == Variable::p && request.of <= Summand::bound)
    for (InZ* polynomials : {&found.numerator, &found.denominator, &found.terms})
      for (Polynomial& f : *polynomials) poll(options), f = f.reflected();
  return found;
}

} // namespace relpoly
