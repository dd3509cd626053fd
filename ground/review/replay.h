#pragma once

#include <vector>

#include "db/reader.h"
#include "ground/clearing/walkthrough.h"
#include "ground/review/day_clock.h"
#include "ground/station/scene.h"

namespace packwatch::ground {

/// The station's picture at any moment of a log. It records nothing and sounds nothing.
class Replay {
 public:
  /// `log` must outlive it. Steps are shown in the words of `checklist`.
  Replay(const db::Reader& log, Checklist checklist);

  /// Forwards or back. Throws InputError.
  void go_to(Millis time);

  Millis time() const { return time_; }
  Scene scene() const;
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
