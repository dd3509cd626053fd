#pragma once

#include <optional>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Lays the boots of a car end to end, so that log time keeps rising when car time starts again.
class Timeline {
 public:
  /// The car cannot tell how long it was off, so every reboot counts as this long.
  static constexpr Millis reboot_gap = 1_s;

  Timeline() = default;
  /// Carries on from a log whose latest record is at `end`.
  Timeline(std::vector<Segment> segments, Millis end) : segments_(std::move(segments)), end_(end) {}

  /// Nothing if that boot is unknown, or a later segment has taken the place.
  std::optional<Millis> log_time(std::uint32_t boot_id, Millis car_time) const;
  bool knows(std::uint32_t boot_id) const;
  /// The segment that new data goes into, if there is one.
  const Segment* last() const { return segments_.empty() ? nullptr : &segments_.back(); }

  /// Starts a segment for the packet that was just heard. `wall` is absent for a recording.
  const Segment& begin(std::uint32_t car_id, std::uint32_t boot_id, Millis car_time,
                       std::optional<Millis> wall);
  Millis end() const { return end_; }
  void extend_to(Millis log_time) { end_ = std::max(end_, log_time); }

 private:
  std::vector<Segment> segments_;
  Millis end_;
};

}  // namespace packwatch::ground
