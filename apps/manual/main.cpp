// Writes the man page and the completions for shells, from the tables that --help prints.
#include "completion.hpp"
#include "request/command.hpp"

#include <fstream>

namespace relpoly::request {
namespace {

std::string roff(const std::string& text) {
  std::string escaped = "\\&"; // or a leading full stop would start a request
  for (const char c : text) {
    switch (c) {
    case '\\': escaped += "\\e"; break;
    case '-': escaped += "\\-"; break;
    case '\'': escaped += "\\(aq"; break;
    case '`': escaped += "\\(ga"; break;
    case '^': escaped += "\\(ha"; break;
    default: escaped += c;
    }
  }
  return escaped;
}

std::string man_entry(const Flag& flag) {
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(joined(flag.spellings(), ", ")),
                     roff(flag.value), roff(flag.help));
}

std::string man_page() {
  std::string page = ".TH RELPOLY 1 \"\" \"relpoly " RELPOLY_VERSION R"(" "User Commands"
.SH NAME
relpoly \- exact reliability polynomials of networks, and bounds on them
.SH SYNOPSIS
.B relpoly
.I COMMAND
.RI [ OPTIONS ]
.RI [ FILE ...]
.SH DESCRIPTION
Each edge of a network works with probability p, and fails with probability q = 1 \- p.
Rel is the probability that the terminals stay connected.
.B relpoly
gives it as a polynomial with every integer coefficient, bounds it in closed form, and checks published results.
.PP
A
.I FILE
holds a network in any common format, and \- is standard input.
Results go to standard output; warnings, notes and progress go to standard error.
.SH COMMANDS
)";
  std::vector<FlagGroup> common;
  for (const Command* command : commands()) {
    page += fmt::format(".SS {}\n{}.\n.PP\n.EX\n", command->name, roff(command->summary));
    for (const std::string& example : command->examples) page += roff(example) + '\n';
    page += ".EE\n";
    const std::vector<FlagGroup> groups = flag_groups(*command);
    for (const Flag& flag : groups.front().flags) page += man_entry(flag);
    if (command->name == "exact") common.assign(groups.begin() + 1, groups.end()); // it takes them all
  }
  page += ".SH OPTIONS\n.B relpoly\n.I COMMAND\n.B \\-\\-help\nlists those that apply to a command.\n";
  for (const FlagGroup& group : common) {
    page += ".SS " + group.title + '\n';
    for (const Flag& flag : group.flags) page += man_entry(flag);
  }
  return page + R"(.SH EXIT STATUS
.IP 0
Done.
.IP 1
A claim is false.
.IP 2
Bad usage or input.
.IP 3
Past a limit of size, memory or time; or a claim is undecided.
.IP 4
A failed self-check, or output that could not be written.
.SH SEE ALSO
The manual, which starts at
.I share/doc/relpoly/README.md
below the prefix of the installation.
)";
}

bool write(const char* path, const std::string& text) { return (std::ofstream(path) << text).flush().good(); }

} // namespace
} // namespace relpoly::request

int main() {
  using namespace relpoly::request;
  return write("relpoly.1", man_page()) && write("relpoly.bash", bash_completion()) &&
                 write("relpoly.zsh", zsh_completion()) && write("relpoly.fish", fish_completion())
             ? 0
             : 1;
}
