#pragma once

#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// A snapshot's sensors, with what its summary says of the hottest. That is all that a thin link
/// may send, and in a refilled second it is the second's peak.
inline std::vector<Reading<Decicelsius>> sensors_with_hottest(const Snapshot& snapshot) {
  std::vector<Reading<Decicelsius>> sensors = snapshot.sensors;
  const auto hottest = snapshot.summary ? snapshot.summary->hottest : std::nullopt;
  if (hottest && hottest->channel >= 1 && hottest->channel <= sensors.size())
    sensors[hottest->channel - 1U] = hottest->value;
  return sensors;
}

}  // namespace packwatch::ground
