#pragma once

#include <map>
#include <optional>
#include <vector>

#include "common/measures/margin.h"
#include "common/records/telemetry.h"
#include "ground/review/run_finding.h"

namespace packwatch::ground {

/// Times that a reading passed its warning level without the car tripping on it.
class NearMisses {
 public:
  /// In time order.
  void hear(const Snapshot& snapshot, const SupplementalReadings& supplemental,
            const Limits& limits);
  /// One for each fault, at its nearest.
  std::vector<RunFinding> findings() const;

 private:
  struct Approach {
    Margin nearest;
    Millis time;  ///< Of the nearest.
    Millis last;
    int count = 1;
  };

  void judge(const Survey& survey, const Snapshot& snapshot, const Limits& limits);
  static void merge(const Approach& approach, std::map<Fault, Approach>& into);

  std::map<Fault, Approach> under_way_;
  std::map<Fault, Approach> over_;
  std::map<Fault, Millis> latched_at_;
};

}  // namespace packwatch::ground
