#pragma once

#include <deque>
#include <optional>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Totals, over the time in which the car was heard.
struct Usage {
  double hours = 0;
  double watt_hours = 0;  ///< Out of the pack.
  double kilometres = 0;
};

/// What the last ten minutes say of how far the pack will go.
class Endurance {
 public:
  void hear(const Snapshot& live);
  /// Nothing until the car has been heard.
  std::optional<Usage> usage() const;

 private:
  struct Mark {
    Millis time;
    Usage so_far;
  };

  Mark now_;
  std::deque<Mark> marks_;
};

}  // namespace packwatch::ground
