// The flags that name an input, and say how to read it, what fails in it and how often.
#include "algebra/decimal.hpp"
#include "io/read/formats.hpp"
#include "io/read/number.hpp"
#include "model/families.hpp"
#include "request/command.hpp"

namespace relpoly::request {
namespace {

void store_from(Request& request, const Argument& given) {
  request.reading.format = reading::format_named(given.text).name;
}

void store_columns(Request& request, const Argument& given) {
  const std::vector<Argument> ends = given.items();
  if (ends.size() != 2) given.refuse("of the form FROM,TO");
  request.reading.columns = {ends[0].text, ends[1].text};
}

template <Source::Kind kind>
void store_source(Request& request, const Argument& given) {
  request.sources.push_back({kind, given.text});
}

InputError exclusive(std::string_view first, std::string_view second) {
  return InputError(fmt::format("{} and {} exclude each other", setting(first), setting(second)));
}

template <bool directed>
void store_directed(Request& request, const Argument& /*given*/) {
  if (request.reading.directed == !directed) throw exclusive("directed", "undirected");
  request.reading.directed = directed;
}

template <bool header>
void store_header(Request& request, const Argument& /*given*/) {
  if (request.reading.header == !header) throw exclusive("header", "no-header");
  request.reading.header = header;
}

template <auto member>
void store_attribute(Request& request, const Argument& given) {
  if (given.text.empty()) throw InputError("an attribute needs a name");
  request.reading.*member = given.text;
  if (!request.reading.p_attribute.empty() && !request.reading.q_attribute.empty())
    throw exclusive("p-attribute", "q-attribute");
}

std::vector<Rational> probabilities_in(const Argument& given) {
  try {
    return parse_probabilities(given.text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", given.name, error.what()));
  }
}

template <Variable variable>
void store_node_probability(Request& request, const Argument& given) {
  const std::vector<Rational> values = probabilities_in(given);
  if (request.node_q) throw exclusive("node-p", "node-q");
  if (values.size() != 1) given.refuse("one probability");
  request.node_q = variable == Variable::p ? 1 - values[0] : values[0];
}

} // namespace

void store_p(Request& request, const Argument& given) {
  set_probabilities(request, Variable::p, probabilities_in(given));
}

void store_q(Request& request, const Argument& given) {
  set_probabilities(request, Variable::q, probabilities_in(given));
}

void set_probabilities(Request& request, Variable variable, std::vector<Rational> values) {
  if (request.given)
    throw InputError("give either " + either_setting("p", "q") + ", which exclude each other");
  for (Rational& value : values) {
    if (value < 0 || value > 1)
      throw InputError(exact_decimal(value) + " is not a probability: it lies outside [0, 1]");
    if (variable == Variable::p) value = 1 - value;
  }
  request.given = variable;
  request.q = std::move(values);
}

std::vector<Flag> input_flags(const Command& command) {
  if (command.takes == Takes::nothing || command.takes == Takes::sets) return {};
  constexpr auto how = &Request::reading;
  constexpr bool repeats = true;
  std::vector<Flag> flags{{"--graph", "NAME", "A standard network: " + joined(network_family_usages(), ", "),
                           store_source<Source::Kind::graph>, family_stems(), repeats},
                          {"--network", "TEXT", "A network as text, such as 'a-b, b-c, c-a', in any format",
                           store_source<Source::Kind::text>, Names(), repeats}};
  const auto add = [&](std::initializer_list<Flag> more) { flags.insert(flags.end(), more); };
  if (command.takes >= Takes::structures)
    add({{"--k-of-n", "K,N", "The system that works when at least K of N components work",
          store_source<Source::Kind::k_of_n>, Names(), repeats},
         {"--consecutive", "K,N",
          "The system that fails when K neighbours among N components in a line have failed",
          store_source<Source::Kind::line>, Names(), repeats},
         {"--consecutive-ring", "K,N", "The same in a ring", store_source<Source::Kind::ring>, Names(),
          repeats},
         {"-s,--source", "NODE", "The source, by its id or its label", store<&Request::source>},
         {"-t,--target", "NODE", "A target; repeats. With none, every node is one", store<&Request::targets>,
          Names(), repeats},
         {"--fail", "WHAT",
          "edges (default), nodes or both. Named terminals are perfect. With no target, every surviving node "
          "is one",
          store<how, &ReadOptions::fail>, names_of<Failing>()},
         {"--fail-terminals", "", "Named terminals fail too, and must survive",
          store<&Request::fail_terminals>},
         {"--strong", "", "A directed network works when it is strongly connected", store<&Request::strong>},
         {"--both-ways", "", "Take each edge as two opposite arcs that fail independently",
          store<&Request::both_ways>}});
  add({{"--from", "FORMAT", "The format of the files: " + joined(input_formats(), ", "), store_from,
        input_formats()},
       {"--directed", "", "Take each edge as an arc from its first node to its second", store_directed<true>},
       {"--undirected", "", "Take each arc as an edge", store_directed<false>},
       {"--simple", "", "Merge parallel edges into one", store<how, &ReadOptions::simple>},
       {"--largest-component", "", "Keep only the largest connected piece",
        store<how, &ReadOptions::largest_component>},
       {"--header", "", "The first row of a table is not an edge", store_header<true>},
       {"--no-header", "", "The first row of a table is an edge", store_header<false>},
       {"--columns", "FROM,TO", "The columns of a table with the ends of each edge, by name or number",
        store_columns},
       {"--part", "NAME", "The sheet of a workbook, or the file in an archive",
        store<how, &ReadOptions::part>}});
  if (command.probabilities != Probabilities::none)
    add({{"-p", "VALUES", "The probability that a component works: 0.9, 9/10, a comma list or FROM:TO:STEP",
          store_p},
         {"-q", "VALUES", "The probability that a component fails, likewise", store_q},
         {"--p-attribute", "NAME", "The attribute or column with each component's p",
          store_attribute<&ReadOptions::p_attribute>},
         {"--q-attribute", "NAME", "The attribute or column with each component's q",
          store_attribute<&ReadOptions::q_attribute>},
         {"--mtbf-attribute", "NAME", "The one with each component's mean time between failures",
          store_attribute<&ReadOptions::mtbf_attribute>},
         {"--mttr-attribute", "NAME", "The one with its mean time to repair; p is MTBF / (MTBF + MTTR)",
          store_attribute<&ReadOptions::mttr_attribute>},
         {"--node-p", "VALUE", "The p of every node that has none of its own",
          store_node_probability<Variable::p>},
         {"--node-q", "VALUE", "The same for q", store_node_probability<Variable::q>},
         {"--node-table", "FILE", "A table with a header, and a row of attributes for each node",
          store<&Request::node_table>}});
  return flags;
}

} // namespace relpoly::request
