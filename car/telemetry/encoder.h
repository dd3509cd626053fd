#pragma once

#include <cstdint>
#include <span>

#include "car/telemetry/snapshot.h"
#include "common/config.h"
#include "common/event.h"
#include "common/frame.h"
#include "common/gauges.h"
#include "common/origin.h"
#include "common/summary.h"

namespace packwatch::car {

/// A Snapshot message, without the packet around it.
using SnapshotBody = FixedList<std::uint8_t, 220>;

/// Writes the packets of proto/packwatch.proto, numbered and framed.
class Encoder {
 public:
  static constexpr std::size_t most_events = 4;
  /// This keeps a packet near 200 bytes, which radios carry in one piece.
  static constexpr int channel_bytes = 125;

  Encoder(const Config& config, std::uint32_t boot_id, Millis live_interval);

  /// As much of `snapshot` as fits in `room`, from `channel` on, counting cells and then sensors.
  /// Moves `channel` on, and back to 0 after the last part.
  static SnapshotBody snapshot_body(const Snapshot& snapshot, Origin origin, std::size_t& channel,
                                    int room = channel_bytes, const Summary* summary = nullptr);
  Frame snapshot(Millis time, Bytes body);
  /// The description, from `item` on, counting limits and then segments. Moves `item` on likewise.
  Frame description(Millis now, std::size_t& item);
  /// Up to most_events.
  Frame events(Millis now, std::span<const Event> events);
  Frame gauges(Millis time, const Gauges& gauges, Origin origin);
  Frame latch(Millis now, const Event& first);

 private:
  template <class Body>
  Frame packet(Millis time, std::uint32_t body_field, Body write_body);
  template <class Rest>
  Frame packet(Millis time, Rest write_rest);

  const Config& config_;
  std::uint64_t digest_;
  std::uint32_t boot_id_;
  Millis live_interval_;
  std::uint32_t sequence_ = 0;
};

}  // namespace packwatch::car
