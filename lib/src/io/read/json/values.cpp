#include "io/read/json/values.hpp"

#include "io/read/strings.hpp"

#include <fmt/format.h>

namespace relpoly::reading {

std::vector<Json> json_items(Json list) {
  std::vector<Json> items;
  for (const Json item : list) items.push_back(item);
  return items;
}

std::optional<Json> json_part(Reading& reading, Json parent, std::initializer_list<std::string_view> keys) {
  std::optional<Json> part;
  for (const std::string_view key : keys) {
    const auto found = parent.find(key);
    if (!found || !found->has_items()) continue;
    if (part)
      reading.fail_at(found->line(), fmt::format("it has both '{}' and '{}'; keep one", part->key(), key));
    part = found;
  }
  return part;
}

std::optional<Json> json_list(Reading& reading, Json parent, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys)
    if (const auto found = parent.find(key); found && found->kind() != Tree::Kind::list)
      reading.fail_at(found->line(), fmt::format("'{}' must be a list", key));
  return json_part(reading, parent, keys);
}

std::string json_name(Json value) {
  if (value.kind() == Tree::Kind::scalar) return std::string(value.text());
  if (value.kind() == Tree::Kind::record && value.find("id")) return json_name(*value.find("id"));
  if (value.kind() != Tree::Kind::list) throw InputError("expected a name: a string or a number");
  std::string name;
  for (const Json part : value) name += (name.empty() ? "" : ", ") + json_name(part);
  return "(" + name + ")";
}

} // namespace relpoly::reading
