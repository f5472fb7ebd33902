// Text in lines of a given width. A formula breaks before the sign of a term.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace relpoly {

/// Of escaped text. A word that no line can hold is cut, with a backslash at each cut. It stops once it has
/// more than `most` lines.
std::vector<std::string> wrapped(std::string_view text, std::size_t width, std::size_t most = SIZE_MAX);

/// The same in at most so many lines, with "..." for what is left out: the later digits of long numbers, and
/// all between the first words and the last.
std::vector<std::string> shortened(std::string_view text, std::size_t width, std::size_t most);

} // namespace relpoly
