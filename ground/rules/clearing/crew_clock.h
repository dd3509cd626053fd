#pragma once

#include <algorithm>
#include <optional>

#include "common/records/crew_records.h"
#include "common/records/moment.h"

namespace packwatch::ground {

/// Places what people did on the car's time. An entry made with no link bears the last time that
/// had been heard, so the laptop's clock must say how much later it really was.
class CrewClock {
 public:
  /// The car's time was `log_time` at `then`.
  void set(Millis log_time, Moment then) {
    const Millis ahead = then.wall - then.steady;
    if (wall_ahead_ && (ahead - *wall_ahead_).magnitude() > 1_s)
      doubted_until_ = std::max(then.wall, then.steady + *wall_ahead_);
    wall_ahead_ = ahead;
    latest_ = {log_time, then.wall};
  }

  /// Another boot has another time.
  void hear_reboot() { latest_.reset(); }
  bool is_set() const { return latest_.has_value(); }

  /// Where it cannot be sure it errs early, so that more of what the car did counts against the
  /// entry: before a reboot, whose length nobody knows, and before the laptop's clock was changed.
  Millis time_of(const ChecklistEntry& entry, Millis wall_now) const {
    const Millis earliest = entry.time.value_or(Millis{-1});
    if (!latest_ || entry.wall <= doubted_until_ || entry.wall > wall_now) return earliest;
    return std::max(earliest, latest_->log_time + (entry.wall - latest_->wall));
  }

 private:
  struct Pair {
    Millis log_time;
    Millis wall;
  };

  std::optional<Pair> latest_;
  std::optional<Millis> wall_ahead_;  ///< Of the steady clock.
  std::optional<Millis> doubted_until_;
};

}  // namespace packwatch::ground
