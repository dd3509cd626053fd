#pragma once

#include <set>

#include "ground/clearing/walkthrough.h"
#include "ground/pack/telemetry.h"

namespace packwatch::ground {

/// A charging or discharging test. Its steps are things that happen once, so what the car has
/// confirmed stays confirmed.
class GuidedTest {
 public:
  /// `kind` is the name of a shipped checklist.
  GuidedTest(const std::string& kind, const std::vector<ChecklistEntry>& history,
             Walkthrough::Recorder recorder);

  /// Call with each live snapshot, and with null while there is no live link.
  void observe(const Snapshot* live, const Limits& limits, Moment now);
  Objection begin(const std::string& person, Moment now);
  Objection fail(const std::string& person);

  Walkthrough& walkthrough() { return walkthrough_; }
  const Walkthrough& walkthrough() const { return walkthrough_; }

 private:
  void note_events(const Snapshot& live, const Limits& limits);
  Answer answer(Check check) const;

  Walkthrough walkthrough_;
  std::set<Check> holds_;
  Reading<Centipercent> first_charge_;
  std::optional<Millis> log_time_;
};

}  // namespace packwatch::ground
