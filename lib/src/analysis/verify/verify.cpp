// A verdict for each claim: by comparison with the truth or with enough of it, or else by necessary
// conditions.
#include <relpoly/error.hpp>
#include <relpoly/verify.hpp>

#include "algebra/decimal.hpp"
#include "analysis/verify/compare.hpp"
#include "analysis/verify/shortcuts.hpp"
#include "analysis/verify/wording.hpp"
#include "io/write/escape.hpp"
#include "model/structure.hpp"
#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly {
namespace claims {
namespace {

bool has_conditions(const Claim& claim) {
  return concerns_rel(claim.topic) && !is_order(claim.relation) && !claim.combination;
}

/// Of the output of a batch, the part that is about this input; else all.
std::vector<Claim> about_input(std::vector<Claim> all, const std::string& input, const Options& options) {
  const auto is_ours = [&, in_latex = escape_latex(input)](const Claim& claim) {
    return claim.input == input || claim.input == in_latex;
  };
  if (input.empty() || std::ranges::none_of(all, is_ours)) return all;
  std::vector<Claim> ours;
  for (const Claim& claim : all)
    if (claim.input.empty() || is_ours(claim)) ours.push_back(claim);
  if (ours.size() < all.size())
    note(options, fmt::format("{} of the claims are labelled as about other inputs, and were not checked",
                              all.size() - ours.size()));
  return ours;
}

/// Results say what fails in them, in a sentence that is no claim. It must be that of the structure.
std::string without_conventions(const ClaimText& claims, const Structure* structure) {
  std::string text(claims.text);
  const std::string own = structure != nullptr ? convention(*structure) : "";
  for (std::size_t start = 0; (start = text.find(convention_label, start)) != std::string::npos; ++start) {
    const std::size_t sentence = start + convention_label.size();
    if (own.empty() || text.compare(sentence, own.size(), own) != 0)
      throw InputError(fmt::format(
          "{}, line {}: the claim has another convention than the options give, where {}; see {}, {} and {}",
          claims.name, claims.first_line + std::ranges::count(claims.text.substr(0, start), '\n'),
          own.empty() ? "only edges fail" : own.substr(0, own.size() - 1), setting("fail"),
          setting("fail-terminals"), setting("strong")));
    text.replace(start, convention_label.size() + own.size(), convention_label.size() + own.size(), ' ');
  }
  return text;
}

/// The list C is that of 1 − Rel already.
void count_cutsets_of_rel(Topic& topic) {
  if (topic.quantity == Quantity::unreliability && topic.basis == Basis::C)
    topic.quantity = Quantity::reliability;
}

/// Enough digits to set beside the claim's.
std::string value_text(const Rational& value) {
  constexpr std::size_t digits = 12;
  return value.get_den() == 1 && value.get_str().size() < 5 * digits ? value.get_str()
                                                                     : significant_decimal(value, digits);
}

/// Whether the claim holds, with ≠ read as =. Returns what is known of the true value, if it is about one.
std::string decide(const Claim& claim, Truths& truths, Verdict& verdict) {
  Truth& truth = truths.of(claim.terminals);
  std::optional<Interval> interval;
  std::optional<Rational> value;
  try {
    compare_leading_terms(claim, truths, verdict);
    interval = compare_with_interval(claim, truth, verdict);
    if (!verdict.holds) {
      value = compare_exactly(claim, truths, verdict);
      verdict.holds = verdict.differences.empty();
      verdict.passed.clear();
    }
    verdict.engines = truth.agreed();
  } catch (const LimitError& error) {
    verdict.limit = error.what();
    if (interval)
      verdict.limit = fmt::format("a proven interval, {}, does not decide it, though a longer {} may; {}",
                                  interval_text(*interval), setting("time-limit"), verdict.limit);
    if (has_conditions(claim)) test_without_truth(claim, truth.facts(), verdict);
    if (!verdict.broken.empty() || !verdict.differences.empty()) verdict.holds = false;
  }
  return value ? value_text(*value) : interval ? interval_text(*interval) : "";
}

/// Whether a list that is false as a whole polynomial may be meant, and is true, as its leading terms.
bool holds_as_series(Claim claim, Truths& truths) {
  auto* list = std::get_if<Coefficients>(&claim.content);
  if (list == nullptr || !list->may_be_series) return false;
  list->dots = list->entries.size();
  Verdict verdict;
  decide(claim, truths, verdict);
  return verdict.holds == true;
}

Verdict verdict_on(Claim claim, const ClaimText& source, const Structure* structure, Truths& truths) {
  Verdict verdict{claim.line, subject_text(claim, structure)};
  count_cutsets_of_rel(claim.topic);
  if (claim.combination)
    for (Name& name : claim.combination->names) count_cutsets_of_rel(name.topic);
  const std::string actual = decide(claim, truths, verdict);
  if (claim.relation == Relation::near && verdict.holds == false)
    throw InputError(
        fmt::format("{}, line {}: the two sides are not equal, and the claim does not say how near they are; "
                    "write a decimal, or leading terms and dots",
                    source.name, claim.line));
  if (verdict.holds != true && holds_as_series(claim, truths))
    throw InputError(
        fmt::format("{}, line {}: FLINT's format does not say whether this is a polynomial or a series; "
                    "write the list without its length, and with dots after a series",
                    source.name, claim.line));
  const std::string claimed =
      (claim.relation > Relation::near ? sign_text(claim.relation) + ' ' : "") + content_text(claim);
  if (claim.relation == Relation::unequal && verdict.holds) {
    verdict = {.line = verdict.line,
               .about = verdict.about,
               .holds = !*verdict.holds,
               .basis = verdict.basis,
               .engines = verdict.engines};
    if (verdict.holds == false) verdict.differences = {{"", claimed, actual.empty() ? "the same" : actual}};
  }
  verdict.reading = fmt::format("{}{} against {}", verdict.about,
                                actual.empty() ? "" : ", which is " + actual + ',', claimed);
  return verdict;
}

} // namespace
} // namespace claims

std::vector<Verdict> verify(const Structure* structure, const ClaimText& claims, const Topic& topic,
                            const Options& options, bool cross_check) {
  if (structure != nullptr) validate(*structure);
  const std::string text = claims::without_conventions(claims, structure);
  const ClaimText bare{text, claims.name, claims.first_line, claims.input};
  const std::vector<claims::Claim> all =
      claims::about_input(claims::parse_claims(bare, structure, topic, options), claims.input, options);
  claims::Truths truths(structure, all, options, cross_check);
  // Once the time is up, there is none left for the conditions.
  if (options.deadline && structure != nullptr)
    for (const claims::Claim& claim : all)
      if (claims::has_conditions(claim)) truths.of(claim.terminals).facts();
  std::vector<Verdict> verdicts;
  verdicts.reserve(all.size());
  for (const claims::Claim& claim : all)
    verdicts.push_back(claims::verdict_on(claim, claims, structure, truths));
  return verdicts;
}

} // namespace relpoly
