// A collection of finite sets: JSON with `sets` and optionally `weights`, `order` and `excluded`, or text
// with one set a line, as in "A1 = {a, b}" or "a b".
#include <relpoly/tube.hpp>

#include "io/read/file.hpp"
#include "io/read/json_tree.hpp"
#include "io/read/number.hpp"
#include "io/read/strings.hpp"
#include "io/read/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace relpoly {
namespace reading {
namespace {

class FiniteSetsReader {
public:
  explicit FiniteSetsReader(Reading& reading) : reading_(&reading) {}

  FiniteSets read() {
    const std::string_view text = trimmed(reading_->text);
    const std::string_view rest = trimmed(text.substr(std::min<std::size_t>(1, text.size())));
    if (text.starts_with('[') || (text.starts_with('{') && rest.starts_with('"')))
      read_json_sets();
    else
      read_lines();
    reading_->line = 0;
    if (result_.sets.empty()) throw InputError("it holds no set");
    return std::move(result_);
  }

private:
  void begin_set(std::string_view name) {
    result_.names.push_back(name.empty() ? fmt::format("A{}", result_.sets.size() + 1) : std::string(name));
    if (!positions_.emplace(result_.names.back(), result_.sets.size()).second)
      throw InputError(fmt::format("two sets are named {}", shown(result_.names.back())));
    result_.sets.emplace_back();
  }

  void add_element(std::string_view name) {
    reading_->tick();
    const auto [entry, is_new] = elements_.emplace(name, elements_.size());
    if (is_new) result_.weights.emplace_back(1);
    result_.sets.back().push_back(entry->second);
  }

  void read_lines() {
    std::vector<std::string_view> words;
    std::string_view rest = reading_->text;
    for (std::string_view line; !(line = reading_->next_line(rest, "#")).empty();) {
      // Spreadsheets leave a line "sep=;", and separators for empty cells. The empty set is "{}".
      if (result_.sets.empty() && line.size() <= 5 && line.starts_with("sep=")) continue;
      line = line.substr(0, line.find_last_not_of(",; \t") + 1);
      if (line.empty()) continue;
      const std::size_t mark = line.substr(0, line.find_first_of("{\"")).find_first_of(":=");
      begin_set(mark == std::string_view::npos ? "" : trimmed(line.substr(0, mark)));
      std::string members(trimmed(line.substr(mark + 1))); // npos + 1 is 0
      if (members.starts_with('{') && members.ends_with('}')) members = members.substr(1, members.size() - 2);
      bool quoted = false;
      for (char& c : members) {
        if (c == '"') quoted = !quoted;
        if (quoted) continue;
        if (c == ',' || c == ';') c = ' ';
        if (std::string_view("{}[]()#").find(c) != std::string_view::npos)
          throw InputError(fmt::format("expected one set a line, but found {}; quote a name that holds it",
                                       shown({&c, 1})));
      }
      if (quoted) throw InputError("a quote is not closed");
      split_words(members, words, true);
      for (const std::string_view word : words) {
        if (std::ranges::count(word, '{') != std::ranges::count(word, '}'))
          throw InputError(fmt::format("the quotes of {} cut a set in two", shown(word)));
        add_element(word);
      }
    }
  }

  void expect(Tree::Item item, bool holds, std::string_view what) {
    reading_->line = item.line();
    if (!holds) throw InputError(fmt::format("expected {}", what));
  }

  void read_json_sets() {
    Tree tree(*reading_);
    parse_json(*reading_, tree);
    const Tree::Item values = tree.finish();
    const Tree::Item file = *values.begin();
    expect(file, file.end() == values.end(), "one JSON value");
    const auto sets = file.kind() == Tree::Kind::list ? file : file.find("sets");
    expect(file, sets && sets->has_items(), "'sets': a list of lists, or a record of them by name");
    for (const Tree::Item set : *sets) {
      expect(set, set.kind() == Tree::Kind::list, "each set to be a list of elements");
      begin_set(set.key());
      for (const Tree::Item element : set) {
        expect(element, element.kind() == Tree::Kind::scalar, "each element to be a string or a number");
        add_element(element.text());
      }
    }
    if (file.kind() == Tree::Kind::list) return;
    for (const Tree::Item item : file) {
      const std::string key = lowercase(item.key());
      if (file.find(item.key())->kind() == Tree::Kind::null || key == "sets") continue;
      if (key == "weights") {
        read_weights(item);
      } else if (key == "excluded") {
        result_.excluded = subsets(item, 0);
      } else if (key == "order") {
        result_.order.emplace();
        for (const auto& pair : subsets(item, 2)) result_.order->emplace_back(pair[0], pair[1]);
      } else {
        reading_->remark_at(item.line(), fmt::format("the key {} is not used", shown(item.key())));
      }
    }
  }

  void read_weights(Tree::Item weights) {
    expect(weights, weights.kind() == Tree::Kind::record,
           "'weights' to be a record from elements to numbers");
    std::map<std::string_view, Rational> given;
    for (const Tree::Item weight : weights) {
      expect(weight, weight.kind() == Tree::Kind::scalar, "a number as a weight");
      const auto [entry, is_new] = given.emplace(weight.key(), parse_number(weight.text()));
      if (!is_new) throw InputError(fmt::format("{} has two weights", shown(weight.key())));
      if (entry->second < 0)
        throw InputError(fmt::format("the weight of {} is negative", shown(weight.key())));
    }
    reading_->line = weights.line();
    for (const auto& [name, element] : elements_) {
      if (!given.contains(name)) throw InputError(fmt::format("the element {} has no weight", shown(name)));
      result_.weights[element] = given[name];
    }
  }

  /// Lists of sets, each by its name or else by its position from 0. A `size` of 0 allows any.
  std::vector<std::vector<std::size_t>> subsets(Tree::Item lists, std::size_t size) {
    const std::string what = fmt::format("{} to list {} of sets, by name or by position from 0",
                                         shown(lists.key()), size == 2 ? "pairs" : "lists");
    expect(lists, lists.kind() == Tree::Kind::list, what);
    std::vector<std::vector<std::size_t>> result;
    for (const Tree::Item list : lists) {
      std::vector<std::size_t>& subset = result.emplace_back();
      for (const Tree::Item item : list) {
        const auto named = positions_.find(std::string(item.text()));
        const std::size_t sets = result_.sets.size();
        subset.push_back(named != positions_.end() ? named->second
                                                   : whole_number(item.text()).value_or(sets));
        expect(item, subset.back() < sets, what + ", but found " + shown(item.text()));
      }
      expect(list, list.kind() == Tree::Kind::list && !subset.empty() && (size == 0 || subset.size() == size),
             what);
    }
    return result;
  }

  Reading* reading_;
  FiniteSets result_;
  std::map<std::string, std::size_t> positions_;
  std::map<std::string, std::size_t> elements_;
};

} // namespace
} // namespace reading

FiniteSets read_finite_sets(const std::string& path, const Options& options) {
  const std::string text = read_text(path, options);
  const ReadOptions how;
  reading::Reading file(reading::input_name(path), how, options);
  file.text = text;
  try {
    return reading::FiniteSetsReader(file).read();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}{}", file.name,
                                 file.line == 0 ? "" : fmt::format("line {}: ", file.line), error.what()));
  }
}

} // namespace relpoly
