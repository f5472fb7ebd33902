#include "analysis/claim/passage.hpp"

#include <relpoly/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::claims {

void Passage::append(std::string_view part, std::string_view line, std::size_t number) {
  if (!origins_.empty()) text_ += '\n';
  origins_.push_back(
      {text_.size(), line, part.empty() ? 0 : static_cast<std::size_t>(part.data() - line.data()), number});
  text_ += part;
}

const Passage::Origin& Passage::origin(std::size_t offset) const {
  return *(std::ranges::upper_bound(origins_, offset, {}, &Origin::offset) - 1);
}

void Passage::fail(std::size_t offset, std::string_view cause) const {
  constexpr std::size_t context = 40;
  const Origin& from = origin(offset);
  const std::string_view line = from.line;
  const auto inside_letter = [](char byte) { return (byte & 0xc0) == 0x80; };
  const auto whole = [&](std::size_t at) {
    while (at < line.size() && inside_letter(line[at])) ++at;
    return std::min(at, line.size());
  };
  const std::size_t place = whole(from.column + offset - from.offset);
  const std::size_t start = whole(place - std::min(place, context));
  const std::size_t end = whole(place + context);
  const auto column = place + 1 - std::ranges::count_if(line.substr(0, place), inside_letter);
  throw InputError(fmt::format("{}, line {}, column {}: {}: {}{} HERE> {}{}", name_, from.number, column,
                               cause, start > 0 ? "[...]" : "", line.substr(start, place - start),
                               line.substr(place, end - place), end < line.size() ? "[...]" : ""));
}

} // namespace relpoly::claims
