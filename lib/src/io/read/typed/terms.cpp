#include "io/read/typed/terms.hpp"

#include "io/read/strings.hpp"
#include "io/read/typed/arrows.hpp"
#include "model/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

/// What stands between two terms, from the weakest.
enum class Gap : std::uint8_t { space, comma, line, semicolon };

bool is_atom(const Term& term) { return term.kind == Term::Kind::word || term.kind == Term::Kind::string; }

class TermParser {
public:
  explicit TermParser(Reading& reading) : reading_(reading), rest_(reading.text) { reading.line = 1; }

  /// Up to the closing bracket, or with 0 to the end.
  std::vector<Term> sequence(char close, std::size_t depth) {
    require_depth(depth);
    std::vector<Term> terms;
    std::vector<Gap> gaps; // before each term
    for (Gap gap = skip_gap(true); close == 0 ? !rest_.empty() : !rest_.starts_with(close);
         gap = skip_gap(false)) {
      if (rest_.empty()) throw InputError(fmt::format("the text is cut off: a '{}' is missing", close));
      add_element(terms, depth);
      gaps.resize(terms.size(), gap);
    }
    if (close != 0) rest_.remove_prefix(1);
    return grouped(std::move(terms), gaps, close == 0);
  }

private:
  /// Words with only spaces between them are a row, as in [0 1; 1 0], or else one name, as in (New York,
  /// Reno).
  static std::vector<Term> grouped(std::vector<Term> terms, const std::vector<Gap>& gaps, bool outermost) {
    if (terms.size() < 2 || !std::ranges::all_of(terms, is_atom)) return terms;
    const auto [weakest, strongest] = std::minmax_element(gaps.begin() + 1, gaps.end());
    if (*weakest == *strongest) return terms;
    const bool rows = outermost || *strongest > Gap::comma ||
                      std::ranges::all_of(terms, [](const Term& term) { return is_numeric(term.text); });
    const Gap parting = *weakest == Gap::space && outermost && *strongest == Gap::comma
                            ? Gap::comma
                            : std::min(*strongest, Gap::line);
    std::vector<Term> groups;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (i == 0 || gaps[i] >= parting)
        groups.push_back({rows ? Term::Kind::list : Term::Kind::word, rows ? "[" : "", terms[i].line});
      if (rows)
        groups.back().items.push_back(std::move(terms[i]));
      else
        groups.back().text += (groups.back().text.empty() ? "" : " ") + terms[i].text;
    }
    return groups;
  }

  void skip_spaces() {
    while (!rest_.starts_with('\n') && leading_space(rest_) > 0) rest_.remove_prefix(leading_space(rest_));
  }

  /// Also comments, prompts, and the marks that continue a line.
  Gap skip_gap(bool first) {
    std::optional<Gap> mark;
    bool new_line = false;
    for (skip_spaces(); !rest_.empty(); skip_spaces()) {
      const bool starts_line = rest_.data() == reading_.text.data() || rest_.data()[-1] == '\n';
      if (rest_[0] == '\n') {
        new_line = true, ++reading_.line;
        rest_.remove_prefix(1);
      } else if (rest_[0] == ',' || rest_[0] == ';') {
        if (rest_[0] == ',' && (mark || first)) throw InputError("nothing stands before a comma");
        mark = rest_[0] == ',' ? Gap::comma : Gap::semicolon;
        rest_.remove_prefix(1);
      } else if (rest_.starts_with("(*")) {
        const std::string_view comment = rest_.substr(0, rest_.find("*)"));
        reading_.line += static_cast<std::size_t>(std::ranges::count(comment, '\n'));
        rest_.remove_prefix(std::min(comment.size() + 2, rest_.size()));
      } else if (((rest_[0] == '#' || rest_[0] == '%') &&
                  (starts_line || leading_space(rest_.substr(1)) > 0)) ||
                 rest_.starts_with("// ") || rest_.starts_with("```")) {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (starts_line &&
                 (rest_.starts_with('>') || rest_.starts_with("...  ") || rest_.starts_with("....:"))) {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(">.:"), rest_.size()));
      } else {
        break;
      }
    }
    return mark.value_or(new_line ? Gap::line : Gap::space);
  }

  void add_element(std::vector<Term>& terms, std::size_t depth) {
    require_depth(depth);
    Term term = primary(depth);
    bool chained = false;
    for (skip_spaces(); const auto joint = rest_.starts_with("- ") ? Joint{1, Sense::both} : joint_at(rest_);
         skip_spaces()) {
      rest_.remove_prefix(joint->size);
      skip_gap(true);
      Term next = primary(depth);
      const bool backward = joint->sense == Sense::backward;
      terms.push_back({joint->sense == Sense::both ? Term::Kind::edge : Term::Kind::arc,
                       "",
                       term.line,
                       {backward ? next : term, backward ? term : next}});
      term = std::move(next);
      chained = true;
    }
    if (chained) return;
    if (rest_.starts_with(':') || rest_.starts_with('=')) {
      const std::string_view line = trimmed(rest_.substr(1, rest_.substr(0, 100).find('\n')));
      rest_.remove_prefix(rest_.starts_with(":=") ? 2 : 1);
      // Maple ends a statement with a colon.
      if (!line.empty() || is_atom(term) || depth > 0) {
        Term setting{Term::Kind::setting, "", term.line, {std::move(term)}};
        skip_gap(true);
        add_element(setting.items, depth + 1);
        if (setting.items.size() != 2) throw InputError("a chain of edges needs brackets here");
        term = std::move(setting);
      }
    }
    terms.push_back(std::move(term));
  }

  Term primary(std::size_t depth) {
    reading_.tick();
    if (++count_ % 4096 == 0) reading_.require_room(static_cast<double>(3 * count_ * sizeof(Term)));
    if (rest_.empty()) throw InputError("the text is cut off");
    Term term{Term::Kind::word, "", reading_.line};
    if (rest_[0] == '"' || rest_[0] == '\'') return string(std::move(term));
    std::size_t size = 0;
    while (size < rest_.size() && leading_space(rest_.substr(size)) == 0 && !joint_at(rest_.substr(size)) &&
           std::string_view("()[]{},;:=\"").find(rest_[size]) == std::string_view::npos)
      ++size;
    term.text = rest_.substr(0, size);
    rest_.remove_prefix(size);
    if (term.text.find("...") != std::string::npos || term.text == "…")
      throw InputError("dots stand for items that are left out; write them all");
    const std::size_t bracket = rest_.empty() ? 3 : std::string_view("([{").find(rest_[0]);
    if (bracket < (size == 0 ? 3U : 2U)) {
      term.kind = size == 0 ? Term::Kind::list : Term::Kind::call;
      term.text += rest_[0];
      rest_.remove_prefix(1);
      term.items = sequence(")]}"[bracket], depth + 1);
    } else if (size == 0) {
      throw InputError(fmt::format("expected a name or a bracket, and found {}", shown(take_line(rest_))));
    }
    return term;
  }

  Term string(Term term) {
    term.kind = Term::Kind::string;
    std::size_t at = 1;
    for (; at < rest_.size() && rest_[at] != rest_[0] && rest_[at] != '\n'; ++at) {
      const bool escapes =
          rest_[at] == '\\' && at + 1 < rest_.size() && (rest_[at + 1] == rest_[0] || rest_[at + 1] == '\\');
      term.text += rest_[escapes ? ++at : at];
    }
    if (at == rest_.size() || rest_[at] == '\n') throw InputError("a quote is not closed");
    rest_.remove_prefix(at + 1);
    return term;
  }

  Reading& reading_;
  std::string_view rest_;
  std::size_t count_ = 0;
};

} // namespace

std::vector<Term> parse_terms(Reading& reading) { return TermParser(reading).sequence(0, 0); }

} // namespace relpoly::reading
