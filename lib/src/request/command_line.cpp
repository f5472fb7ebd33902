// Flags as the command line and claims files have them. The only file that knows CLI11.
#include "request/command.hpp"
#include "request/help.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

namespace relpoly::request {
namespace {

/// Nothing is stored unless all the arguments parse.
void parse(CLI::App& app, Request& request, bool takes_files, const std::vector<FlagGroup>& groups,
           Names arguments) {
  Names files;
  Keywords keywords;
  const CLI::callback_t keep_files = [&files](const Names& given) {
    files = given;
    return true;
  };
  if (takes_files) app.add_option("FILE", keep_files)->expected(0, -1)->allow_extra_args();
  for (const auto& [title, flags] : groups)
    for (const Flag& flag : flags) {
      const auto keep_switch = [&] { keywords.emplace_back(flag.name(), ""); };
      const CLI::callback_t keep_values = [&](const Names& values) {
        for (const std::string& value : values) keywords.emplace_back(flag.name(), value);
        return true;
      };
      CLI::Option* option = flag.value.empty()
                                ? app.add_flag_callback(flag.names, keep_switch)->disable_flag_override()
                                : app.add_option(flag.names, keep_values);
      if (flag.repeats) option->take_all();
    }
  std::ranges::reverse(arguments); // as CLI11 wants them
  app.parse(arguments);
  for (std::string& path : files) request.sources.push_back({Source::Kind::file, std::move(path)});
  store_keywords(request, groups, keywords);
  request.typed = std::make_shared<const Keywords>(std::move(keywords));
}

} // namespace

void store_arguments(Request& request, const std::vector<Flag>& flags, Names arguments) {
  CLI::App app;
  app.set_help_flag();
  try {
    parse(app, request, true, {{"Options", flags}}, std::move(arguments));
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
}

std::optional<std::string> store_command_line(Request& request, Names arguments) {
  const Command& command = *request.command;
  CLI::App app(command.summary, "relpoly " + command.name);
  const std::string advice = fmt::format(" (see relpoly {} --help)", command.name);
  try {
    parse(app, request, command.takes != Takes::nothing, flag_groups(command), std::move(arguments));
  } catch (const CLI::CallForHelp&) {
    return help_of(command);
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what() + advice);
  }
  return std::nullopt;
}

} // namespace relpoly::request
