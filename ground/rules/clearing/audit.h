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
  /// `steps` are those before the button.
  Audit(const Progress& run, std::vector<const Step*> steps, const Aftermath& aftermath,
        const CrewClock& clock, Millis wall_now);

  struct Flaw {
    std::size_t from_step = 0;
    Upset upset;
  };
  std::optional<Flaw> flaw(const PackSegments& segments) const;

  /// Why the clear that is on record must be called unchecked after all, and when that clear was.
  /// `flaw` has been taken back. A clear that was up to `heard_within` earlier changes nothing.
  std::optional<Upset> against_the_verdict(const std::optional<Flaw>& flaw,
                                           Millis heard_within) const;

  /// An inspection with no link may have come after the clear. Only the clear's own event can say,
  /// or a sight of the latch since. `latch_seen_at` is by the wall clock.
  bool order_is_unknown(std::optional<Millis> latch_seen_at) const;

  /// Whether people had done all their steps by `time`.
  bool was_checked_by(Millis time) const;
  /// Which `cleared` action a clear at `time` has earned.
  const char* verdict_at(Millis time) const;
  /// Whether the car was heard all the way from the inspection to `time`.
  bool was_watched_until(Millis time, Millis longest_gap) const;

 private:
  Millis tripped() const { return run_.trip.value_or(ChecklistEntry{}).time.value_or(Millis{}); }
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
