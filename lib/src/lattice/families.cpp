// From a structure and the name of a family to its sets.
#include "lattice/families.hpp"

#include <relpoly/error.hpp>
#include <relpoly/lattice.hpp>

#include "lattice/chain_sum.hpp"
#include "lattice/terms.hpp"
#include "model/structure.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace {

Family listed_family(const System& system) {
  return system.kind == System::Kind::minpaths ? Family::paths : Family::mincuts;
}

OrderedFamily k_out_of_n_family(const KOutOfN& system, Family family, const Options& options) {
  return k_subsets(family == Family::paths ? system.k : system.n - system.k + 1, system.n, options);
}

OrderedFamily ordered_paths(const Connection& connection, const Options& options) {
  if (!is_plain(connection)) return minimal_paths(connection, options);
  const std::vector<Node> targets = proper_targets(connection);
  if (targets.size() > 1)
    throw InputError(
        fmt::format("paths are ordered by \"lies below\" only for one target; use {}, or {} or classical",
                    setting("family", "cuts"), setting("method", "tube")));
  if (targets.empty()) return {minimal_paths(connection, options).members};
  if (auto family = planar_paths(connection, options)) return std::move(*family);
  const auto& nodes = connection.network.nodes;
  throw InputError(fmt::format(
      "{}{} and {} share no face{}, so their paths cannot be ordered by \"lies below\"; "
      "use {} or {}, or {} or classical",
      is_planar(connection.network) ? "" : "the network is not planar: ", nodes[connection.source].id,
      nodes[targets.front()].id, is_planar(connection.network) ? " in any plane drawing" : "",
      setting("family", "mincuts"), setting("family", "cuts"), setting("method", "tube")));
}

System runs_of(const KOutOfN& system, const Options& options) {
  const bool ring = system.consecutive == KOutOfN::Consecutive::ring && system.k < system.n;
  const std::size_t count = ring ? system.n : system.n - system.k + 1;
  Listing("runs", "try " + command_name("exact"), options).expect(static_cast<double>(count), system.n);
  System runs{component_names(system), System::Kind::mincuts, std::vector<std::vector<Component>>(count)};
  if (!ring) runs.order.emplace();
  for (Component first = 0; first < count; ++first) {
    for (Component i = 0; i < system.k; ++i) runs.sets[first].push_back((first + i) % system.n);
    if (!ring && first > 0) runs.order->emplace_back(first - 1, first);
  }
  return runs;
}

/// Each keeps some node from reaching all others, or from being reached by them.
System strong_cutsets(const Connection& connection, const Options& options) {
  Connection rooted{connection.network};
  OrderedFamily all = minimal_cutsets(rooted, options);
  for (Edge& arc : rooted.network.edges) std::swap(arc.from, arc.to);
  std::ranges::move(minimal_cutsets(rooted, options).members, std::back_inserter(all.members));
  System system{component_names(connection), System::Kind::mincuts};
  for (const Set& set : minimal_members(std::move(all), options).sets())
    system.sets.push_back(elements_of(set));
  return system;
}

} // namespace

std::optional<System> as_mincuts(const Structure& structure, const Options& options) {
  require_coherent(structure, "a family of cutsets or paths");
  if (is_plain(structure)) return std::nullopt;
  if (const auto* system = std::get_if<KOutOfN>(&structure)) return runs_of(*system, options);
  const auto& connection = std::get<Connection>(structure);
  return connection.all_pairs ? std::optional(strong_cutsets(connection, options)) : std::nullopt;
}

Family usual_family(const Structure& structure) {
  if (!is_plain(structure)) return Family::mincuts;
  if (const auto* system = std::get_if<System>(&structure)) return listed_family(*system);
  const auto* connection = std::get_if<Connection>(&structure);
  if (connection == nullptr) return Family::paths;
  return !connection->targets.empty() && proper_targets(*connection).size() <= 1 ? Family::mincuts
                                                                                 : Family::cuts;
}

OrderedFamily ordered_family(const Structure& structure, Family family, const Options& options) {
  if (family == Family::cuts && !is_plain(structure))
    throw InputError(
        "only a network whose edges alone fail, with a source, has the family of all cuts; use " +
        setting("family", "mincuts"));
  if (const std::optional<System> system = as_mincuts(structure, options))
    return ordered_family(*system, family, options);
  if (const auto* connection = std::get_if<Connection>(&structure)) {
    if (family == Family::cuts) return all_cuts(*connection, options);
    return family == Family::paths ? ordered_paths(*connection, options)
                                   : minimal_cutsets(*connection, options);
  }
  if (family == Family::cuts)
    throw InputError(fmt::format("only a network has the family of all cuts; use {} or {}",
                                 setting("family", "mincuts"), setting("family", "paths")));
  if (const auto* system = std::get_if<System>(&structure))
    return family == listed_family(*system) ? listed_sets(*system, options)
                                            : minimal_transversals(*system, options);
  return k_out_of_n_family(std::get<KOutOfN>(structure), family, options);
}

// Where there is a partial order, the list extends it, so that the tube has no face but chains.
OrderedFamily minimal_family(const Structure& structure, Family family, const Options& options) {
  if (const auto* connection = std::get_if<Connection>(&structure);
      connection && is_plain(*connection) && family == Family::paths) {
    auto planar = planar_paths(*connection, options);
    return planar ? std::move(*planar) : minimal_paths(*connection, options);
  }
  if (family == Family::cuts) family = Family::mincuts;
  if (const auto* system = std::get_if<System>(&structure); system && family == listed_family(*system))
    return minimal_members(listed_sets(*system, options), options);
  return ordered_family(structure, family, options);
}

std::optional<std::string> why_invalid(const Structure& structure, const OrderedFamily& family,
                                       const Options& options) {
  const auto pair = pair_without_meet(family, options);
  if (!pair) return std::nullopt;
  const std::vector<std::string> names = component_names(structure);
  const auto describe = [&](const Member& member) {
    std::string list;
    for_each_element(member.components, [&](Component e) { list += (list.empty() ? "" : ", ") + names[e]; });
    return fmt::format("{} {{{}}}", member.position, list);
  };
  const auto [first, second] =
      std::minmax(family.members[pair->first], family.members[pair->second],
                  [](const auto& a, const auto& b) { return a.position < b.position; });
  return fmt::format(
      "Theorem 3.1 does not apply to this order: sets {} and {} have no common lower bound inside "
      "their union; {}",
      describe(first), describe(second),
      !is_plain(structure)
          ? "minimal separators are sure to serve only for one target, so use " + setting("method", "tube")
      : std::holds_alternative<Connection>(structure)
          ? "minimal cutsets are sure to serve only for one target or on a complete network, so "
            "use " +
                setting("family", "cuts")
          : "mend the order (each pair has its lower set first), or use " + setting("method", "tube"));
}

OrderedFamily family_for(const Structure& structure, Method method, Family family, const Options& options) {
  if (method != Method::improved) return minimal_family(structure, family, options);
  OrderedFamily sets = ordered_family(structure, family, options);
  if (const auto reason = sets.size() > 0 ? why_invalid(structure, sets, options) : std::nullopt)
    throw InputError(*reason);
  return sets;
}

std::vector<std::vector<Component>> minimal_sets(const Structure& structure, System::Kind kind,
                                                 const Options& options) {
  validate(structure);
  const Family family = kind == System::Kind::minpaths ? Family::paths : Family::mincuts;
  std::vector<std::vector<Component>> sets;
  for (const Member& member : minimal_family(structure, family, options).members)
    sets.push_back(elements_of(member.components));
  return sets;
}

Lattice lattice(const Structure& structure, std::optional<Family> family, const Options& options) {
  validate(structure);
  Lattice result{family.value_or(usual_family(structure))};
  OrderedFamily sets = ordered_family(structure, result.family, options);
  if (sets.size() == 0) return result;
  constexpr std::size_t most = 50000; // the Hasse diagram takes every pair
  if (sets.size() > most && !options.deadline)
    throw LimitError(fmt::format("{} sets are too many to list with their order (over {}), unless {} "
                                 "allows for it; {} with {} counts their short chains",
                                 sets.size(), most, setting("time-limit"), command_name("bounds"),
                                 setting("order", "2")));
  if (!sets.ordered) {
    note(options, "these sets have no partial order; " + command_name("bounds") +
                      " improves on them through the tube");
    require_fit(options, "the order", static_cast<double>(sets.size()) * set_bytes(sets.size()), 0,
                "try " + command_name("cuts --list"));
    for (Member& member : sets.members) member.key = singleton(sets.size(), member.position);
    result.valid = sets.size() == 1;
  } else if (const auto reason = why_invalid(structure, sets, options)) {
    note(options, *reason);
    result.valid = false;
  }
  result.convex = is_convex(sets, options);
  for (const Integer& count : chain_sum(sets, UnitWeights{}, all_orders, options).total)
    result.chains.emplace_back(abs(count));
  ChainSum<Polynomial> sum;
  if (result.valid && result.convex) sum = chain_sum(sets, PowerWeights{}, {}, options);

  const auto* connection = std::get_if<Connection>(&structure);
  const bool of_nodes = connection != nullptr && sets.ordered && result.family != Family::paths;
  result.elements.resize(sets.size());
  for (std::size_t f = 0; f < sets.size(); ++f) {
    poll(options);
    Lattice::Element& element = result.elements[sets.members[f].position];
    element.components = elements_of(sets[f]);
    if (of_nodes) element.nodes = elements_of(sets.members[f].key.set());
    std::erase_if(element.nodes, [&](Node node) { return node >= connection->network.nodes.size(); });
    for (const std::size_t g : covered_by(sets, f)) element.covers.push_back(sets.members[g].position);
    std::ranges::sort(element.covers);
    if (!sum.lambda.empty()) element.lambda = std::move(sum.lambda[f].front());
  }
  return result;
}

} // namespace relpoly
