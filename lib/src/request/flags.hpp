// A flag is one row: its names, its help, and the function that stores its value in a Request. The command
// line, --help, the man page, claims files and Python's keywords all go by these rows.
#pragma once

#include <relpoly/error.hpp>

#include "model/enum_names.hpp"
#include "request/request.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

namespace relpoly::request {

/// The value that one flag was given. Each function throws an InputError that names the flag.
struct Argument {
  std::string name; ///< As the caller spells it.
  std::string text;

  std::size_t whole(std::size_t least, std::size_t most = 1'000'000'000'000) const;
  /// The items of a comma list. A caller whose items may hold commas puts NUL between them.
  std::vector<Argument> items() const;
  [[noreturn]] void refuse(std::string_view expected) const;
};

struct Flag {
  std::string names; ///< "-t,--target"
  std::string value; ///< "NODE"; empty for a switch.
  std::string help;
  void (*store)(Request&, const Argument&);
  Names choices = {}; ///< The values that a shell may offer.
  bool repeats = false;

  /// "target"
  std::string_view name() const;
  /// "-t" and "--target"
  Names spellings() const;
};

inline void assign(bool& member, const Argument& /*given*/) { member = true; }
inline void assign(std::string& member, const Argument& given) { member = given.text; }
inline void assign(Names& member, const Argument& given) { member.push_back(given.text); }
inline void assign(std::optional<std::string>& member, const Argument& given) { member = given.text; }
inline void assign(Failing& member, const Argument& given) {
  member = one_of<Failing>(given.name, given.text);
}
template <class Enum>
void assign(std::optional<Enum>& member, const Argument& given) {
  member = one_of<Enum>(given.name, given.text);
}

/// Stores a switch, a text or a member of an enumeration. `path` leads from the Request to its place.
template <auto... path>
void store(Request& request, const Argument& given) {
  assign((request.*....*path), given);
}

template <auto member, std::size_t least>
void store_whole(Request& request, const Argument& given) {
  request.*member = given.whole(least);
}

/// The bases, and "factored", which is a way to write the power basis.
Names basis_names();
void store_basis(Request& request, const Argument& given);
void store_method(Request& request, const Argument& given);
void store_order(Request& request, const Argument& given);
void store_p(Request& request, const Argument& given);
void store_q(Request& request, const Argument& given);
/// What the last two do with the numbers that they have read.
void set_probabilities(Request& request, Variable variable, std::vector<Rational> values);

// Flags that several commands list among their own.
Flag variable_flag(std::string help);
Flag family_flag();
Flag truncate_flag(std::string help);
Flag multivariate_flag();
Flag cross_check_flag();
Flag each_target_flag();

std::vector<Flag> input_flags(const Command& command);
std::vector<Flag> resource_flags();

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

/// All that a command takes, its own first.
std::vector<FlagGroup> flag_groups(const Command& command);

/// Names of flags, with no dashes, and their values.
using Keywords = std::vector<std::pair<std::string, std::string>>;

// Each of these stores what it is given, and throws InputError for bad usage.
void store_keywords(Request& request, const std::vector<FlagGroup>& groups, const Keywords& keywords);
void store_arguments(Request& request, const std::vector<Flag>& flags, Names arguments);
/// The arguments after the name of the request's command. Returns its help, where they ask for that.
std::optional<std::string> store_command_line(Request& request, Names arguments);

} // namespace relpoly::request
