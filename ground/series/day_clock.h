#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Turns log time into the time of day, wherever the log knows it.
class DayClock {
 public:
  explicit DayClock(std::vector<Segment> segments = {}) : segments_(std::move(segments)) {}

  /// Since 1970.
  std::optional<Millis> wall_at(Millis time) const;
  /// Through strftime; empty if it is unknown.
  std::string text(Millis time, const char* format = "%H:%M:%S") const;
  /// "1:02:03 (14:05:11)", or the car time alone.
  std::string both(Millis time) const;

 private:
  std::vector<Segment> segments_;
};

}  // namespace packwatch::ground
