#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

namespace relpoly {
namespace {

Caller current_caller = Caller::cpp;

/// Where a spelling is empty, or a name has no row, it is the name with _ for -.
struct Spelling {
  std::string_view name;
  std::string_view cpp;
  std::string_view python = {};
};

constexpr auto setting_spellings = std::to_array<Spelling>({
    {"about", "Topic::quantity"},
    {"checkpoint", "Options::checkpoint"},
    {"columns", "ReadOptions::columns"},
    {"cross-check", "the cross-check"},
    {"directed", "ReadOptions::directed = true", "directed=True"},
    {"edges", "Ensemble::edges"},
    {"engine", "Options::engine"},
    {"exclude", "BoundsRequest::excluded"},
    {"fail", "Connection::fail"},
    {"fail-terminals", "Connection::fail_terminals", "fail_terminals=True"},
    {"family", "BoundsRequest::family"},
    {"from", "ReadOptions::format", "format"},
    {"header", "ReadOptions::header = true", "header=True"},
    {"interval", "reliability_interval()", "interval()"},
    {"largest-component", "largest_component()", "largest_component=True"},
    {"max-memory", "Options::max_memory"},
    {"method", "BoundsRequest::method"},
    {"mtbf-attribute", "ReadOptions::mtbf_attribute"},
    {"mttr-attribute", "ReadOptions::mttr_attribute"},
    {"multivariate", "BoundsRequest::multivariate", "multivariate=True"},
    {"no-header", "ReadOptions::header = false", "header=False"},
    {"nodes", "Ensemble::nodes"},
    {"p-attribute", "ReadOptions::p_attribute"},
    {"part", "ReadOptions::part"},
    {"q-attribute", "ReadOptions::q_attribute"},
    {"simple", "ReadOptions::simple", "simple=True"},
    {"strong", "Connection::all_pairs", "strong=True"},
    {"threads", "Options::threads"},
    {"time-limit", "Options::deadline"},
    {"truncate", "a truncation"},
    {"undirected", "directed = false", "directed=False"},
    {"var", "Topic::variable"},
});

constexpr auto command_spellings = std::to_array<Spelling>({
    {"cuts --list", "minimal_sets", "mincuts() or minpaths"},
    {"eval", "reliability_at", "evaluate"},
    {"exact", "reliability"},
    {"info", "estimate"},
});

std::string identifier(std::string_view name, std::span<const Spelling> spellings) {
  if (const auto row = std::ranges::find(spellings, name, &Spelling::name); row != spellings.end())
    if (const std::string_view own = current_caller == Caller::cpp ? row->cpp : row->python; !own.empty())
      return std::string(own);
  std::string plain(name);
  std::ranges::replace(plain, '-', '_');
  return plain;
}

} // namespace

void set_caller(Caller caller) { current_caller = caller; }

std::string setting(std::string_view name) {
  if (current_caller != Caller::program) return identifier(name, setting_spellings);
  return fmt::format("{}{}", name.size() == 1 ? "-" : "--", name);
}

std::string setting(std::string_view name, std::string_view value) {
  if (current_caller == Caller::program) return fmt::format("{} {}", setting(name), value);
  if (current_caller == Caller::cpp) return fmt::format("{} = {}", setting(name), value);
  if (value.find(',') != std::string_view::npos) return fmt::format("{}=({})", setting(name), value);
  const bool number = value.find_first_not_of("0123456789.N") == std::string_view::npos;
  return fmt::format("{0}={2}{1}{2}", setting(name), value, number ? "" : "\"");
}

std::string either_setting(std::string_view first, std::string_view second) {
  return setting(first) + " or " + setting(second);
}

std::string command_name(std::string_view name) {
  if (current_caller == Caller::program) return fmt::format("`{}`", name);
  return identifier(name, command_spellings) + "()";
}

} // namespace relpoly
