#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "common/units.h"

// What the log keeps of the links themselves.

namespace packwatch {

/// One link's totals since it was opened.
struct LinkReport {
  std::string link;
  Millis wall;
  Millis time;
  std::uint64_t bytes = 0;
  std::uint64_t packets = 0;
  std::uint64_t lost = 0;
  std::uint64_t bad_frames = 0;
  std::uint64_t outages = 0;
};

/// Silence for longer than this is an outage, and what was last heard is stale.
constexpr Millis silence_for_outage(Millis live_interval) {
  return std::max(1500_ms, live_interval * 7 / 2);
}

/// Log time in which no link brought live data. The car may have refilled it since.
struct Outage {
  Millis from;
  Millis to;
};

}  // namespace packwatch
