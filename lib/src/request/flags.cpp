// The flags that several commands share, apart from those of their inputs; and how values are read.
#include "request/flags.hpp"

#include "io/read/strings.hpp"
#include "io/write/writer.hpp"
#include "request/command.hpp"
#include "solve/table.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace relpoly::request {
namespace {

/// The number with which `text` starts, or 0; and what follows it, in capitals and with no spaces.
std::pair<double, std::string> amount_and_unit(const std::string& text) {
  char* end = nullptr;
  const double amount = std::strtod(text.c_str(), &end);
  std::string unit;
  for (const unsigned char letter : std::string_view(end))
    if (letter != ' ') unit += static_cast<char>(std::toupper(letter));
  return {std::isfinite(amount) ? amount : 0, unit};
}

void store_max_memory(Request& request, const Argument& given) {
  auto [bytes, unit] = amount_and_unit(given.text);
  if (const std::size_t prefix = std::string_view("KMGTP").find(unit[0]); prefix != std::string_view::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(prefix + 1));
    unit.erase(0, unit.ends_with("IB") ? 2 : 1);
  }
  if (bytes < 1 || (!unit.empty() && unit != "B")) given.refuse("a size such as 512M or 8G");
  request.options.max_memory = static_cast<std::uint64_t>(std::min(bytes, 0x1p62));
}

void store_time_limit(Request& request, const Argument& given) {
  const auto [seconds, unit] = amount_and_unit(given.text);
  if (seconds <= 0 || (!unit.empty() && unit != "S")) given.refuse("a positive number of seconds");
  constexpr double century = 3.2e9; // the clock's nanoseconds overflow after three
  using Clock = std::chrono::steady_clock;
  const std::chrono::duration<double> span(std::min(seconds, century));
  request.options.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(span);
}

void store_threads(Request& request, const Argument& given) {
  request.options.threads = given.whole(1, 4096);
}
void store_digits(Request& request, const Argument& given) { request.digits = given.whole(1, 100'000); }

void store_format(Request& request, const Argument& given) {
  one_of(given.name, given.text, format_names());
  request.format = given.text;
  request.format_given = true;
}

std::vector<Flag> own_flags(const Command& command) {
  std::vector<Flag> flags = command.flags;
  const std::string usual = fmt::format("Significant digits of each decimal. Default: {}", command.digits);
  if (command.digits > 0)
    flags.push_back(
        {"--digits", "N", command.digits_help.empty() ? usual : command.digits_help, store_digits});
  return flags;
}

std::vector<Flag> output_flags(const Command& command) {
  std::vector<Flag> flags{
      {"--format", "NAME", "One of " + joined(format_names(), ", "), store_format, format_names()},
      {"-o,--output", "FILE", "Write the results to this file, whole or not at all", store<&Request::output>},
      {"--quiet", "", "Show no warnings, notes or progress", store<&Request::quiet>}};
  if (command.plots) flags.push_back({"--plot", "FILE.svg", "Also draw the result", store<&Request::plot>});
  if (command.plots && command.name != "roots")
    flags.push_back(
        {"--log-log", "", "Draw 1 - Rel against q, on logarithmic axes", store<&Request::log_log>});
  return flags;
}

} // namespace

std::size_t Argument::whole(std::size_t least, std::size_t most) const {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < least || number > most)
    refuse(fmt::format("a whole number from {} to {}", least, most));
  return number;
}

std::vector<Argument> Argument::items() const {
  const char separator = text.find('\0') == std::string::npos ? ',' : '\0';
  std::vector<Argument> all;
  for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(separator, start), text.size());
    all.push_back({name, std::string(reading::trimmed(std::string_view(text).substr(start, end - start)))});
  }
  return all;
}

void Argument::refuse(std::string_view expected) const {
  throw InputError(fmt::format("{}: '{}' is not {}", name, text, expected));
}

std::string_view Flag::name() const {
  const std::string_view last = std::string_view(names).substr(names.find(',') + 1);
  return last.substr(last.find_first_not_of('-'));
}

Names Flag::spellings() const {
  const std::size_t comma = names.find(',');
  if (comma == std::string::npos) return {names};
  return {names.substr(0, comma), names.substr(comma + 1)};
}

Names basis_names() {
  Names names = names_of<Basis>();
  names.emplace_back("factored");
  return names;
}

void store_basis(Request& request, const Argument& given) {
  const std::size_t index = one_of(given.name, given.text, basis_names());
  request.factored = index == names_of<Basis>().size();
  request.basis = request.factored ? Basis::power : static_cast<Basis>(index);
}

void store_method(Request& request, const Argument& given) {
  request.methods = {one_of<Method>(given.name, given.text)};
}

void store_order(Request& request, const Argument& given) {
  request.order = given.text == "all" ? all_orders : given.whole(1);
}

Flag variable_flag(std::string help) {
  return {"--var", "p|q", std::move(help), store<&Request::variable>, names_of<Variable>()};
}

Flag truncate_flag(std::string help) {
  return {"--truncate", "K|max", std::move(help), [](Request& request, const Argument& given) {
            request.truncate = given.text == "max" ? highest_degree : given.whole(0, 1'000'000);
          }};
}

Flag family_flag() {
  return {"--family", "NAME",
          "cuts (all of them), mincuts or paths. Default: mincuts for one target, paths for k-of-n, the sets "
          "of a system, else cuts",
          store<&Request::family>, names_of<Family>()};
}

Flag multivariate_flag() {
  return {"--multivariate", "", "One variable for each component", store<&Request::multivariate>};
}

Flag cross_check_flag() {
  return {"--cross-check", "", "Compute with two engines, and say which agreed",
          store<&Request::cross_check>};
}

Flag each_target_flag() {
  return {"--each-target", "", "With -s: the two-terminal result for every other node",
          store<&Request::each_target>};
}

std::vector<Flag> resource_flags() {
  static const Names engines = all_engine_names();
  return {
      {"--threads", "N", "Default: every core that it may use", store_threads},
      {"--max-memory", "SIZE", "Such as 512M or 8G. Default: most of the machine's", store_max_memory},
      {"--time-limit", "SECONDS", "For the whole run", store_time_limit},
      {"--checkpoint", "FILE", "Save finished work here, and resume from it", store<&Request::checkpoint>},
      {"--engine", "NAME",
       "One of " + joined(engines, ", ") +
           ". `relpoly info` lists those that apply. Default: the cheapest by estimate",
       store<&Request::options, &Options::engine>, engines}};
}

std::vector<FlagGroup> flag_groups(const Command& command) {
  return {{"Options", own_flags(command)},
          {"Input", input_flags(command)},
          {"Output", output_flags(command)},
          {"Resources", resource_flags()}};
}

void store_keywords(Request& request, const std::vector<FlagGroup>& groups, const Keywords& keywords) {
  std::vector<const Flag*> flags;
  for (const FlagGroup& group : groups)
    for (const Flag& flag : group.flags) flags.push_back(&flag);
  for (const auto& [name, text] : keywords) {
    const auto flag = std::ranges::find(flags, name, &Flag::name);
    if (flag == flags.end()) throw InputError(setting(name) + " does not apply here");
    (*flag)->store(request, {setting(name), text});
  }
}

} // namespace relpoly::request
