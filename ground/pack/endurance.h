#pragma once

#include <deque>
#include <vector>

#include "ground/pack/figures.h"

namespace packwatch::ground {

/// What the last ten minutes say of how far the pack will go.
class Endurance {
 public:
  void hear(const Snapshot& live);
  /// Energy left, average power, consumption, and time and distance to empty. `live` may be null.
  std::vector<Figure> figures(const Snapshot* live) const;

 private:
  /// Totals, over the time in which the car was heard.
  struct Mark {
    Millis time;
    double hours = 0;
    double watt_hours = 0;
    double kilometres = 0;
  };

  Mark now_;
  std::deque<Mark> marks_;
};

}  // namespace packwatch::ground
