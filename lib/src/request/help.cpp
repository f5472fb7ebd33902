#include "request/help.hpp"

#include "io/write/wrap.hpp"

#include <algorithm>
#include <array>

namespace relpoly::request {
namespace {

constexpr std::size_t help_width = 80;
constexpr std::size_t flag_indent = 26;

struct Section {
  std::string_view title;
  std::string_view names; ///< Each between spaces. A flag that no section names stays in its FlagGroup.
};

constexpr std::array sections{
    Section{"Common options", " graph source target p q format output "},
    Section{"Options", ""},
    Section{"What fails", " fail fail-terminals strong both-ways "},
    Section{"Probabilities",
            " p-attribute q-attribute mtbf-attribute mttr-attribute node-p node-q node-table "},
    Section{"Other inputs", " network k-of-n consecutive consecutive-ring "},
    Section{"Input", ""},
    Section{"Output", ""},
    Section{"Resources", ""}};

std::string_view title_of(const Flag& flag, const FlagGroup& group) {
  const std::string word = fmt::format(" {} ", flag.name());
  for (const auto [title, names] : sections)
    if (names.find(word) != std::string_view::npos) return title;
  return group.title;
}

} // namespace

std::string help_row(const std::string& name, const std::string& text, std::size_t indent) {
  std::string row = "  " + name;
  row += row.size() + 2 > indent ? '\n' + std::string(indent, ' ') : std::string(indent - row.size(), ' ');
  return row + joined(wrapped(text, help_width - indent), '\n' + std::string(indent, ' ')) + '\n';
}

std::string help_of(const Command& command) {
  const bool takes_files = command.takes != Takes::nothing;
  std::string text =
      fmt::format("{}\nUsage: relpoly {} [OPTIONS]{}\n", joined(wrapped(command.summary, help_width), "\n"),
                  command.name, takes_files ? " [FILE...]" : "");
  const std::vector<FlagGroup> groups = flag_groups(command);
  for (const Section& section : sections) {
    const bool first = &section == sections.data();
    std::string rows =
        first && takes_files ? help_row("FILE", "Input files; - is standard input", flag_indent) : "";
    for (const FlagGroup& group : groups)
      for (const Flag& flag : group.flags)
        if (title_of(flag, group) == section.title)
          rows += help_row(flag.names + (flag.value.empty() ? "" : ' ' + flag.value), flag.help, flag_indent);
    if (first) rows += help_row("-h,--help", "Show this help", flag_indent);
    const std::string title = section.title == "Options" ? "Options of " + command.name
                              : section.title == "Input" ? "Reading a file"
                                                         : std::string(section.title);
    if (!rows.empty()) text += fmt::format("\n{}:\n{}", title, rows);
  }
  return text + "\nExamples:\n  " + joined(command.examples, "\n  ") + '\n';
}

} // namespace relpoly::request
