#include "engines/planar/sweep.hpp"

#include "decomposition/beam.hpp"
#include "runtime/control.hpp"

#include <algorithm>
#include <numeric>
#include <random>

namespace relpoly {
namespace {

using Order = std::vector<std::uint32_t>;

/// Grows the swept edges as a disc whose noose meets no node or face twice. Then the other edges form a disc
/// too, so that an order is as good backwards.
class NooseSearch {
public:
  NooseSearch(const Medial& medial, std::size_t width, const Options& options)
      : medial_(medial), width_(width), options_(options), keys_(medial.edges()), strands_(medial.edges()),
        met_(medial.link.size()) {
    std::mt19937_64 random(width);
    std::ranges::generate(keys_, std::ref(random));
  }

  /// Empty where every noose grew too long.
  Order from(const Order& starts) {
    starts_ = starts.size();
    std::vector<Prefix> beam;
    for (const std::uint32_t edge : starts) beam.push_back({Noose(medial_, edge), 0, keys_[edge]});
    auto [start, order] = beam_search(*this, std::move(beam), medial_.edges() - 2, keys_);
    if (order.size() + 2 < medial_.edges()) return {};
    order.insert(order.begin(), starts[start]);
    std::uint32_t last = 0; // the one that is left
    for (std::uint32_t i = 0; i < order.size(); ++i) last ^= order[i] ^ (i + 1);
    order.push_back(last);
    return order;
  }

  /// A search takes every edge that it can before its noose grows, but does not foresee where it shrinks. So
  /// this goes backwards through an order, and takes at once each edge that the order met on a longer noose.
  Order reversed_and_hastened(const Order& order) {
    std::vector<std::size_t> turn(order.size());
    std::vector<unsigned> strands(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) turn[order[i]] = i;
    for (const Sweep::Step& step : Sweep(medial_, order).steps) strands[step.edge] = step.shape.strands;

    Order result{order.back()};
    Prefix disc{Noose(medial_, order.back())};
    std::vector<BeamStep<Move>> steps;
    while (result.size() + 1 < order.size()) {
      steps.clear();
      extend(disc, 0, steps);
      if (steps.empty()) return order;
      const BeamStep<Move> next = std::ranges::max(steps, {}, [&](const BeamStep<Move>& step) {
        return std::pair{step.move.arrival.strands > 1 && strands[step.item] > disc.noose.size,
                         turn[step.item]};
      });
      result.push_back(next.item);
      apply(disc, next.item, next.move);
    }
    result.push_back(disc.noose.at(0) / 4);
    return result;
  }

  // What beam_search asks of a cost.

  struct Prefix {
    Noose noose;
    double price = 0;
    std::uint64_t hash = 0;
  };

  struct Move {
    double price;
    Noose::Arrival arrival;
  };

  static constexpr double tie = 1e-14;

  /// All starts look alike at first, so more are kept until they differ.
  std::size_t width(std::size_t step) const {
    poll(options_);
    return std::max(width_, 4 * starts_ / (step + 4));
  }

  bool extend(const Prefix& disc, std::size_t /*step*/, std::vector<BeamStep<Move>>& steps) {
    const Noose& noose = disc.noose;
    const std::span ports(noose.ports.data(), noose.size);
    for (const Port port : ports) {
      ++strands_[port / 4];
      met_[medial_.region[port]] = 1;
    }
    const std::size_t earlier = steps.size();
    for (unsigned position = 0; position < noose.size; ++position) {
      if (!noose.starts_arrival(position)) continue;
      const Port port = ports[position];
      const Noose::Arrival arrival = noose.arrival(position);
      const unsigned size = noose.size + 4 - 2 * arrival.strands;
      bool simple = arrival.strands == strands_[port / 4] && size <= most_strands;
      for (unsigned turn = 2; turn + arrival.strands <= 4; ++turn)
        simple = simple && met_[medial_.region[Medial::turned(port, turn)]] == 0;
      if (!simple) continue;

      const double price = disc.price + static_cast<double>(link_patterns(std::max(size, noose.size)) *
                                                            (size == noose.size ? 1 : 2));
      if (size < noose.size) steps.resize(earlier); // to shorten the noose at once is never worse
      steps.push_back(
          {price + 0.5 * static_cast<double>(size * link_patterns(size)), port / 4, {price, arrival}});
      if (size < noose.size) break;
    }
    for (const Port port : ports) strands_[port / 4] = met_[medial_.region[port]] = 0;
    return true;
  }

  void apply(Prefix& disc, std::uint32_t /*edge*/, const Move& move) const {
    disc.noose.pass(medial_, move.arrival);
    disc.price = move.price;
  }

private:
  const Medial& medial_;
  std::size_t width_;
  const Options& options_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint8_t> strands_; ///< For each edge, those of the noose that arrive at it.
  std::vector<std::uint8_t> met_;     ///< For each region, whether the noose passes through it.
  std::size_t starts_ = 0;
};

/// The steps of an order. A terminal is marked as late as can be, and anchored as early.
class StepWriter {
public:
  using Step = Sweep::Step;
  using Role = Medial::Role;

  StepWriter(const Medial& medial, const Order& order)
      : medial_(medial), noose_(medial, order.front()), waiting_(medial.roles.size()),
        unmarked_(std::ranges::count(medial.roles, Role::marked)) {
    for (const std::uint32_t edge : std::span(order).subspan(1))
      for (const std::uint32_t node : medial.ends(edge)) ++waiting_[node];
    for (const std::uint32_t edge : std::span(order).subspan(1, order.size() - 2)) {
      if (medial.may_rotate) settle(order.back(), edge);
      mark_ends(edge);
      pass(edge);
    }
    mark_ends(order.back());
  }

  std::optional<std::size_t> apart() const {
    if (anchored_) return std::nullopt;
    // The last table has ()() and (()), and there are marks on both clusters or on none.
    const Pattern marked =
        Medial::follows_node(noose_.at(0)) ? Pattern{0b0101, 0b1010} : Pattern{0b0011, 0b0101};
    return PatternTable(shape(4)).place(marked_ > 0 ? marked : Pattern{marked.word});
  }

  std::vector<Step> steps;

private:
  Shape shape(unsigned strands) const {
    return {static_cast<std::uint8_t>(strands), static_cast<std::uint8_t>(std::min(marked_, strands / 2)),
            marked_ > 0 && unmarked_ == 0, marked_ > 0 && !Medial::follows_node(noose_.at(0)), anchored_};
  }

  unsigned strand_before(std::uint32_t node) const {
    unsigned position = 0;
    while (medial_.region[noose_.at(position)] != node) ++position;
    return position;
  }

  void rotate(unsigned first, std::uint32_t edge) {
    std::rotate(noose_.ports.begin(), noose_.ports.begin() + first, noose_.ports.begin() + noose_.size);
    steps.push_back({Step::Kind::rotate, true, shape(noose_.size), first, edge});
    settled_ = true;
  }

  /// A region at the last edge stays on the noose. With gap 0 in it, no cap joins the last strand to the
  /// first, which is the slowest.
  void settle(std::uint32_t last, std::uint32_t edge) {
    constexpr unsigned most_strands_to_rotate = 16;
    for (const std::uint32_t node : medial_.ends(last)) {
      if (anchored_ || medial_.roles[node] != Role::anchor || waiting_[node] > 1) continue;
      anchored_ = true;
      rotate(strand_before(node), edge);
    }
    const auto regions = std::span(medial_.region).subspan(4L * last, 4);
    for (unsigned strand = 0; !settled_ && noose_.size <= most_strands_to_rotate && strand < noose_.size;
         ++strand)
      if (std::ranges::count(regions, medial_.region[noose_.at(strand)]) > 0)
        rotate((strand + 1) % noose_.size, edge);
  }

  void mark_ends(std::uint32_t edge) {
    for (const std::uint32_t node : medial_.ends(edge)) {
      if (--waiting_[node] > 0 || medial_.roles[node] != Role::marked) continue;
      ++marked_;
      --unmarked_;
      steps.push_back({Step::Kind::mark, true, shape(noose_.size), strand_before(node), edge});
    }
  }

  void pass(std::uint32_t edge) {
    unsigned position = 0;
    while (noose_.at(position) / 4 != edge || !noose_.starts_arrival(position)) ++position;
    const Noose::Arrival arrival = noose_.arrival(position);
    const bool round_node = Medial::follows_node(noose_.at(position));
    const Shape large = shape(noose_.size + (arrival.strands == 1 ? 2 : 0));
    if (arrival.strands == 1) steps.push_back({Step::Kind::cup, !round_node, large, position + 1, edge});
    steps.push_back({Step::Kind::cross, round_node, large, position, edge});
    if (arrival.strands == 3)
      steps.push_back({Step::Kind::cap, !round_node, large, (position + 1) % large.strands, edge});
    noose_.pass(medial_, arrival);
  }

  const Medial& medial_;
  Noose noose_;
  std::vector<std::uint32_t> waiting_; ///< For each node, its edges that are not yet swept.
  std::ptrdiff_t unmarked_;
  unsigned marked_ = 0;
  bool anchored_ = false;
  bool settled_ = false;
};

/// An edge at each of the first few marked terminals. Each mark makes all later tables larger, so a sweep
/// does well to end near one.
Order edges_at_marks(const Medial& medial) {
  constexpr std::size_t most = 3;
  Order edges;
  std::vector<Medial::Role> roles = medial.roles;
  for (std::uint32_t edge = 0; edge < medial.edges() && edges.size() < most; ++edge)
    for (const std::uint32_t node : medial.ends(edge))
      if (std::exchange(roles[node], Medial::Role::none) == Medial::Role::marked) edges.push_back(edge);
  return edges;
}

} // namespace

void Sweep::Disc::take(const Step& step) {
  const bool wraps = step.kind == Step::Kind::cap && step.position + 1 == step.shape.strands;
  if (wraps || (step.kind == Step::Kind::rotate && step.position % 2 == 1)) outer_cluster = !outer_cluster;
  if (step.kind == Step::Kind::cross) ++edges;
  if (step.kind == Step::Kind::cap && !step.round_node) --nodes;
  if (step.round_node && (step.kind == Step::Kind::cross || step.kind == Step::Kind::cup)) ++nodes;
  shape = step.result();
}

Sweep::Sweep(const Medial& medial, const Order& order) : first(order.front()), last(order.back()) {
  StepWriter writer(medial, order);
  apart = writer.apart();
  steps = std::move(writer.steps);
  measure();
}

void Sweep::measure() {
  widest = start.shape.strands;
  largest = start.shape.patterns();
  patterns = price = 0;
  for (const Step& step : steps) {
    widest = std::max<unsigned>(widest, step.shape.strands);
    largest = std::max(largest, step.shape.patterns());
    patterns += step.shape.patterns();
    price += step.price();
  }
}

Sweep Sweep::part(std::size_t from, std::size_t to) const {
  Sweep result = *this;
  for (const Step& step : std::span(steps).first(from)) result.start.take(step);
  result.steps.assign(steps.begin() + static_cast<std::ptrdiff_t>(from),
                      steps.begin() + static_cast<std::ptrdiff_t>(to));
  result.measure();
  return result;
}

Sweep::Disc Sweep::end() const {
  Disc disc = start;
  for (const Step& step : steps) disc.take(step);
  return disc;
}

std::size_t searches(const Medial& medial) { return 1 + edges_at_marks(medial).size(); }

std::optional<Sweep> best_sweep(const Medial& medial, std::optional<std::uint32_t> last, std::size_t width,
                                const Options& options) {
  NooseSearch search(medial, width, options);
  const Order at_marks = edges_at_marks(medial);
  std::optional<Sweep> best;
  const auto offer = [&](const Order& order) {
    Sweep sweep(medial, order);
    if ((!last || sweep.last == *last) && (!best || sweep.price < best->price)) best = std::move(sweep);
  };
  const auto search_from = [&](Order starts) {
    // Where one sweep ends is a good place to start the next.
    for (int attempt = 0; attempt < (last ? 1 : 2); ++attempt) {
      Order order = search.from(starts);
      if (order.empty()) break;
      starts = {order.back()};
      for (int turn = 0; turn < 4; ++turn) {
        offer(Order(order.rbegin(), order.rend()));
        if (!at_marks.empty()) offer(order);
        if (turn < 3) order = search.reversed_and_hastened(order);
      }
    }
  };
  Order starts(last ? 1 : medial.edges());
  std::iota(starts.begin(), starts.end(), last.value_or(0));
  search_from(starts);
  for (const std::uint32_t edge : at_marks) search_from({edge});
  return best;
}

} // namespace relpoly
