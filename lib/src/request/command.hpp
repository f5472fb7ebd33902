// A command turns each input into a report. Each has one file in commands/, and a row in command.cpp.
#pragma once

#include "io/write/plot.hpp"
#include "io/write/report.hpp"
#include "request/flags.hpp"
#include "request/inputs.hpp"

#include <relpoly/census.hpp>

#include <set>

namespace relpoly::request {

/// The exit status of the program.
enum class Status : std::uint8_t { done = 0, false_claim = 1, bad_input = 2, past_limit = 3, failed = 4 };

/// What one input adds to the result of a command that takes all its inputs together.
struct Entry {
  std::string name;
  Polynomial rel;
  std::size_t nodes = 0;
  std::size_t edges = 0;
  std::size_t components = 0;
  std::string convention;
};

/// What such a command has gathered so far.
struct Tally {
  std::size_t inputs = 0; ///< Those that were read, whether or not they gave an entry.
  std::vector<Curve> curves;
  Census census;
  std::set<std::string> conventions;
};

struct Outcome {
  Report report;
  std::optional<Plot> plot;
  Status status = Status::done;
  std::optional<Entry> entry; ///< In place of a report.
};

/// Which of -p, -q, --p-attribute and --q-attribute a command takes.
enum class Probabilities : std::uint8_t {
  none,
  optional, ///< Only those that the flags name.
  required, ///< With no flag, an attribute named p or q.
};

struct Command {
  std::string name;
  std::string summary;
  Names examples; ///< Whole command lines, with which --help ends.
  Takes takes = Takes::structures;
  Probabilities probabilities = Probabilities::none;
  std::size_t digits = 0;  ///< The default of --digits, if it takes that.
  std::string digits_help; ///< Where they are not simply significant digits.
  bool plots = false;      ///< Whether it takes --plot.
  bool draws = false;      ///< Whether it takes --format dot.
  bool streams = false;    ///< Whether several graphs of a stream are worth running at once.
  std::vector<Flag> flags; ///< Its own.

  /// Checks its flags against each other, before any input is read. May be null.
  void (*check)(Request&) = nullptr;
  Outcome (*run)(const Subject&, const Request&) = nullptr;
  /// These two are for a command whose outcomes are entries. They come in the order of the inputs.
  void (*gather)(Tally&, Entry) = nullptr;
  std::optional<Outcome> (*finish)(const Tally&, const Request&) = nullptr;
};

/// As --help lists them.
const std::vector<const Command*>& commands();

/// Null where there is none.
const Command* find_command(std::string_view name);

/// Checks a request whose flags are all stored, and supplies its defaults. Throws InputError.
void settle(Request& request);

/// Those of the request's command. A report then also says what fails, unless only edges do.
Outcome run(const Subject& subject, const Request& request);
void gather(Tally& tally, Entry entry, const Request& request);
std::optional<Outcome> finish(const Tally& tally, const Request& request);

/// The checkpoint that the request names, for the command and its first input, if it has any.
std::shared_ptr<Checkpoint> resume(const Request& request, const Subject* first);

/// The one report of a request that is not yet settled. Unlike a batch, it ends at the first error.
Report answer(Request request);

} // namespace relpoly::request
