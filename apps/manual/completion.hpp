// Scripts that complete commands, flags and their values in each shell.
#pragma once

#include <string>

namespace relpoly::request {

std::string bash_completion();
std::string zsh_completion();
std::string fish_completion();

} // namespace relpoly::request
