#pragma once

#include <optional>
#include <vector>

#include "common/event.h"
#include "common/limit.h"

namespace packwatch {

/// How far the pack is from one limit.
struct Margin {
  Finding nearest;        ///< The channel nearest to the limit, with its value and the limit.
  std::int32_t room = 0;  ///< In the fault's unit; zero or less at the limit.
  /// `room` over the distance from the warning to the trip, which makes volts, amperes and degrees
  /// comparable: 1 at the warning and 0 at the trip.
  double warning_bands = 0;

  std::int32_t band = 1;  ///< That distance.
  bool passive = false;   ///< The driver must act at this limit; the car will not.

  bool warned() const { return warning_bands <= 1; }
};

/// One for each limit that the survey has a value for, nearest first.
std::vector<Margin> margins(const Limits& limits, const Survey& survey);

/// False for a limit that holds only in a charge, while its battery takes none.
bool applies(Fault fault, const Survey& survey, bool charging);

/// The nearest of the main battery's limits that apply, unless the supplemental battery is past a
/// warning and nearer still, and the main one is inside its limits. A healthy one always sits close
/// to its own.
std::optional<Margin> nearest_trip(const Limits& limits, const Survey& survey, bool charging);

}  // namespace packwatch
