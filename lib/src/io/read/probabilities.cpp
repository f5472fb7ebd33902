#include "io/read/probabilities.hpp"

#include "io/read/number.hpp"
#include "io/read/repair_times.hpp"
#include "io/read/strings.hpp"
#include "model/unicode.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

/// How spreadsheets, R, Python and igraph write a missing value.
bool is_gap(std::string_view value) {
  constexpr std::array<std::string_view, 8> gaps{"", "-", "na", "n/a", "#n/a", "nan", "none", "null"};
  return std::ranges::any_of(gaps, [&](std::string_view gap) { return same_word(value, gap); });
}

unsigned whole_under(std::string_view heading) {
  if (heading.find('%') != std::string_view::npos) return 100;
  if (heading.find("‰") != std::string_view::npos) return 1000;
  for (const std::string& word : heading_words(heading)) {
    if (is_listed(" percent percentage cent pct prozent ", word)) return 100;
    if (word == "ppm") return 1'000'000;
  }
  return 1;
}

AttributeNames all_names(const ReadOptions& how) {
  if (how.mtbf_attribute.empty() && how.mttr_attribute.empty())
    return {how.p_attribute, how.q_attribute, how.type_attribute};
  return {how.mtbf_attribute, how.mttr_attribute, how.type_attribute};
}

} // namespace

AttributeNames attribute_names(const ReadOptions& how) {
  return how.fail == Failing::nodes ? AttributeNames{} : all_names(how);
}

AttributeNames node_attribute_names(const ReadOptions& how) {
  return how.fail == Failing::edges ? AttributeNames{} : all_names(how);
}

bool reads_attribute(const ReadOptions& how) {
  return !all_names(how)[0].empty() || !all_names(how)[1].empty();
}

void require_attributes_agree(const ReadOptions& how) {
  if (how.mtbf_attribute.empty() && how.mttr_attribute.empty()) return;
  const std::string both = setting("mtbf-attribute") + " and " + setting("mttr-attribute");
  if (how.mtbf_attribute.empty() || how.mttr_attribute.empty()) throw InputError(both + " go together");
  if (how.mtbf_attribute == how.mttr_attribute) throw InputError(both + " name one attribute");
  if (!how.p_attribute.empty() || !how.q_attribute.empty())
    throw InputError(both + " exclude " + either_setting("p-attribute", "q-attribute"));
}

bool names_probability(std::string_view name) {
  if (name.size() == 1) return same_word(name, "p") || same_word(name, "q");
  return std::ranges::any_of(heading_words(name), [](const std::string& word) {
    return is_listed(
        " availability avail unavailability reliability rel unreliability probability prob failure "
        "fail pfail uptime mtbf mttf mttr ",
        word);
  });
}

Probabilities::Probabilities(const ReadOptions& how, AttributeNames names) : how_(&how), names_(names) {
  require_attributes_agree(how);
  for (const std::string_view name : names_) set_heading(name, name);
}

bool Probabilities::wants(std::string_view name) const {
  return wanted() && !name.empty() && place_of(name) < names_.size();
}

std::size_t Probabilities::place_of(std::string_view name) const {
  return std::ranges::find_if(names_, [&](std::string_view own) { return same_name(name, own); }) -
         names_.begin();
}

void Probabilities::set_heading(std::string_view name, std::string_view heading) {
  const std::size_t which = place_of(name);
  headings_[which] = heading;
  wholes_[which] = whole_under(heading);
}

void Probabilities::set(std::size_t component, std::string_view name, std::string_view value) {
  if (!wanted() || name.empty()) return;
  if (!wants(name)) {
    if (other_names_.size() < 12) other_names_.emplace(name);
    return;
  }
  if (component >= values_.size()) values_.resize(component + 1);
  for (std::size_t which = 0; which < names_.size(); ++which) { // a probability may be the type too
    if (!same_name(name, names_[which])) continue;
    offered_[which] = true;
    values_[component][which] = which < 2 && is_gap(trimmed(value)) ? "" : trimmed(value);
  }
}

std::string Probabilities::wanted_names() const {
  if (names_[0].empty() || (of_times() && offered_[0] && !offered_[1])) return shown(names_[1]);
  if (names_[1].empty() || (of_times() && offered_[1] && !offered_[0])) return shown(names_[0]);
  return shown(names_[0]) + " or " + shown(names_[1]);
}

void Probabilities::require_present() const {
  if (of_times() ? offered_[0] && offered_[1] : offered_[0] || offered_[1]) return require_plain_scale();
  std::string others;
  for (const std::string& name : other_names_) others += (others.empty() ? " (it has " : ", ") + shown(name);
  throw InputError(fmt::format("it has no attribute or column {}{}{}; name the one with the probabilities by "
                               "{}, or give {} alone",
                               wanted_names(), others, others.empty() ? "" : ")",
                               either_setting("p-attribute", "q-attribute"), either_setting("p", "q")));
}

// No link is up for 0.99% of the time: a spreadsheet has written the fractions behind its per cents.
void Probabilities::require_plain_scale() const {
  if (of_times() || wholes_[0] != 100) return;
  std::string_view example;
  for (const auto& [p, q, type] : values_) {
    if (p.empty() || p.ends_with('%')) continue;
    if (probability(0, p) > Rational(1, 100)) return;
    if (probability(0, p) > 0) example = p;
  }
  if (!example.empty())
    throw InputError(
        fmt::format("{} is in per cent, yet no value passes 1, so {} may be a fraction; take the "
                    "unit out of the name, or give each value its % sign",
                    shown(headings_[0]), shown(example)));
}

Rational Probabilities::probability(std::size_t which, const std::string& value) const {
  if (wholes_[which] == 1 || value.ends_with('%')) return parse_probability(value);
  std::string plain = value;
  std::ranges::replace(plain, ',', '.');
  Rational part = parse_number(plain) / wholes_[which];
  if (part < 0 || part > 1)
    throw InputError(fmt::format("{} is not a probability: under {} it must lie in [0, {}]", shown(value),
                                 shown(headings_[which]), wholes_[which]));
  return part;
}

std::optional<Rational> Probabilities::own_failure(std::size_t component,
                                                   const std::function<std::string()>& what) const {
  if (component >= values_.size() || (values_[component][0].empty() && values_[component][1].empty()))
    return std::nullopt;
  return failure(component, what);
}

Rational Probabilities::failure(std::size_t component, const std::function<std::string()>& what) const {
  static const std::array<std::string, 3> neither;
  const auto& [first, second, type] = component < values_.size() ? values_[component] : neither;
  if (first.empty() && second.empty()) {
    if (how_->default_q) return *how_->default_q;
    throw InputError(fmt::format(
        "{} has no value, as no attribute {} is set for it; to fill such gaps, give one {} together with {}",
        what(), wanted_names(), either_setting("p", "q"),
        of_times() ? "the attributes" : either_setting("p-attribute", "q-attribute")));
  }
  if (of_times()) {
    if (!first.empty() && !second.empty())
      return unavailability({first, headings_[0]}, {second, headings_[1]});
    throw InputError(fmt::format("{} has no value for {}", what(), shown(names_[first.empty() ? 0 : 1])));
  }
  if (first.empty()) return probability(1, second);
  Rational value = 1 - probability(0, first);
  if (!second.empty() && probability(1, second) != value)
    throw InputError(fmt::format("{} has p = {} and q = {}, whose sum is not 1; choose one by {}", what(),
                                 shown(first), shown(second), either_setting("p-attribute", "q-attribute")));
  return value;
}

} // namespace relpoly::reading
