#include "analysis/claim/sections.hpp"
#include "io/read/file.hpp"
#include "io/read/text.hpp"
#include "request/commands/reports.hpp"
#include "request/commands/verdicts.hpp"
#include "request/sequences.hpp"

#include <filesystem>
#include <unistd.h>

namespace relpoly::request {
namespace {

/// Those that say what claims are about: on the command line, or in a section of a claims file.
std::vector<Flag> topic_flags() {
  std::vector<Flag> flags{
      {"--about", "WHAT",
       "rel (default), unreliability, bound, sets, ratio, chromatic, chromatic-sets, whitney, tutte or "
       "cut-weights; for an ensemble: ensemble, upper, lower, disconnected or disconnected-bound",
       store<&Request::about>, names_of<Quantity>()},
      {"--basis", "NAME", "Of a list: power, N, F, C, H or signature. Default: whichever fits", store_basis,
       names_of<Basis>()},
      variable_flag("What a letter such as x stands for, or the variable of a list"),
      {"--method", "NAME", "Of a bound: improved (default), classical or tube", store_method,
       names_of<Method>()},
      family_flag(),
      {"--order", "N", "Of a bound, or the v of one cut-set weight", store_order},
      {"--nodes", "K", "Of an ensemble", store_whole<&Request::nodes, 1>},
      {"--edges", "N", "Of an ensemble", store_whole<&Request::edges, 0>}};
  std::ranges::move(sequence_flags(), std::back_inserter(flags));
  return flags;
}

std::vector<Flag> verify_flags() {
  std::vector<Flag> flags = topic_flags();
  flags.insert(flags.begin(),
               {{"--claim", "TEXT", "As it was printed; - is standard input, which is also the default",
                 store<&Request::claim>},
                {"--claim-file", "FILE", "The same in a file; or a claims file, which brings its own inputs",
                 store<&Request::claim_file>}});
  flags.push_back(cross_check_flag());
  return flags;
}

void settle_topic(Request& request) {
  if (request.nodes.has_value() != request.edges.has_value())
    throw InputError("an ensemble needs both " + setting("nodes") + " and " + setting("edges"));
  if (request.nodes) request.takes = Takes::nothing;
  if (request.nodes || !is_about_sequences(request)) return;
  request.takes = Takes::sequences;
  if (!request.of && request.about == Quantity::chromatic) request.of = Summand::chromatic;
  if (!request.of && request.about == Quantity::bound) request.of = Summand::bound;
  const bool other = request.about && request.about != Quantity::reliability &&
                     request.about != Quantity::chromatic && request.about != Quantity::bound;
  if (other || request.basis || request.cross_check)
    throw InputError(fmt::format("a claim about a family takes {}, and no {}", setting("of"),
                                 either_setting("basis", "cross-check")));
}

/// A fault in a section's arguments, with the number of their line.
InputError in_section(const Claims& claims, const InputError& error) {
  return InputError(fmt::format("{}, line {}: {}", claims.name, claims.first_line - 1, error.what()));
}

Request section_request(const ClaimSection& text, const Request& whole) {
  Request section{.command = whole.command};
  section.claims = {std::string(text.claims.text), text.claims.name, text.claims.first_line, text.title};
  std::vector<Flag> flags = input_flags(*whole.command);
  for (Flag& flag : topic_flags()) flags.push_back(std::move(flag));
  try {
    store_arguments(section, flags, text.arguments);
    const std::filesystem::path folder = std::filesystem::path(whole.claim_file.value_or("")).parent_path();
    for (Source& source : section.sources)
      if (source.kind == Source::Kind::file)
        source.text = (folder.empty() && source.text == "-" ? "." : folder) / source.text;
    if (section.node_table) section.node_table = (folder.empty() ? "." : folder) / *section.node_table;
    settle_topic(section);
    if (section.nodes) section.sources.clear(); // a claim about an ensemble reads none
    settle_inputs(section);
  } catch (const InputError& error) {
    throw in_section(section.claims, error);
  }
  return section;
}

Claims read_claims(Request& request) {
  std::optional<std::string>& file = request.claim_file;
  const std::string ways = setting("claim", "TEXT") + " or " + setting("claim-file", "FILE");
  if (request.claim && file) throw InputError("give either " + ways);
  if (!request.claim && !file && (reads_standard_input(request) || isatty(STDIN_FILENO) != 0))
    throw InputError("no claim: give " + ways);
  if (!file && request.claim.value_or("-") == "-") file = "-";
  if (file == "-" && reads_standard_input(request))
    throw InputError("standard input cannot hold both the network and the claim");
  Claims claims =
      file ? Claims{read_text(*file, request.options), reading::input_name(*file)} : Claims{*request.claim};
  if (claims.text.find_first_not_of(" \t\r\n") == std::string::npos)
    throw InputError(fmt::format("{} is empty: it has no formula, list or number to check; {} gives one",
                                 claims.name, setting("claim", "TEXT")));
  return claims;
}

void check_verify(Request& request) {
  settle_topic(request);
  const Claims& claims = request.claims = read_claims(request);
  if (is_claims_file(claims.text)) {
    request.takes = Takes::nothing;
    for (const ClaimSection& section : claim_sections({claims.text, claims.name}))
      request.sections.push_back(section_request(section, request));
  } else if (request.claim_file && request.sources.empty() && !request.nodes) {
    throw InputError(fmt::format(
        "no input: {} does not begin with \"relpoly claims 1\", so it brings none of its own", claims.name));
  }
}

void add_findings(std::vector<Finding>& findings, const Subject& subject, const Request& request) {
  if (subject.cases.size() > 1)
    throw InputError("verify takes one value of " + either_setting("p", "q") +
                     "; a table can have a column of them");
  Topic topic{request.about, request.basis, request.variable, {}, request.family, request.order};
  topic.given = request.given.value_or(Variable::q);
  if (!request.methods.empty()) topic.method = request.methods.front();
  if (request.nodes) topic.ensemble = {*request.nodes, *request.edges};
  if (!subject.cases.empty()) topic.q = subject.cases.front().common_q;
  if (!subject.cases.empty() && !topic.q) topic.each_q = subject.cases.front().q;
  const auto& [text, name, first_line, title] = request.claims;
  const ClaimText claims{text, name, first_line, title.empty() && !subject.held ? subject.name : ""};
  const Structure* structure = topic.ensemble ? nullptr : &with_source(subject);
  for (Verdict& verdict :
       subject.sequence
           ? verify(*subject.sequence, claims, recurrence_request(request), topic.q, request.options)
           : verify(structure, claims, topic, request.options, request.cross_check))
    findings.push_back({title, std::move(verdict)});
}

Outcome run_verify(const Subject& subject, const Request& request) {
  std::vector<Finding> findings;
  if (request.sections.empty()) add_findings(findings, subject, request);
  for (Request section : request.sections) {
    section.options = request.options;
    section.cross_check = request.cross_check;
    std::vector<Subject> subjects;
    try {
      for_each_subject(section, [&](const Subject& each) { subjects.push_back(each); });
    } catch (const InputError& error) {
      throw in_section(section.claims, error);
    }
    for (const Subject& each : subjects) add_findings(findings, each, section);
  }
  return outcome_of(findings, request);
}

} // namespace

extern const Command verify_command{
    .name = "verify",
    .summary = "Whether a published polynomial or value is right, and where it differs",
    .examples = {"relpoly verify --graph wheel:5 --claim '1 - 4q^3 - 5q^4 + ...'",
                 "relpoly verify --graph bridge -s 1 -t 4 -p 0.9 --claim 0.97848"},
    .probabilities = Probabilities::optional,
    .flags = verify_flags(),
    .check = check_verify,
    .run = run_verify};

} // namespace relpoly::request
