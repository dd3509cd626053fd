#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch {

/// What a snapshot says of the pack as a whole. The order is part of the log format.
enum class Measure : std::uint8_t {
  current,
  pack_voltage,
  power,  ///< In watts.
  speed,
  charge,
  bus,
  lowest_cell,
  highest_cell,
  coldest,
  hottest,
};
inline constexpr std::size_t measure_count = 10;

/// The lowest and the highest count of one channel.
struct Bounds {
  std::int32_t low = INT32_MAX;
  std::int32_t high = INT32_MIN;

  bool known() const { return low <= high; }
  void include(Bounds other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  bool operator==(const Bounds&) const = default;
};

/// Every channel's bounds over a stretch of time. Neither the order in which things are included
/// nor a repeat changes it, so late data can be added to a stored one.
struct Envelope {
  Millis first{INT64_MAX};
  Millis last{INT64_MIN};
  bool refilled = false;
  std::array<Bounds, measure_count> measures;
  std::vector<Bounds> cells;
  std::vector<Bounds> sensors;

  void include(const Snapshot& snapshot);
  void include(const Envelope& other);

  Bounds& of(Measure measure) { return measures[static_cast<std::size_t>(measure)]; }
  Bounds of(Measure measure) const { return measures[static_cast<std::size_t>(measure)]; }
  bool operator==(const Envelope&) const = default;
};

}  // namespace packwatch
