#pragma once

#include <algorithm>
#include <optional>

#include "common/records/moment.h"
#include "common/records/telemetry.h"

namespace packwatch::ground {

/// How long the link has held a snapshot back, beyond the least that it has held any. The car's
/// clock and ours are never set together, so a delay that was there from the start cannot be seen.
class LagMeter {
 public:
  /// The log's last boot, in case the car is still in it.
  void recall(const Segment& logged) { recalled_ = logged; }
  /// The car's clock has started again. What was queued before is probably queued still.
  void hear_reboot();
  void hear(Millis log_time, Moment now);

  /// Without what is only presumed, from before a reboot.
  Millis measured() const { return measured_; }
  Millis lag() const { return std::max(measured_, inherited_); }

 private:
  /// How far our clock was ahead of the car's, and when.
  struct Lead {
    Millis by;
    Millis at;
  };

  Lead first_lead(Millis log_time, Moment now) const;

  std::optional<Segment> recalled_;
  std::optional<Lead> least_;
  std::optional<Lead> level_;  ///< Since when the two clocks have kept pace.
  Millis heard_at_;
  Millis measured_;
  Millis inherited_;
};

}  // namespace packwatch::ground
