#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "ground/checklists/checklist.h"
#include "ground/checklists/progress.h"
#include "ground/rules/clearing/aftermath.h"
#include "ground/rules/clearing/crew_clock.h"

namespace packwatch::ground {

/// Holds one run's record against what the car did. An inspection counts only if it came after the
/// trip and before the clear, and nothing moved, tripped or heated in between.
class Audit {
 public:
  /// `steps` are those before the button. `run` must have a trip.
  Audit(const Progress& run, std::vector<const Step*> steps, const Aftermath& aftermath,
        const CrewClock& clock, Millis wall_now);

  struct Flaw {
    std::size_t from_step = 0;
    Upset upset;
  };
  std::optional<Flaw> flaw(const PackSegments& segments) const;

  /// Whether people had done all their steps by `time`.
  bool was_checked_by(Millis time) const;
  /// Which `cleared` action a clear at `time` has earned.
  const char* verdict_at(Millis time) const;
  /// Whether the car was heard all the way from the inspection to `time`.
  bool was_watched_until(Millis time, Millis longest_gap) const;

 private:
  std::size_t first_inspection() const;
  /// Of what people did, from that step on, that still stands.
  std::optional<Millis> first_act_from(std::size_t step) const;
  Millis time_of(const ChecklistEntry& entry) const { return clock_.time_of(entry, wall_now_); }

  const Progress& run_;
  std::vector<const Step*> steps_;
  const Aftermath& aftermath_;
  const CrewClock& clock_;
  Millis wall_now_;
};

}  // namespace packwatch::ground
