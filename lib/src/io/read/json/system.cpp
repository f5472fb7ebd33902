// System files: the minpaths or the mincuts of a coherent system.
#include "io/read/json/values.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

std::vector<std::pair<std::size_t, std::size_t>> read_order(Reading& reading, Json order, std::size_t sets) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const Json pair : order) {
    const std::vector<Json> ends = json_items(pair);
    const auto position = [&](std::size_t i) { return whole_number(ends[i].text()).value_or(sets); };
    if (pair.kind() != Tree::Kind::list || ends.size() != 2 || std::max(position(0), position(1)) >= sets)
      reading.fail_at(pair.line(),
                      fmt::format("'order' takes pairs of positions from 0, among {} sets", sets));
    pairs.emplace_back(position(0), position(1));
  }
  return pairs;
}

/// An attribute of a system is a record from components to values.
void read_attributes(Reading& reading, Json file, const Builder& names, Input& input) {
  Probabilities probabilities(reading.how);
  if (!probabilities.wanted()) return;
  for (const Json attribute : file) {
    if (attribute.kind() != Tree::Kind::record) continue;
    for (const Json value : attribute) {
      const auto component = names.find(value.key());
      if (!component && probabilities.wants(attribute.key()))
        reading.fail_at(value.line(), fmt::format("{} is not a component", shown(value.key())));
      probabilities.set(component.value_or(0), attribute.key(), value.text());
    }
  }
  reading.line = 0;
  if (probabilities.wants_values()) probabilities.require_present();
  for (std::size_t e = 0; e < names.nodes().size(); ++e) {
    if (probabilities.wants_values())
      input.q.push_back(
          probabilities.failure(e, [&] { return "the component " + shown(names.nodes()[e].id); }));
    if (probabilities.offers_types()) input.types.push_back(probabilities.type(e));
  }
}

} // namespace

void read_system(Reading& reading, Json file, Json sets) {
  reading.format = "system";
  System system;
  system.kind = same_word(sets.key(), "minpaths") ? System::Kind::minpaths : System::Kind::mincuts;
  Builder names(reading);
  const auto listed = json_list(reading, file, {"components"});
  if (listed)
    for (const Json component : *listed) names.declare(json_name(component));
  for (const Json set : sets) {
    reading.line = set.line();
    if (set.kind() != Tree::Kind::list) throw InputError("each set must be a list of component names");
    std::vector<Component>& members = system.sets.emplace_back();
    for (const Json member : set) {
      reading.tick();
      if (member.kind() != Tree::Kind::scalar) throw InputError("a component's name is a string or a number");
      if (listed && !names.find(member.text()))
        throw InputError(fmt::format("{} is not among the 'components'", shown(member.text())));
      members.push_back(names.node(member.text()));
    }
    std::ranges::sort(members);
    if (const auto twice = std::ranges::adjacent_find(members); twice != members.end())
      throw InputError(fmt::format("the set names {} twice", shown(names.nodes()[*twice].id)));
  }
  if (system.sets.empty()) reading.fail_at(sets.line(), fmt::format("the list '{}' is empty", sets.key()));
  for (const NodeName& component : names.nodes()) system.components.push_back(component.id);
  if (const auto order = file.find("order"); order && order->kind() != Tree::Kind::null)
    system.order = read_order(reading, *json_list(reading, file, {"order"}), system.sets.size());
  reading.add(std::move(system), {}, file.line());
  read_attributes(reading, file, names, reading.inputs.back());
}

} // namespace relpoly::reading
