#include "io/read/tree.hpp"

#include "io/read/strings.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

namespace relpoly::reading {

std::optional<Tree::Item> Tree::Item::find(std::string_view wanted) const {
  std::optional<Item> exact;
  std::optional<Item> alike;
  for (const Item child : *this) {
    if (child.key() == wanted) {
      if (exact) tree_->reading_.fail_at(child.line(), fmt::format("the key {} is repeated", shown(wanted)));
      exact = child;
    } else if (!alike && same_word(child.key(), wanted)) {
      alike = child;
    }
  }
  return exact ? exact : alike;
}

// Decoding makes a file of at most 2^30 bytes at most three times as long, so 32 bits hold every size.
void Tree::add(Kind kind, std::string_view key, std::string_view text) {
  const auto narrow = [](std::size_t size) { return static_cast<std::uint32_t>(size); };
  const std::uint32_t index = narrow(entries_.size());
  if (index % 4096 == 4095)
    reading_.require_room(static_cast<double>(entries_.size() * sizeof(Item::Entry) + pool_.capacity()));
  entries_.push_back({narrow(pool_.size()), narrow(key.size()), narrow(text.size()), narrow(reading_.line),
                      index + 1, kind});
  pool_.append(key).append(text);
  if (kind != Kind::list && kind != Kind::record) return;
  require_depth(open_.size());
  open_.push_back(index);
}

void Tree::close() {
  entries_[open_.back()].end = static_cast<std::uint32_t>(entries_.size());
  open_.pop_back();
}

Tree::Item Tree::finish() {
  close();
  return {*this, 0};
}

std::string_view label_in(Tree::Item node) {
  std::string_view label;
  for (const Tree::Item child : node) {
    if (same_word(child.key(), "label") && !child.text().empty()) return child.text();
    if (same_word(child.key(), "name")) label = child.text();
  }
  return label;
}

bool is_true(Reading& reading, Tree::Item flag) {
  if (flag.text() == "0" || same_word(flag.text(), "false")) return false;
  if (flag.text() == "1" || same_word(flag.text(), "true")) return true;
  reading.fail_at(flag.line(),
                  fmt::format("{} is {}, not true or false, 1 or 0", flag.key(), shown(flag.text())));
}

} // namespace relpoly::reading
