#pragma once

#include <map>
#include <vector>

#include "db/reader.h"

namespace packwatch::ground {

/// The supplemental battery's readings, which a log keeps apart from its snapshots.
class SupplementalTrack {
 public:
  /// `log` must outlive this.
  explicit SupplementalTrack(const db::Reader& log);

  /// The latest, unless they are old. Quickest when asked in time order.
  SupplementalReadings at(Millis time);

 private:
  const db::Reader& log_;
  std::vector<Signal> signals_;
  Range<Millis> read_{1_ms, 0_ms};
  std::map<Millis, SupplementalReadings> reports_;
};

}  // namespace packwatch::ground
