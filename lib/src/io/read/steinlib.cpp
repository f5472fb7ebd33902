// SteinLib's STP format, which PACE used in 2018: sections from "SECTION NAME" to "END". Graph has "Nodes N",
// "Edges M" or "Arcs M", and lines "E U V COST" or "A U V COST". Terminals has lines "T U", and perhaps "Root
// U".
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace relpoly::reading {
namespace {

class SteinLibReader {
public:
  explicit SteinLibReader(Reading& reading) : reading_(reading), builder_(reading), rest_(reading.text) {}

  void read() {
    while (next_words()) {
      if (key_ == "33d32945" || key_ == "eof") continue;
      if (key_ != "section" || words_.size() < 2) throw InputError("expected a line such as 'SECTION Graph'");
      const std::string section = lowercase(words_[1]);
      while (next_words() && key_ != "end") {
        if (section == "graph") read_graph_line();
        if (section == "terminals") read_terminal_line();
      }
      if (words_.empty()) throw InputError("the file is cut off: a section has no END");
    }
    if (promised_ != builder_.edge_count())
      reading_.fail_at(0, fmt::format("it promises {} edges, and has {}", promised_, builder_.edge_count()));
    if (root_) {
      std::erase(terminals_, *root_);
      terminals_.insert(terminals_.begin(), *root_);
    }
    if (terminals_.size() > 1) builder_.set_terminals(terminals_);
    builder_.finish();
  }

private:
  bool next_words() {
    split_words(reading_.next_line(rest_, "#"), words_);
    key_ = words_.empty() ? "" : lowercase(words_[0]);
    return !words_.empty();
  }

  std::uint64_t count() const {
    const auto number = words_.size() == 2 ? whole_number(words_[1]) : std::nullopt;
    if (!number) throw InputError(fmt::format("{} needs a count", shown(words_[0])));
    return *number;
  }

  void read_graph_line() {
    if (key_ == "nodes" && builder_.nodes().empty()) {
      builder_.number_nodes(count());
    } else if (key_ == "edges" || key_ == "arcs") {
      promised_ += count();
    } else if ((key_ == "e" || key_ == "a") && (words_.size() == 3 || words_.size() == 4)) {
      const Node from = builder_.numbered(words_[1]);
      const Component edge = builder_.add_edge(from, builder_.numbered(words_[2]), key_ == "a");
      if (words_.size() == 4) builder_.set_attribute(edge, "weight", words_[3]);
    } else {
      throw InputError("expected a line such as 'E 1 2 1'");
    }
  }

  void read_terminal_line() {
    if (key_ == "terminals") return;
    if ((key_ != "t" && key_ != "root") || words_.size() != 2)
      throw InputError("expected a line such as 'T 1'");
    if (key_ == "root") root_ = builder_.numbered(words_[1]);
    terminals_.push_back(builder_.numbered(words_[1]));
  }

  Reading& reading_;
  Builder builder_;
  std::string_view rest_;
  std::vector<std::string_view> words_;
  std::string key_;
  std::uint64_t promised_ = 0;
  std::vector<Node> terminals_;
  std::optional<Node> root_;
};

} // namespace

bool is_steinlib(std::string_view text) {
  const std::string start = lowercase(first_line(text, "#").substr(0, 20));
  return start.starts_with("33d32945 stp") || start == "section graph" || start == "section comment";
}

void read_steinlib(Reading& reading) { SteinLibReader(reading).read(); }

} // namespace relpoly::reading
