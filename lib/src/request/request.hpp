// All that a caller asks of a command, as plain data. The program fills it in from its command line, a claims
// file from a section, and Python from keywords: all through the flags of flags.hpp.
#pragma once

#include <relpoly/read.hpp>
#include <relpoly/recurrence.hpp>
#include <relpoly/tube.hpp>
#include <relpoly/verify.hpp>

#include <memory>

namespace relpoly::request {

struct Command;

/// An input that the caller holds in memory. Results name its parts by their positions.
struct Held {
  using Attributes = std::vector<std::vector<std::pair<std::string, std::string>>>;

  Structure structure;
  Attributes attributes;          ///< None, or those of each edge, or of each component of a system.
  std::optional<FiniteSets> sets; ///< In place of a structure.
  Attributes node_attributes;
};

/// Where inputs come from. A file may hold many.
struct Source {
  enum class Kind : std::uint8_t { file, text, graph, k_of_n, line, ring, held };

  Kind kind;
  std::string
      text; ///< A path, a network as text, a standard one, "K,N", or the caller's name for what it holds.
  std::shared_ptr<const Held> held;
};

/// What a command is run on, which decides the input flags that it takes.
enum class Takes : std::uint8_t {
  nothing,    ///< It is run once.
  sets,       ///< Collections of finite sets.
  networks,   ///< Networks with no terminals.
  structures, ///< Networks with terminals, systems and k-out-of-n.
  sequences,  ///< Families of those, with a member for each n.
};

/// The text that `verify` checks.
struct Claims {
  std::string text;
  std::string name = "the claim"; ///< For messages.
  std::size_t first_line = 1;
  std::string title; ///< Of a section of a claims file.
};

/// Most members have the name of their flag.
struct Request {
  const Command* command = nullptr;
  Takes takes = Takes::structures; ///< The command's, unless its flags say what to compute on.
  Options options;
  std::optional<std::string> checkpoint;
  /// The flags of a command line, with no dashes, and their values. Shared, since a stream copies its
  /// request.
  std::shared_ptr<const std::vector<std::pair<std::string, std::string>>> typed;

  // The inputs.
  std::vector<Source> sources;
  ReadOptions reading;
  std::optional<std::string> source;
  std::vector<std::string> targets;
  std::optional<Variable> given; ///< In which the probabilities were given.
  Failures q;                    ///< Each is a case, in which all components are alike.
  bool q_by_component = false;   ///< They are one case, with a value for each component.
  std::optional<Rational> node_q;
  std::optional<std::string> node_table;
  bool fail_terminals = false;
  bool strong = false;
  bool both_ways = false;
  std::vector<std::string> left;
  std::vector<std::string> right;
  bool ring = false;
  std::optional<std::size_t> first;

  // What is wanted.
  std::optional<Variable> variable;
  std::optional<Basis> basis;
  std::vector<Method> methods;
  std::optional<Family> family;
  std::optional<std::size_t> order;
  std::optional<std::size_t> truncate;
  std::vector<std::vector<std::size_t>> excluded;
  std::optional<System::Kind> list;
  std::optional<std::size_t> nodes;
  std::optional<std::size_t> edges;
  std::optional<std::string> by_type;
  std::vector<std::size_t> measures; ///< Positions among those that `importance` offers.
  std::optional<Summand> of;
  std::optional<std::size_t> terms;
  std::optional<Integer> at;
  bool b_file = false;
  bool each_target = false;
  bool factored = false;
  bool multivariate = false;
  bool cross_check = false;
  bool interval = false;
  bool input_output = false;
  bool bounds = false;
  bool broken_circuits = false;
  bool only_circuits = false;
  bool irrelevant = false;
  bool weights = false;

  // What is to be verified.
  std::optional<Quantity> about;
  std::optional<std::string> claim;
  std::optional<std::string> claim_file;
  Claims claims;
  std::vector<Request> sections; ///< Of a claims file.

  // How it is shown.
  std::string format = "text";
  bool format_given = false;
  bool fits_screen = true; ///< Whether text is shortened where it goes to a terminal.
  std::optional<std::size_t> digits;
  std::optional<std::string> output;
  std::optional<std::string> plot;
  bool log_log = false;
  bool quiet = false;
};

} // namespace relpoly::request
