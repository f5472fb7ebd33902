#include "arguments.hpp"

#include "request/help.hpp"

#include <filesystem>

namespace relpoly::cli {
namespace {

std::string overview() {
  std::string text = "Exact reliability polynomials of networks, and bounds on them.\n"
                     "Usage: relpoly COMMAND [OPTIONS] [FILE...]\n\nCommands:\n";
  for (const Command* command : request::commands())
    text += request::help_row(command->name, command->summary, 14);
  return text +
         "\n`relpoly COMMAND --help` lists a command's options.\n`relpoly --version` gives the version.\n"
         "p is the probability that a component works, and q = 1 - p.\n\n"
         "Examples:\n  relpoly exact --graph wheel:5\n  relpoly eval --network 'a-b, b-c, c-a' -p 0.9\n";
}

const Command* command_called(std::string_view name) {
  if (const Command* command = request::find_command(name)) return command;
  if (std::error_code unseen; std::filesystem::is_regular_file(name, unseen))
    throw InputError(fmt::format("a command comes before the file, as in: relpoly exact {}", name));
  Names names;
  for (const Command* command : request::commands()) names.push_back(command->name);
  throw InputError(fmt::format("{}; the first argument is one of {} (see relpoly --help)",
                               name.empty() ? "no command" : fmt::format("unknown command '{}'", name),
                               joined(names, ", ")));
}

} // namespace

Invocation parse_arguments(int count, const char* const* arguments) {
  const std::string_view first = count > 1 ? arguments[1] : "";
  const bool help = first == "--help" || first == "-h" || first == "help";
  if (first == "--version") return {.text = "relpoly " RELPOLY_VERSION "\n"};
  if (help && count == 2) return {.text = overview()};
  Request request{.command = command_called(help ? arguments[2] : first)};
  if (auto text =
          store_command_line(request, help ? Names{"--help"} : Names(arguments + 2, arguments + count)))
    return {.text = std::move(*text)};
  return {std::move(request)};
}

} // namespace relpoly::cli
