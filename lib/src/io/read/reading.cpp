#include "io/read/reading.hpp"

#include "io/read/strings.hpp"
#include "runtime/control.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {

void Reading::seek(std::size_t offset) {
  offset = std::min(offset, text.empty() ? 0 : text.size() - 1);
  const auto [low, high] = std::minmax(offset, offset_);
  const auto between = static_cast<std::size_t>(std::ranges::count(text.substr(low, high - low), '\n'));
  line = line_at_offset_ = offset < offset_ ? line_at_offset_ - between : line_at_offset_ + between;
  offset_ = offset;
  tick();
}

std::string_view Reading::next_line(std::string_view& rest, std::string_view comment_marks) {
  while (!rest.empty()) {
    ++line;
    tick();
    const std::string_view next = trimmed(take_line(rest));
    if (!next.empty() && comment_marks.find(next[0]) == std::string_view::npos) return next;
  }
  return {};
}

void Reading::tick() {
  if (++ticks_ % 4096 == 0) poll(options);
}

void Reading::require_room(double bytes) const {
  require_fit(options, "reading it this far", bytes + static_cast<double>(text.size()), 0,
              "raise the limit, or take a part of the network");
}

void Reading::remark(std::string_view message) const { note(options, fmt::format("{}: {}", name, message)); }

void Reading::remark_at(std::size_t where, std::string_view message) const {
  remark(fmt::format("line {}: {}", where, message));
}

void Reading::fail_at(std::size_t where, const std::string& cause) {
  line = where;
  throw InputError(cause);
}

void Reading::add(Structure structure, Failures q, std::size_t start) {
  inputs.push_back({name, std::string(format), std::move(structure), std::move(q)});
  starts_.push_back(start);
}

std::string Reading::placed(const Error& error) const {
  return line == 0 ? fmt::format("{}: {}", name, error.what())
                   : fmt::format("{}: line {}: {}", name, line, error.what());
}

void Reading::name_inputs() {
  if (inputs.size() > 1)
    for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i].name += ":" + std::to_string(starts_[i]);
}

} // namespace relpoly::reading
