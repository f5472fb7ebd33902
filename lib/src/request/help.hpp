// What --help prints.
#pragma once

#include "request/command.hpp"

namespace relpoly::request {

/// A name, and from the column `indent` on its text, wrapped for a terminal of the usual width.
std::string help_row(const std::string& name, const std::string& text, std::size_t indent);

/// The common flags come first, and examples last.
std::string help_of(const Command& command);

} // namespace relpoly::request
