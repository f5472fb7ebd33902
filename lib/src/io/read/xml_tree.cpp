#include "io/read/xml_tree.hpp"

#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {

std::string_view local_name(Element element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

Element child_named(Element parent, std::string_view name) {
  return parent.find_child([&](Element child) { return local_name(child) == name; });
}

std::string_view text_of(Element element) { return trimmed(element.text().get()); }

void go_to(Reading& reading, Element element) {
  reading.seek(static_cast<std::size_t>(element.offset_debug()));
}

std::string_view required_attribute(Element element, const char* name) {
  const pugi::xml_attribute attribute = element.attribute(name);
  if (attribute.empty())
    throw InputError(fmt::format("the element {} has no attribute '{}'", shown(element.name()), name));
  return attribute.value();
}

std::vector<Element> children_named(Element parent, std::string_view name) {
  std::vector<Element> found;
  for (const Element child : parent.children())
    if (local_name(child) == name) found.push_back(child);
  return found;
}

void parse_xml(Reading& reading, pugi::xml_document& document, unsigned flags) {
  const std::string_view text = reading.text;
  // pugixml holds a copy of the text, and about 64 bytes an element and 40 an attribute.
  reading.require_room(static_cast<double>(text.size() + 64 * std::ranges::count(text, '<') +
                                           40 * std::ranges::count(text, '=')));
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.data(), text.size(), flags | pugi::parse_doctype, pugi::encoding_utf8);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!parsed) {
    const auto offset = static_cast<std::size_t>(parsed.offset);
    reading.seek(offset);
    throw InputError(fmt::format("the XML is {}: {}",
                                 offset + 2 >= text.size() ? "cut off" : "not well formed",
                                 lowercase(parsed.description())));
  }
  for (const Element root : document.children())
    if (root.type() == pugi::node_doctype &&
        std::string_view(root.value()).find("<!ENTITY") != std::string_view::npos) {
      go_to(reading, root);
      throw InputError("it declares XML entities, which are not expanded; write their text in place");
    }
}

} // namespace relpoly::reading
