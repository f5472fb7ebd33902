// Pieces of a report that several commands share.
#pragma once

#include <relpoly/roots.hpp>

#include "io/write/formula.hpp"
#include "request/command.hpp"

#include <span>

namespace relpoly::request {

/// A size or a position, as a number of JSON.
inline Value small(std::size_t number) { return static_cast<std::int64_t>(number); }

template <class Items>
List list_of(const Items& items) {
  return List(items.begin(), items.end());
}

/// The members of a set, which are positions in `names`: by name, unless the caller holds the subject.
template <class Members>
List named(const Subject& subject, const Members& set, const Names& names) {
  List list;
  for (const auto member : set) list.push_back(subject.held ? small(member) : Value(names[member]));
  return list;
}

/// What a subject's sets are made of: its components, or the names of its finite sets.
Names member_names(const Subject& subject);

/// A numbered table of sets under the heading `what`, and the JSON key `key`.
template <class Sets>
void add_sets(Report& report, const Subject& subject, const Request& request, const std::string& key,
              const std::string& what, const Sets& sets) {
  const Names names = member_names(subject);
  Table table{{{"no."}, {what}}, {}};
  List list;
  for (const auto& set : sets) {
    if (request.format == "json") // a long list is made only in the form that is written
      list.emplace_back(named(subject, set, names));
    else
      table.rows.push_back({small(table.rows.size()), braced(set, names)});
  }
  report.data.emplace_back(key, std::move(list));
  report.blocks.push_back(table.rows.empty() ? Block(Paragraph{"There is no " + what + '.'})
                                             : std::move(table));
}

std::size_t digits_of(const Request& request);
/// To that many significant digits.
Decimal decimal(const Rational& value, const Request& request);

/// A polynomial in q, in this variable.
Univariate in_variable(const Polynomial& polynomial, Variable variable);

/// q1, q2, …: one for each component.
Names component_variables(const Subject& subject, Variable variable);
/// Says which component each of those stands for.
void add_variables(Report& report, const Subject& subject, Variable variable);

/// Notes which engines agreed in a cross-check, and makes them the key `cross_check`.
void add_engines(Report& report, const EnginePair& engines, const Options& options);

template <class Result>
Result announced(std::pair<Result, EnginePair> checked, const Options& options, Report& report) {
  add_engines(report, checked.second, options);
  return std::move(checked.first);
}

/// Throws InputError for a flag that has no meaning for a series.
void check_series(const Request& request);

/// Throws the refusal of an exact job again, with the command that would answer: the same one, on the same
/// input, with `flag` in place of those that ask for a whole result.
[[noreturn]] void refuse_with_advice(const LimitError& refusal, const Subject& subject,
                                     const Request& request, std::string_view flag,
                                     std::string_view value = {});

std::vector<Failures> failures_of(const Subject& subject);

/// A case's given probability, in the variable in which it was given.
Decimal given_value(const Subject::Case& each, const Request& request);

/// Puts that first, as p and q; or as given_p and given_q, where nodes have other values.
void add_case(Record& record, const Subject::Case& each);

/// An item of the key `values`.
Record value_record(const Subject::Case& each, const Rational& rel, const Request& request);

/// Adds Rel and 1 − Rel in each of the subject's cases, as a table and as the key `values`.
void add_values(Report& report, const Subject& subject, const Request& request,
                std::span<const Rational> rel);

// A certified point of (0, 1), which is a root of a polynomial in q.

/// Enough that every printed number is within a unit of its last digit, with much to spare.
std::size_t bits_for(const Request& request);
std::string place_text(const Root& root, const Request& request);
Record place_record(const Root& root, const Request& request);
/// For computer algebra.
List place_intervals(const std::vector<Root>& roots);

} // namespace relpoly::request
