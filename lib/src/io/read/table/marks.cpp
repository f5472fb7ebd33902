// Whether a "#", "%" or "//" starts a comment or belongs to a name, as in "Rack # 5" and "%IW64". The rest of
// the table decides: a name comes again in other rows, and so does the name that stands before a comment.
#include "io/read/strings.hpp"
#include "io/read/table/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace relpoly::reading {
namespace {

std::string_view after_mark(std::string_view text) {
  return trimmed(text.substr(std::min(text.find_first_not_of("#%/"), text.size())));
}

class MarkJudge {
public:
  MarkJudge(Reading& reading, const Cells& cells) : reading_(reading) {
    for (const Cells::Mark& mark : cells.marks())
      for (const std::string_view text : {mark.cell, mark.before(), after_mark(mark.cell), mark.next})
        first_columns_.emplace(text, unseen);
    // What a comment has left of a cell is no evidence.
    std::unordered_set<const char*> cut;
    for (const Cells::Mark& mark : cells.marks())
      if (!mark.kept) cut.insert(mark.cell.data());
    for (const Row& row : cells.rows())
      for (std::size_t column = 0; column < row.size(); ++column)
        if (const auto found = first_columns_.find(row[column]);
            found != first_columns_.end() && !cut.contains(row[column].data()))
          found->second = std::min(found->second, column);
    first_columns_[""] = unseen;
  }

  /// Whether what was taken as a comment is a name.
  bool is_name(const Cells::Mark& mark) {
    if (mark.kept) {
      if (mark.column == 1 && occurs(mark.before()) && first_columns_.at(mark.cell) > 0) refuse(mark);
      return false;
    }
    if (occurs(mark.cell)) return true;
    if (mark.place == 0) {
      if (mark.column == 0) require_comment(mark);
      return false;
    }
    const std::string_view before = mark.before();
    if (is_numeric(before) || occurs(before)) return false;
    if (mark.fills_row) return true;
    const bool one_word = after_mark(mark.cell.substr(mark.place)).find(' ') == std::string_view::npos;
    if (mark.column == 1 && one_word && commented_.try_emplace(before, mark.cell).first->second != mark.cell)
      refuse(mark);
    return false;
  }

private:
  static constexpr std::size_t unseen = std::string_view::npos;

  bool occurs(std::string_view text) const { return first_columns_.at(text) != unseen; }

  /// A row that was put out of use names nodes; a row of a new node that begins with the mark is in doubt.
  void require_comment(const Cells::Mark& mark) const {
    const std::string_view head = after_mark(mark.cell);
    if (mark.fills_row && !occurs(head) && !is_numeric(head) && !is_numeric(mark.next) &&
        first_columns_.at(mark.next) == 0)
      refuse(mark);
  }

  [[noreturn]] void refuse(const Cells::Mark& mark) const {
    reading_.fail_at(mark.line,
                     fmt::format("{} may be a name, or hold a comment; put quotes round a name, and "
                                 "a comment on a line that starts with '# '",
                                 shown(mark.cell)));
  }

  Reading& reading_;
  std::unordered_map<std::string_view, std::size_t> first_columns_; ///< In which each text is a whole cell.
  std::unordered_map<std::string_view, std::string_view> commented_;
};

} // namespace

bool is_tag(std::string_view marked) {
  const std::string_view tag = after_mark(marked);
  return !tag.empty() && tag.find(' ') == std::string_view::npos &&
         (tag.size() == 1 || (tag.size() <= 8 && std::ranges::any_of(tag, is_digit)));
}

Cells::Names names_with_marks(Reading& reading, const Cells& cells) {
  Cells::Names names;
  if (cells.marks().empty()) return names;
  MarkJudge judge(reading, cells);
  for (const Cells::Mark& mark : cells.marks())
    if (judge.is_name(mark)) names.insert(mark.cell);
  return names;
}

} // namespace relpoly::reading
