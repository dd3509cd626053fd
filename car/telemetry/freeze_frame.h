#pragma once

#include <array>
#include <cstdint>

#include "car/telemetry/snapshot.h"
#include "common/config.h"
#include "common/gauges.h"

namespace packwatch::car {

/// The last ten seconds of snapshots, two bytes to a channel. Every snapshot of a pack with up to
/// 60 channels is kept; a larger pack keeps fewer each second, so that the span stays the same.
class LeadUp {
 public:
  static constexpr Millis span = 10_s;

  explicit LeadUp(Layout layout);

  void add(const Snapshot& snapshot);
  std::size_t size() const { return size_; }
  /// Index 0 is the oldest.
  void read(std::size_t index, Snapshot& snapshot) const;

 private:
  static constexpr std::size_t most_slots = span.count / snapshot_period.count + 2;

  struct Head {
    Millis time;
    Status status;
  };

  std::size_t width() const { return std::size_t{layout_.cells} + layout_.sensors; }

  Layout layout_;
  std::array<Head, most_slots> heads_{};
  std::array<std::int16_t, most_slots * 60> channels_{};
  std::size_t slots_;
  Millis interval_;
  Millis next_due_;
  std::size_t next_slot_ = 0;
  std::size_t size_ = 0;
};

/// Every reading at a trip, and the ten seconds before it.
struct FreezeFrame {
  Snapshot at_trip;
  Gauges gauges;
  LeadUp lead_up;
};

}  // namespace packwatch::car
