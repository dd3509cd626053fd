#pragma once

#include <optional>

#include "common/records/crew_records.h"
#include "common/records/moment.h"

namespace packwatch::ground {

/// Decides when to sound: at once for a new or worse alarm, then again and again until it is
/// acknowledged.
class Bell {
 public:
  /// `sounding` is the worst unacknowledged alarm. True if it should be heard now.
  bool rings(std::optional<Severity> sounding, Moment now, bool emergency = false) {
    Millis interval = sounding == Severity::critical ? 2_s : 6_s;
    if (emergency) interval = 800_ms;  // As long as the sound lasts.
    const bool due = sounding && (sounding > last_ || now.steady - rung_at_ >= interval);
    last_ = sounding;
    if (due) rung_at_ = now.steady;
    return due;
  }

 private:
  std::optional<Severity> last_;
  Millis rung_at_;
};

}  // namespace packwatch::ground
