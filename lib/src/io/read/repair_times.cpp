#include "io/read/repair_times.hpp"

#include <relpoly/error.hpp>

#include "io/read/number.hpp"
#include "io/read/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace relpoly::reading {
namespace {

struct TimeUnit {
  std::string_view names;
  unsigned seconds; ///< 0 where conventions differ.
};

constexpr std::array<TimeUnit, 7> time_units{{{" s sec secs second seconds ", 1},
                                              {" min mins minute minutes ", 60},
                                              {" h hr hrs hour hours std ", 3600},
                                              {" d day days ", 86400},
                                              {" wk week weeks ", 604800},
                                              {" mo month months ", 0},
                                              {" a y yr yrs year years ", 0}}};

const TimeUnit* time_unit(std::string_view word) {
  const auto* unit =
      std::ranges::find_if(time_units, [&](const TimeUnit& each) { return is_listed(each.names, word); });
  return unit == time_units.end() ? nullptr : unit;
}

struct Duration {
  Rational amount;
  const TimeUnit* unit = nullptr;

  explicit Duration(TimeCell cell) {
    std::size_t size = cell.value.size();
    while (size > 0 && is_letter(cell.value[size - 1])) --size;
    unit = time_unit(lowercase(cell.value.substr(size)));
    std::string number(unit != nullptr ? trimmed(cell.value.substr(0, size)) : cell.value);
    if (const auto words = heading_words(cell.heading); unit == nullptr && words.size() > 1)
      unit = time_unit(words.back());
    if (const std::size_t comma = number.rfind(','); comma != std::string::npos) {
      const bool groups = std::ranges::count(number, ',') > 1 || number.find('.', comma) != std::string::npos;
      if (!groups && number.size() == comma + 4 && number[0] != '0')
        throw InputError(fmt::format("the comma of {} may be a decimal one or mark the thousands; write the "
                                     "number without it",
                                     shown(cell.value)));
      if (groups)
        std::erase(number, ',');
      else
        number[comma] = '.';
    }
    amount = parse_number(number);
    if (amount < 0 || number.ends_with('%'))
      throw InputError(fmt::format("{} is not a length of time", shown(cell.value)));
  }
};

} // namespace

Rational unavailability(TimeCell mtbf, TimeCell mttr) {
  Duration up(mtbf);
  Duration down(mttr);
  if (up.unit != down.unit) {
    // One unit that is stated may stand for both, if it is the usual one.
    const auto seconds = [](const Duration& time) {
      return time.unit == nullptr ? 3600 : time.unit->seconds;
    };
    const bool unstated = up.unit == nullptr || down.unit == nullptr;
    if (seconds(up) == 0 || seconds(down) == 0 || (unstated && seconds(up) != seconds(down)))
      throw InputError(fmt::format("{} under {} and {} under {} are not plainly in one unit, and months and "
                                   "years have no fixed length; give both in hours",
                                   shown(mtbf.value), shown(mtbf.heading), shown(mttr.value),
                                   shown(mttr.heading)));
    up.amount *= seconds(up);
    down.amount *= seconds(down);
  }
  if (up.amount + down.amount == 0) throw InputError("MTBF and MTTR are both 0");
  return down.amount / (up.amount + down.amount);
}

} // namespace relpoly::reading
