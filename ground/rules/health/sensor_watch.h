#pragma once

#include <optional>
#include <vector>

#include "common/records/telemetry.h"
#include "ground/rules/health/concern.h"

namespace packwatch::ground {

/// Sensors that run hot, and readings that drop out.
class SensorWatch {
 public:
  void hear(const Snapshot& snapshot);
  std::vector<Concern> concerns() const;

 private:
  struct Dropouts {
    bool was_valid = false;
    int count = 0;
    Validity why = Validity::valid;
    Range<Millis> span;
  };

  struct Heat {
    std::optional<Millis> hot_since;
    double most_excess = 0;
    Range<Millis> span;
  };

  template <class Q>
  static void count_dropouts(const std::vector<Reading<Q>>& row, Millis time,
                             std::vector<Dropouts>& all);
  static void add_dropouts(const std::vector<Dropouts>& all, Place place,
                           std::vector<Concern>& found);
  void compare_heat(const Snapshot& snapshot);

  std::vector<Dropouts> cells_;
  std::vector<Dropouts> sensors_;
  std::vector<Heat> heat_;
  Millis compared_at_;
};

}  // namespace packwatch::ground
