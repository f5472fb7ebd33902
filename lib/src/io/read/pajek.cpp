// Pajek: sections that begin with a star. "*Vertices N" gives the nodes 1 to N, with optional labels;
// *Edges and *Arcs list pairs, *Edgeslist and *Arcslist a node and its neighbours, and *Matrix rows of arcs.
// A project file has several *Network sections, and others that are about nodes.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/number.hpp"
#include "io/read/strings.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

namespace relpoly::reading {
namespace {

class PajekReader {
public:
  explicit PajekReader(Reading& reading) : reading_(reading) {}

  void read() {
    std::string_view rest = reading_.text;
    for (std::string_view line; !(line = reading_.next_line(rest, "%#")).empty();) {
      split_words(line, words_, line[0] != '*');
      if (line[0] == '*')
        open_section(lowercase(words_[0]));
      else
        read_row();
    }
    close_network();
  }

private:
  enum class Section : std::uint8_t { none, other, vertices, pairs, lists, matrix };

  void open_section(const std::string& name) {
    close_matrix();
    if (name == "*network") {
      close_network();
      section_ = Section::none;
    } else if (name == "*partition" || name == "*vector" || name == "*permutation" || name == "*cluster" ||
               name == "*hierarchy") {
      section_ = Section::other;
      if (name == "*vector" && words_.size() > 1 && names_probability(words_[1]))
        reading_.remark_at(reading_.line, "this value of each node is not used: only edges fail");
    } else if (name == "*vertices") {
      if (section_ != Section::other) open_network();
    } else {
      directed_ = !name.starts_with("*edges");
      if (name == "*edges" || name == "*arcs")
        section_ = Section::pairs;
      else if (name == "*edgeslist" || name == "*arcslist")
        section_ = Section::lists;
      else if (name == "*matrix")
        section_ = Section::matrix;
      else
        throw InputError(fmt::format("the section {} is not known", shown(words_[0])));
      if (!builder_) throw InputError("*Vertices must come before the edges");
      if (section_ == Section::matrix) builder_->set_adjacency(Adjacency::arcs);
      has_edges_ = true;
      entries_ = 0;
    }
  }

  void open_network() {
    close_network();
    const auto count = words_.size() > 1 ? whole_number(words_[1]) : std::nullopt;
    if (!count) throw InputError("*Vertices needs the number of nodes");
    builder_.emplace(reading_);
    builder_->number_nodes(*count);
    // In a two-mode network, the matrix joins the first nodes to the others.
    first_mode_ = words_.size() > 2 ? whole_number(words_[2]).value_or(0) : 0;
    if (first_mode_ >= *count) first_mode_ = 0;
    section_ = Section::vertices;
    has_edges_ = false;
  }

  void close_network() {
    close_matrix();
    if (!builder_) return;
    if (!has_edges_) reading_.remark("no section of edges follows *Vertices; is the file cut off?");
    builder_->finish();
    builder_.reset();
  }

  std::uint64_t columns() const { return builder_->nodes().size() - first_mode_; }
  std::uint64_t matrix_size() const { return columns() * (first_mode_ > 0 ? first_mode_ : columns()); }

  void close_matrix() {
    if (section_ != Section::matrix) return;
    if (entries_ != matrix_size())
      throw InputError(fmt::format("the matrix needs {} entries, and has {}", matrix_size(), entries_));
    section_ = Section::none;
  }

  void read_row() {
    switch (section_) {
    case Section::none:
      throw InputError("expected a section such as *Vertices; name another format with " + setting("from"));
    case Section::other: return;
    case Section::vertices: return read_vertex();
    case Section::pairs: return read_pair();
    case Section::lists: return read_list();
    case Section::matrix: return read_entries();
    }
  }

  std::string_view word(std::size_t i) const { return i < words_.size() ? words_[i] : ""; }

  void read_vertex() {
    const Node node = builder_->numbered(words_[0]);
    builder_->set_label(node, word(1));
    for (std::size_t i = 2; i + 1 < words_.size(); ++i)
      if (!is_numeric(words_[i])) builder_->set_node_attribute(node, words_[i], words_[i + 1]);
  }

  void read_pair() {
    if (words_[0].ends_with(':')) words_.erase(words_.begin()); // the number of a relation
    if (words_.size() < 2) throw InputError("an edge needs two nodes");
    const Component edge =
        builder_->add_edge(builder_->numbered(words_[0]), builder_->numbered(words_[1]), directed_);
    const bool weighted = !word(2).empty() && !is_letter(word(2)[0]);
    if (weighted) builder_->probabilities().set(edge, "weight", word(2));
    for (std::size_t i = weighted ? 3 : 2; i + 1 < words_.size(); i += 2)
      builder_->probabilities().set(edge, words_[i], words_[i + 1]);
  }

  void read_list() {
    const Node from = builder_->numbered(words_[0]);
    for (std::size_t i = 1; i < words_.size(); ++i)
      builder_->add_edge(from, builder_->numbered(words_[i]), directed_);
  }

  void read_entries() {
    for (const std::string_view entry : words_) {
      const std::uint64_t place = entries_++;
      if (place >= matrix_size()) throw InputError("the matrix has too many entries");
      if (entry == "0" || parse_number(entry) == 0) continue;
      const Component edge =
          builder_->add_edge(static_cast<Node>(place / columns()),
                             static_cast<Node>(first_mode_ + place % columns()), first_mode_ == 0);
      builder_->probabilities().set(edge, "weight", entry);
    }
  }

  Reading& reading_;
  std::optional<Builder> builder_;
  std::vector<std::string_view> words_;
  Section section_ = Section::none;
  bool directed_ = false;
  bool has_edges_ = false;
  std::uint64_t first_mode_ = 0;
  std::uint64_t entries_ = 0;
};

} // namespace

bool is_pajek(std::string_view text) {
  const std::string start = lowercase(first_line(text, "%#").substr(0, 9));
  return start.starts_with("*vertices") || start.starts_with("*network");
}

void read_pajek(Reading& reading) { PajekReader(reading).read(); }

} // namespace relpoly::reading
