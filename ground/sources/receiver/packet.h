#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "common/frame.h"
#include "common/records/moment.h"
#include "common/records/telemetry.h"
#include "ground/sources/receiver/breach.h"

namespace packwatch::ground {

/// Stands for a fault that the sender has not named.
inline constexpr Fault unnamed_fault = Fault::bms_flag;

/// Some or all of a snapshot's channels.
struct SnapshotPart {
  Snapshot snapshot;
  bool has_part = false;
  std::size_t cells_before = 0;
  std::size_t sensors_before = 0;
  std::size_t cells = 0;  ///< In the whole pack.
  std::size_t sensors = 0;
};

/// A description with some or all of its limits and segments.
struct DescriptionPart {
  Description description;  ///< Without either. Its live interval is 0 if the car gives none.
  std::vector<PlainLimit> limits;
  std::size_t limits_before = 0;
  std::size_t limit_count = 0;
  PackSegments segments;
  std::size_t segments_before = 0;
  std::size_t segment_count = 0;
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
  bool has_time = true;                  ///< False if its time is out of bounds.
  std::optional<Millis> clock_wraps_at;  ///< If so, `time` is unwrapped, and its events' are not.
  /// Empty for a kind of packet that this version does not know.
  std::variant<std::monostate, SnapshotPart, DescriptionPart, std::vector<Event>, Latch,
               GaugeReport>
      body;
  Breaches breaches;

  /// Whether its time is the car's uptime, as against that of something repeated.
  bool tells_uptime() const {
    if (!has_time) return false;
    if (const auto* part = std::get_if<SnapshotPart>(&body))
      return part->snapshot.origin == Origin::live;
    const auto* report = std::get_if<GaugeReport>(&body);
    return !report || report->origin == Origin::live;
  }
};

/// A packet, and how it came.
struct Arrival {
  Packet packet;
  FixedList<std::uint8_t, max_packet_size> bytes;
  std::size_t link = 0;
  Moment now;
  bool resumes = false;  ///< Its boot takes over again from one that was followed by mistake.
};

}  // namespace packwatch::ground
