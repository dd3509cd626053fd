#pragma once

#include "common/config.h"

namespace packwatch::sim {

/// The current that a profile allows for longest, in that direction, as a positive number.
double sustained_limit(const Config& config, Fault direction);

/// A driver on a rolling road, in a car whose power is scaled to its pack's current limits.
class Driver {
 public:
  explicit Driver(const Config& config);

  /// Without `go` the driver brakes to a stop.
  void advance(double seconds, bool go);

  double speed_kmh() const { return speed_; }
  /// Negative while driving; positive while braking, by regeneration.
  double current() const { return current_; }
  double cruise_current() const { return cruise_current_; }

 private:
  double cruise_current_;
  double most_regeneration_;
  double time_ = 0;
  double speed_ = 0;
  double current_ = 0;
};

}  // namespace packwatch::sim
