#pragma once

#include <optional>

#include "common/fault.h"
#include "common/fixed_list.h"
#include "common/reading.h"
#include "common/units.h"

namespace packwatch {

/// One line of the rule book.
template <class Q>
struct Limit {
  Fault fault = Fault::none;
  Place place = Place::none;
  Q trip;                ///< Reaching this counts.
  Q warn;                ///< The station raises an alarm here. The car does nothing.
  Q clear;               ///< After a trip, the value must come back this far.
  Millis deadline;       ///< The longest time from reaching `trip` to the open command.
  bool passive = false;  ///< The dash lamp tells the driver to act, and the car does not trip.

  /// How far `value` is from `mark`, on the safe side. Negative beyond it.
  constexpr Q room(Q value, Q mark) const {
    return info(fault).side == Side::high ? mark - value : value - mark;
  }
  constexpr bool reached_by(Q value) const { return room(value, trip) <= Q{}; }
  constexpr bool warned_by(Q value) const { return room(value, warn) <= Q{}; }
  constexpr bool cleared_by(Q value) const { return room(value, clear) >= Q{}; }
};

struct Limits {
  FixedList<Limit<Millivolts>, 12> voltage;
  FixedList<Limit<Milliamps>, 12> current;
  FixedList<Limit<Decicelsius>, 12> temperature;

  static constexpr std::size_t capacity = 36;

  constexpr std::size_t size() const {
    return voltage.size() + current.size() + temperature.size();
  }

  /// Calls `visit` with every limit, always in the same order.
  template <class Visitor>
  constexpr void for_each(Visitor&& visit) const {
    for (const auto& limit : voltage) visit(limit);
    for (const auto& limit : current) visit(limit);
    for (const auto& limit : temperature) visit(limit);
  }
};

struct SupplementalReadings {
  Reading<Millivolts> voltage;
  Reading<Milliamps> current;
  Reading<Decicelsius> temperature;
};

/// The batteries' readings, reduced to what their limits are held against.
struct Survey {
  Extremes<Millivolts> cells;
  Extremes<Decicelsius> sensors;
  Reading<Milliamps> current;
  SupplementalReadings supplemental;
};

/// `value` is one of the limit's own. A string's is shared out among its cells.
constexpr Millivolts per_cell(const Limit<Millivolts>& limit, Millivolts value, int cells) {
  return limit.place == Place::string ? value / cells : value;
}

/// What a survey says about one limit.
template <class Q>
struct Observation {
  std::optional<Located<Q>> worst;  ///< The valid value nearest to, or furthest past, the limit.
  bool complete = false;            ///< No reading that the limit watches is in doubt.
};

template <class Q>
constexpr Observation<Q> observe(Side side, const Extremes<Q>& row) {
  return {side == Side::high ? row.highest : row.lowest, row.complete()};
}

template <class Q>
constexpr Observation<Q> observe(Reading<Q> only) {
  if (!only.valid()) return {};
  return {Located<Q>{only.value()}, true};
}

constexpr Observation<Millivolts> observe(const Limit<Millivolts>& limit, const Survey& survey) {
  if (limit.place == Place::supplemental) return observe(survey.supplemental.voltage);
  if (limit.place != Place::string) return observe(info(limit.fault).side, survey.cells);
  if (!survey.cells.complete() || !survey.cells.lowest) return {};
  return {Located<Millivolts>{survey.cells.sum}, true};
}

constexpr Observation<Decicelsius> observe(const Limit<Decicelsius>& limit, const Survey& survey) {
  if (limit.place == Place::supplemental) return observe(survey.supplemental.temperature);
  return observe(info(limit.fault).side, survey.sensors);
}

constexpr Observation<Milliamps> observe(const Limit<Milliamps>& limit, const Survey& survey) {
  return observe(limit.place == Place::supplemental ? survey.supplemental.current : survey.current);
}

}  // namespace packwatch
