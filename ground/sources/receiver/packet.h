#pragma once

#include <variant>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Some or all of a snapshot's channels.
struct SnapshotPart {
  Snapshot snapshot;
  std::size_t cells_before = 0;
  std::size_t sensors_before = 0;
  std::size_t cells = 0;  ///< In the whole pack.
  std::size_t sensors = 0;
};

/// A description with some or all of its limits.
struct DescriptionPart {
  Description description;  ///< Without limits.
  std::vector<PlainLimit> limits;
  std::size_t limits_before = 0;
  std::size_t limit_count = 0;
};

struct Latch {
  Event first;
};

/// A decoded packet, still in the car's own time.
struct Packet {
  std::uint32_t car_id = 0;
  std::uint32_t boot_id = 0;
  std::uint32_t sequence = 0;
  Millis time;
  /// Empty for a kind of packet that this version does not know.
  std::variant<std::monostate, SnapshotPart, DescriptionPart, std::vector<Event>, Latch,
               GaugeReport>
      body;
};

}  // namespace packwatch::ground
