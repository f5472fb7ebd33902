// Matrix Market (Boisvert, Pozo and Remington, NIST): a banner, a line of sizes, then the entries of the
// adjacency matrix, as "ROW COLUMN [VALUE]" or as all values by columns. A symmetric matrix stores one
// triangle.
#include "io/read/builder.hpp"
#include "io/read/formats.hpp"
#include "io/read/number.hpp"
#include "io/read/strings.hpp"
#include "model/limits.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace relpoly::reading {
namespace {

struct MatrixBanner {
  bool coordinate;
  std::size_t values; ///< The numbers in one entry.
  bool symmetric;
  bool skew;
};

MatrixBanner read_banner(std::string_view line) {
  const std::string lower = lowercase(line);
  std::vector<std::string_view> words;
  split_words(lower, words);
  const auto among = [&](std::size_t i, std::initializer_list<std::string_view> choices) {
    return i < words.size() && std::ranges::count(choices, words[i]) > 0;
  };
  if (!is_matrix_market(line) || !among(1, {"matrix"}) || !among(2, {"coordinate", "array"}) ||
      !among(3, {"pattern", "integer", "unsigned-integer", "real", "double", "complex"}) ||
      !among(4, {"general", "symmetric", "skew-symmetric", "hermitian"}) ||
      (words[2] == "array" && words[3] == "pattern"))
    throw InputError("expected a banner such as '%%MatrixMarket matrix coordinate pattern symmetric'; name "
                     "another format with " +
                     setting("from"));
  const std::size_t values = words[3] == "pattern" ? 0 : words[3] == "complex" ? 2 : 1;
  return {words[2] == "coordinate", values, words[4] != "general", words[4] == "skew-symmetric"};
}

class MatrixReader {
public:
  explicit MatrixReader(Reading& reading)
      : reading_(reading), builder_(reading), rest_(reading.text),
        banner_(read_banner(reading.next_line(rest_, ""))) {}

  void read() {
    const std::uint64_t promised = read_sizes();
    const std::size_t header = reading_.line;
    builder_.set_directed(!banner_.symmetric);
    std::uint64_t found = 0;
    for (next_ = {first_row(0), 0}; next_words(); ++found)
      if (found < promised) read_entry();
    if (found != promised)
      reading_.fail_at(header,
                       fmt::format("the header promises {} entries, and the file has {}", promised, found));
    if (zeros_ > 0 && banner_.coordinate)
      reading_.remark(fmt::format("{} entries are zero, and so are not edges", zeros_));
    if (weighted_ && !builder_.probabilities().wanted())
      reading_.remark("each entry other than zero is one edge, whatever its value");
    if (!banner_.symmetric) builder_.set_adjacency(Adjacency::arcs);
    builder_.finish();
  }

private:
  bool next_words() {
    split_words(reading_.next_line(rest_, "%#"), words_);
    return !words_.empty();
  }

  /// The number of entries.
  std::uint64_t read_sizes() {
    next_words();
    if (words_.size() != (banner_.coordinate ? 3 : 2) ||
        !std::ranges::all_of(words_, [](std::string_view word) { return whole_number(word).has_value(); }))
      throw InputError(banner_.coordinate ? "expected 'ROWS COLUMNS ENTRIES'" : "expected 'ROWS COLUMNS'");
    const std::uint64_t n = *whole_number(words_[0]);
    if (n != whole_number(words_[1]))
      throw InputError(
          fmt::format("an adjacency matrix is square, and this is {} by {}", words_[0], words_[1]));
    const std::uint64_t listed = banner_.coordinate ? *whole_number(words_[2]) : 0;
    require_size(static_cast<double>(n), static_cast<double>(listed), reading_.options);
    builder_.number_nodes(n);
    if (banner_.coordinate) return listed;
    return !banner_.symmetric ? n * n : banner_.skew ? n * (n - 1) / 2 : n * (n + 1) / 2;
  }

  Node first_row(Node column) const { return !banner_.symmetric ? 0 : banner_.skew ? column + 1 : column; }

  void read_entry() {
    const std::size_t indices = banner_.coordinate ? 2 : 0;
    if (words_.size() != indices + banner_.values)
      throw InputError(fmt::format("an entry needs {} numbers, and the line has {}", indices + banner_.values,
                                   words_.size()));
    const Edge place =
        banner_.coordinate ? Edge{builder_.numbered(words_[0]), builder_.numbered(words_[1])} : next_;
    if (++next_.from == builder_.nodes().size()) next_ = {first_row(next_.to + 1), next_.to + 1};

    bool zero = banner_.values > 0;
    for (const std::string_view word : std::span(words_).subspan(indices)) {
      const Rational value = parse_number(word);
      zero = zero && value == 0;
      weighted_ = weighted_ || (value != 0 && value != 1);
    }
    // A listed probability of zero still belongs to an edge.
    if (zero && !(banner_.coordinate && builder_.probabilities().wanted())) {
      ++zeros_;
      return;
    }
    add(place.from, place.to);
    if (banner_.symmetric && reading_.how.directed == true && place.from != place.to)
      add(place.to, place.from);
  }

  void add(Node from, Node to) {
    const Component edge = builder_.add_edge(from, to);
    if (banner_.values == 1) builder_.probabilities().set(edge, "weight", words_.back());
  }

  Reading& reading_;
  Builder builder_;
  std::string_view rest_;
  MatrixBanner banner_;
  std::vector<std::string_view> words_;
  Edge next_; ///< The row and column of an array's next value.
  std::uint64_t zeros_ = 0;
  bool weighted_ = false;
};

} // namespace

bool is_matrix_market(std::string_view text) {
  const std::string start = lowercase(trimmed(text).substr(0, 14));
  return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

void read_matrix_market(Reading& reading) { MatrixReader(reading).read(); }

} // namespace relpoly::reading
