// Shannon's expansion with shared results. A family of sets that falls into independent parts is split, and
// any other is conditioned on the component that its small sets use most. Families are kept minimal and
// sorted, so equal events meet in one gate.
//
// Inputs have fewer components than their gate, so families are taken from the most components down, and
// forgotten once they are done. Time and memory grow with the number of distinct families: few for a system
// with structure, and exponentially many for a random one.
#include "circuit/diagram.hpp"

#include <relpoly/error.hpp>

#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <boost/container_hash/hash.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <unordered_map>

namespace relpoly {
namespace {

constexpr double seconds_a_step = 5e-9;
constexpr double steps_a_poll = 1e6;

/// The sets of a family end to end, each in the same number of words, in lexicographic order.
using Words = std::vector<std::uint64_t>;
using Row = std::span<const std::uint64_t>;

template <class Visit>
void for_each_bit(Row row, Visit visit) {
  for (std::size_t i = 0; i < row.size(); ++i)
    for (std::uint64_t word = row[i]; word != 0; word &= word - 1)
      visit(static_cast<Component>(64 * i + std::countr_zero(word)));
}

bool row_inside(Row a, Row b) {
  for (std::size_t i = 0; i < a.size(); ++i)
    if ((a[i] & ~b[i]) != 0) return false;
  return true;
}

bool row_before(Row a, Row b) { return std::ranges::lexicographical_compare(a, b); }

class DiagramBuilder {
public:
  DiagramBuilder(std::size_t components, const Options& options)
      : width_(components / 64 + 1), score_(components), leader_(components), options_(&options) {}

  std::optional<Diagram> build(std::span<const Set> sets, double seconds) {
    Words words(sets.size() * width_);
    for (std::size_t i = 0; i < sets.size(); ++i) boost::to_block_range(sets[i], &words[i * width_]);
    std::vector<Row> sorted = rows(words);
    std::ranges::sort(sorted, row_before);
    const std::uint32_t output = gate_of(sorted);

    std::vector<std::uint32_t> done;
    for (double next_look = 0; !waiting_.empty();) {
      auto level = waiting_.extract(std::prev(waiting_.end()));
      for (const auto& [family, gate] : level.mapped()) {
        const Diagram::Gate inputs = expand(rows(family));
        gates_[gate] = inputs;
        done.push_back(gate);
        if (steps_ < next_look) continue;
        next_look = steps_ + steps_a_poll;
        poll(*options_);
        const double bytes = bytes_ + 50 * static_cast<double>(gates_.size());
        if (steps_ * seconds_a_step > seconds || !fits(*options_, 1.5 * bytes)) return std::nullopt;
      }
      for (const auto& entry : level.mapped()) bytes_ -= stored_bytes(entry.first);
    }

    std::vector<std::uint32_t> number(gates_.size());
    number[1] = 1;
    Diagram diagram{std::vector<Diagram::Gate>(2)};
    std::ranges::reverse(done);
    for (const std::uint32_t gate : done) {
      const auto [component, on, off] = gates_[gate];
      number[gate] = static_cast<std::uint32_t>(diagram.gates.size());
      diagram.gates.push_back({component, number[on], number[off]});
    }
    diagram.output = number[output];
    return diagram;
  }

private:
  static double stored_bytes(const Words& words) { return 100 + 8 * static_cast<double>(words.size()); }

  std::vector<Row> rows(const Words& words) const {
    std::vector<Row> list(words.size() / width_);
    for (std::size_t i = 0; i < list.size(); ++i) list[i] = Row(words).subspan(i * width_, width_);
    return list;
  }

  std::uint32_t gate_of(std::span<const Row> family) {
    if (family.empty()) return 0;
    Words words;
    words.reserve(family.size() * width_);
    Words used(width_);
    for (const Row row : family)
      for (std::size_t i = 0; i < width_; ++i) used[i] |= words.emplace_back(row[i]);
    std::size_t components = 0;
    for (const std::uint64_t word : used) components += std::popcount(word);
    if (components == 0) return 1;
    steps_ += 300 + 4 * static_cast<double>(words.size());
    const auto [entry, is_new] =
        waiting_[components].try_emplace(std::move(words), static_cast<std::uint32_t>(gates_.size()));
    if (is_new) {
      gates_.emplace_back();
      bytes_ += stored_bytes(entry->first);
    }
    return entry->second;
  }

  Component leader_of(Component e) {
    while (leader_[e] != e) e = leader_[e] = leader_[leader_[e]];
    return e;
  }

  Diagram::Gate expand(const std::vector<Row>& family) {
    Words used(width_);
    for (const Row row : family)
      for (std::size_t i = 0; i < width_; ++i) used[i] |= row[i];
    for_each_bit(used, [&](Component e) { score_[leader_[e] = e] = 0; });
    std::vector<Component> member(family.size()); // some component of each set
    for (std::size_t i = 0; i < family.size(); ++i) {
      double size = 0;
      for_each_bit(family[i], [&](Component e) { member[i] = e, ++size; });
      const Component leader = leader_of(member[i]);
      const double weight = 1 / (size * size * size);
      for_each_bit(family[i], [&](Component e) { score_[e] += weight, leader_[leader_of(e)] = leader; });
      steps_ += 5 * size;
    }

    std::vector<Component> parts;
    Component best = member.front();
    for_each_bit(used, [&](Component e) {
      if (leader_[e] == e) parts.push_back(e);
      if (score_[e] > score_[best] || (score_[e] == score_[best] && e < best)) best = e;
    });
    if (parts.size() == 1) return condition(family, best);
    std::vector<Row> first;
    std::vector<Row> second;
    for (std::size_t i = 0; i < family.size(); ++i)
      (leader_of(member[i]) < parts[parts.size() / 2] ? first : second).push_back(family[i]);
    return {Diagram::Gate::either, gate_of(first), gate_of(second)};
  }

  Diagram::Gate condition(const std::vector<Row>& family, Component e) {
    const std::uint64_t bit = std::uint64_t{1} << e % 64;
    Words shortened;
    std::vector<Row> without;
    for (const Row row : family) {
      if ((row[e / 64] & bit) == 0) {
        without.push_back(row);
        continue;
      }
      shortened.insert(shortened.end(), row.begin(), row.end());
      shortened[shortened.size() - width_ + e / 64] ^= bit;
    }
    const std::uint32_t off = gate_of(without);
    const std::vector<Row> with = rows(shortened);
    steps_ += static_cast<double>(with.size() * without.size());
    std::erase_if(without, [&](Row row) {
      if (with.size() > 4096) poll(*options_);
      return std::ranges::any_of(with, [&](Row shorter) { return row_inside(shorter, row); });
    });
    std::vector<Row> merged(with.size() + without.size());
    std::ranges::merge(with, without, merged.begin(), row_before);
    return {e, gate_of(merged), off};
  }

  std::size_t width_;
  std::vector<double> score_;
  std::vector<Component> leader_;
  const Options* options_;
  std::vector<Diagram::Gate> gates_ = std::vector<Diagram::Gate>(2);
  /// By their number of components, the families whose gates have no inputs yet.
  std::map<std::size_t, std::unordered_map<Words, std::uint32_t, boost::hash<Words>>> waiting_;
  double steps_ = 0;
  double bytes_ = 0;
};

} // namespace

std::optional<Diagram> build_diagram(std::span<const Set> sets, double seconds, const Options& options) {
  return DiagramBuilder(sets.empty() ? 0 : sets.front().size(), options).build(sets, seconds);
}

const Diagram& required(const std::optional<Diagram>& diagram, const Options& options) {
  if (diagram) return *diagram;
  throw LimitError(
      fmt::format("the diagram of the system is too large for the {} of memory allowed ({}), or to go "
                  "on with unless {} allows for it; try {}, which takes the orders that are quick",
                  format_bytes(memory_limit(options)), setting("max-memory"), setting("time-limit"),
                  command_name("bounds")));
}

} // namespace relpoly
