#include "lattice/order.hpp"

#include <relpoly/error.hpp>

#include "runtime/control.hpp"
#include "runtime/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace relpoly {
namespace {

/// A search cannot tell how much is left, so one with no time limit gives up after a few seconds' worth.
constexpr double listing_steps = 6e8;
constexpr double steps_a_member = 300;
constexpr double steps_a_poll = 1e6;
constexpr double seconds_a_step = 4e-9;

} // namespace

std::vector<Set> OrderedFamily::sets() const {
  std::vector<Set> list;
  list.reserve(size());
  for (const Member& member : members) list.push_back(member.components);
  return list;
}

Listing::Listing(std::string what, std::string advice, const Options& options)
    : what_(std::move(what)), advice_(std::move(advice)), options_(&options) {}

void Listing::refuse(const std::string& size) const {
  throw LimitError(fmt::format("the {} are too many to list ({}), unless {} allows for it; {}", what_, size,
                               setting("time-limit"), advice_));
}

void Listing::expect(double members, std::size_t ground) const {
  const double steps = members * (steps_a_member + static_cast<double>(ground));
  require_fit(*options_, "the list of " + what_, 2 * members * set_bytes(ground), steps * seconds_a_step,
              advice_);
  if (steps > listing_steps && !options_->deadline) refuse(fmt::format("{:.3g}", members));
}

void Listing::work(std::size_t steps) {
  steps_ += static_cast<double>(steps);
  if (steps_ < next_poll_) return;
  next_poll_ = steps_ + steps_a_poll;
  poll(*options_);
  require_fit(*options_, "the list of " + what_, 2 * bytes_, 0, advice_);
  if (steps_ > listing_steps && !options_->deadline) refuse(fmt::format("over {}", members_.size()));
}

void Listing::add(Set components, Set key) {
  bytes_ += set_bytes(components.size()) + set_bytes(key.size());
  members_.push_back({std::move(components), std::move(key)});
  work(static_cast<std::size_t>(steps_a_member));
}

OrderedFamily Listing::finish() {
  // Smaller keys first, which extends the order. Ties go to smaller sets, and then to earlier elements.
  std::vector<std::tuple<std::size_t, std::size_t, Member*>> ranked;
  ranked.reserve(members_.size());
  for (Member& member : members_)
    ranked.emplace_back(member.key.set().count(), member.components.count(), &member);
  std::ranges::sort(ranked, [](const auto& a, const auto& b) {
    return std::tie(std::get<0>(a), std::get<1>(a), std::get<2>(a)->key.set(), std::get<2>(a)->components) <
           std::tie(std::get<0>(b), std::get<1>(b), std::get<2>(b)->key.set(), std::get<2>(b)->components);
  });
  OrderedFamily family;
  for (const auto& [rank, size, member] : ranked) {
    member->position = family.size();
    family.members.push_back(std::move(*member));
  }
  return family;
}

std::vector<Set> down_sets(std::size_t size, std::span<const std::pair<std::size_t, std::size_t>> pairs,
                           const Options& options) {
  require_fit(options, "the order", static_cast<double>(size) * set_bytes(size), 0, "leave the order out");
  std::vector<std::vector<std::size_t>> above(size);
  std::vector<std::size_t> waiting(size);
  for (const auto& [lower, upper] : pairs) {
    if (std::max(lower, upper) >= size) throw InputError("the order names a position past the last set");
    if (lower == upper) continue;
    above[lower].push_back(upper);
    ++waiting[upper];
  }
  std::vector<Set> down;
  std::vector<std::size_t> ready;
  for (std::size_t i = 0; i < size; ++i) {
    down.push_back(singleton(size, i));
    if (waiting[i] == 0) ready.push_back(i);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    poll(options);
    for (const std::size_t upper : above[ready[next]]) {
      down[upper] |= down[ready[next]];
      if (--waiting[upper] == 0) ready.push_back(upper);
    }
  }
  if (ready.size() == size) return down;

  // Each set that still waits has another such below it, so a long enough descent ends on a cycle.
  std::vector<std::size_t> under(size);
  std::size_t culprit = 0;
  for (const auto& [lower, upper] : pairs)
    if (lower != upper && waiting[lower] > 0) under[culprit = upper] = lower;
  for (std::size_t step = 0; step < size; ++step) culprit = under[culprit];
  throw InputError(fmt::format("the order has a cycle: sets {} and {} are each below the other",
                               std::min(culprit, under[culprit]), std::max(culprit, under[culprit])));
}

std::optional<std::pair<std::size_t, std::size_t>> pair_without_meet(const OrderedFamily& family,
                                                                     const Options& options) {
  if (family.proven) return std::nullopt;
  // Member g is bit last − g, so that a search meets the greatest, and likeliest, lower bounds first.
  const std::size_t last = family.size() - 1;
  const auto size = static_cast<double>(family.size());
  Progress progress(options, "checking the order", size * size / 2);
  std::vector<Set> down;
  Set common;
  Set both;
  for (std::size_t f = 0; f < family.size(); ++f) {
    if (f % 1024 == 1023)
      require_fit(options, "checking the order", static_cast<double>(f) * set_bytes(last), 0,
                  "try " + setting("method", "tube"));
    down.emplace_back(family.size());
    for (std::size_t g = 0; g < f; ++g) down[f][last - g] = family.below(g, f);
    for (std::size_t g = 0; g < f; ++g) {
      if (down[f][last - g]) continue;
      (common = down[f]) &= down[g];
      (both = family[f]) |= family[g];
      std::size_t bit = common.find_first();
      while (bit != Set::npos && !family[last - bit].is_subset_of(both)) bit = common.find_next(bit);
      if (bit == Set::npos) return std::pair(g, f);
    }
    progress.advance(static_cast<double>(f));
  }
  return std::nullopt;
}

bool is_convex(const OrderedFamily& family, const Options& options) {
  if (family.proven) return true;
  for (std::size_t h = 0; h < family.size(); ++h) {
    poll(options);
    Set lower(family[h].size());
    Set upper(family[h].size());
    for (std::size_t g = 0; g < h; ++g)
      if (family.below(g, h)) lower |= family[g];
    for (std::size_t f = h + 1; f < family.size(); ++f)
      if (family.below(h, f)) upper |= family[f];
    if (!(lower & upper).is_subset_of(family[h])) return false;
  }
  return true;
}

std::vector<std::size_t> covered_by(const OrderedFamily& family, std::size_t f) {
  std::vector<std::size_t> covers;
  for (std::size_t g = f; g-- > 0;)
    if (family.below(g, f) && std::ranges::none_of(covers, [&](std::size_t h) { return family.below(g, h); }))
      covers.push_back(g);
  return covers;
}

} // namespace relpoly
