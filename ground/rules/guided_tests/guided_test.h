#pragma once

#include <set>

#include "common/records/telemetry.h"
#include "ground/checklists/walkthrough.h"

namespace packwatch::ground {

/// A charging or discharging test. Its steps are things that happen once, so what the car has
/// confirmed stays confirmed.
class GuidedTest {
 public:
  /// `kind` is the name of a shipped checklist.
  GuidedTest(const std::string& kind, const std::vector<ChecklistEntry>& history,
             Walkthrough::Recorder recorder);
  GuidedTest(const GuidedTest&) = delete;  // Its walkthrough refers back to it.
  GuidedTest& operator=(const GuidedTest&) = delete;

  /// Call with each live snapshot, and with null while there is no live link.
  void observe(const Snapshot* live, const Limits& limits, Moment now);
  Objection begin(const std::string& person, Moment now);
  Objection fail(const std::string& person);
  /// Ends the test that is under way as not passed, or begins one.
  Objection begin_or_fail(const std::string& person, Moment now);
  /// It was ended before its last step.
  bool failed() const { return walkthrough_.progress().end && walkthrough_.current(); }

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
