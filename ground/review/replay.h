#pragma once

#include <vector>

#include "db/reader.h"
#include "ground/checklists/walkthrough.h"
#include "ground/rules/alarm_board.h"
#include "ground/rules/endurance/endurance.h"
#include "ground/rules/live_pack.h"
#include "ground/rules/trips/trip_evidence.h"
#include "ground/series/day_clock.h"

namespace packwatch::ground {

/// What the rules had concluded at any moment of a log. It records nothing and sounds nothing.
class Replay {
 public:
  /// `log` must outlive it. Steps are shown in the words of `checklist`.
  Replay(const db::Reader& log, Checklist checklist);

  /// Forwards or back. Throws InputError.
  void go_to(Millis time);

  Millis time() const { return time_; }
  Moment now() const { return moment_at(time_); }
  const LivePack& pack() const { return pack_; }
  const Trend& trend() const { return trend_; }
  const TripEvidence& evidence() const { return evidence_; }
  const Endurance& endurance() const { return endurance_; }
  const std::vector<Alarm>& alarms() const { return alarms_; }
  const Walkthrough& walkthrough() const { return walkthrough_; }

 private:
  Moment moment_at(Millis time) const { return {time, clock_.wall_at(time).value_or(Millis{})}; }
  void start_again(Millis time);
  void hear_gauges();
  void catch_up_with_the_crew();

  const db::Reader& log_;
  DayClock clock_;
  Millis time_ = db::Reader::end_of_time;
  Millis next_event_;
  LivePack pack_;
  Trend trend_;
  TripEvidence evidence_;
  Endurance endurance_;
  std::vector<Alarm> alarms_;
  std::vector<ChecklistEntry> entries_;
  std::size_t entries_played_ = 0;
  Walkthrough walkthrough_;
};

}  // namespace packwatch::ground
