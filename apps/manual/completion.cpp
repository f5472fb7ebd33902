#include "completion.hpp"

#include "request/command.hpp"

namespace relpoly::request {
namespace {

std::vector<Flag> flags_of(const Command& command) {
  std::vector<Flag> all;
  for (const FlagGroup& group : flag_groups(command))
    all.insert(all.end(), group.flags.begin(), group.flags.end());
  return all;
}

/// The start of a help text, without the characters that a shell would need quoted.
std::string brief(std::string help) {
  help.resize(std::min({help.size(), help.find(". "), help.find(':')}));
  std::erase_if(help, [](char c) { return std::string_view("'[]\\`").find(c) != std::string_view::npos; });
  return help;
}

bool takes_a_file(const Flag& flag) { return flag.value.starts_with("FILE"); }

std::string zsh_action(const Flag& flag) {
  if (takes_a_file(flag)) return "_files";
  if (flag.choices.empty()) return " ";
  std::string words;
  for (const char c : joined(flag.choices, " ")) words += c == ':' ? std::string("\\:") : std::string(1, c);
  // The name of a family is followed by its sizes, with no space.
  return flag.name() == "graph" ? " compadd -S \"\" " + words : '(' + words + ')';
}

} // namespace

std::string bash_completion() {
  Names names;
  std::string cases;
  for (const Command* command : commands()) {
    Names flags{"--help"};
    std::string values;
    for (const Flag& flag : flags_of(*command)) {
      for (std::string& spelling : flag.spellings()) flags.push_back(std::move(spelling));
      if (!flag.choices.empty())
        values += fmt::format("      {}) words='{}' ;;\n", joined(flag.spellings(), " | "),
                              joined(flag.choices, " "));
    }
    cases += fmt::format("  {})\n    [[ $word == -* ]] && words='{}'\n    case $previous in\n{}    esac ;;\n",
                         names.emplace_back(command->name), joined(flags, " "), values);
  }
  return fmt::format(R"(_relpoly() {{
  local word=$2 previous=$3 words=
  ((COMP_CWORD == 1)) && words='{} --help --version'
  ((COMP_CWORD > 1)) && case ${{COMP_WORDS[1]}} in
{}  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  if [[ ${{COMPREPLY[*]}} == *: ]]; then compopt -o nospace 2>/dev/null; fi
}}
complete -o default -F _relpoly relpoly relpoly-mpi
)",
                     joined(names, " "), cases);
}

std::string zsh_completion() {
  std::string summaries;
  std::string cases;
  for (const Command* command : commands()) {
    summaries += fmt::format("    '{}:{}'\n", command->name, brief(command->summary));
    cases += fmt::format("{}) _arguments '--help[Show the options]'", command->name);
    for (const Flag& flag : flags_of(*command)) {
      for (const std::string& spelling : flag.spellings())
        cases += fmt::format(" \\\n  '{}{}[{}]{}'", flag.repeats ? "*" : "", spelling, brief(flag.help),
                             flag.value.empty() ? "" : fmt::format(":{}:{}", flag.name(), zsh_action(flag)));
    }
    cases += " \\\n  '*:file:_files' ;;\n";
  }
  return fmt::format(R"(#compdef relpoly relpoly-mpi
if ((CURRENT == 2)); then
  local -a summaries=(
{}  )
  _describe command summaries
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     summaries, cases);
}

std::string fish_completion() {
  std::string script;
  for (const Command* command : commands()) {
    script += fmt::format("complete -c relpoly -n __fish_use_subcommand -f -a {} -d '{}'\n", command->name,
                          brief(command->summary));
    for (const Flag& flag : flags_of(*command)) {
      script += fmt::format("complete -c relpoly -n '__fish_seen_subcommand_from {}'", command->name);
      for (const std::string& spelling : flag.spellings())
        script += spelling.starts_with("--") ? " -l " + spelling.substr(2) : " -s " + spelling.substr(1);
      if (!flag.value.empty()) script += takes_a_file(flag) ? " -r" : " -x";
      if (!flag.choices.empty()) script += fmt::format(" -a '{}'", joined(flag.choices, " "));
      script += fmt::format(" -d '{}'\n", brief(flag.help));
    }
  }
  return script;
}

} // namespace relpoly::request
