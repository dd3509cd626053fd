#pragma once

#include <set>
#include <utility>

#include "ground/checklists/walkthrough.h"
#include "ground/rules/trips/trip_tally.h"

namespace packwatch::ground {

/// Follows each latched fault from its trip to the restart, and keeps the record of how it was
/// cleared. It only watches: nothing here can reach the car.
class Clearing {
 public:
  /// `tally` must hear everything first.
  Clearing(Checklist checklist, const std::vector<ChecklistEntry>& history, const TripTally& tally,
           Walkthrough::Recorder recorder);

  /// Call with each live snapshot, and with null while there is no live link.
  void observe(const Snapshot* live, Moment now);
  /// Whether the trip is news.
  bool hear(const Trip& trip);
  void hear(const Event& event);
  void hear(const Segment& segment);
  void hear(Systems systems) { walkthrough_.set_systems(systems); }

  /// The `ended` entries, each once, of latches that went with no clear.
  std::vector<ChecklistEntry> take_vanished() { return std::exchange(vanished_, {}); }
  /// A latch is gone, and the car has yet to show whether it was cleared.
  bool in_doubt() const { return !gone_.empty(); }

  /// For a fault that the station has not heard of, because there is no link.
  Objection begin_by_hand(const std::string& person, Moment now);
  bool can_begin_by_hand() const;

  Walkthrough& walkthrough() { return walkthrough_; }
  const Walkthrough& walkthrough() const { return walkthrough_; }

 private:
  /// A latch that is gone, and how its checklist stood then.
  struct Gone {
    std::string run;
    Millis tripped;
    FaultSet faults;
    const char* clear_action = nullptr;
    bool inspected = false;
    Millis noticed;  ///< In log time.
  };

  const Progress& progress() const { return walkthrough_.progress(); }
  bool awaits_its_trip() const { return walkthrough_.under_way() && !progress().trip; }
  Millis tripped_at() const { return progress().trip->time.value_or(Millis{}); }
  bool follows_the_trip(Millis time) const;
  std::size_t index_of_button() const;
  std::size_t settled_by_recovery(const Snapshot* live) const;
  void record_trip(const Trip& trip, const std::string& run);
  void record_faults(FaultSet faults);
  Gone as_it_stands() const;
  void see_no_latch(Millis time);
  void notice_gone();
  void judge_the_gone();
  void record_clear(const Gone& latch, const std::string& note, std::optional<Millis> time,
                    bool confirmed);
  void record_vanished(const Gone& latch, LatchFate fate);
  void end_recovery(const std::string& why, std::optional<Millis> time);
  void end(const std::string& why);

  Walkthrough walkthrough_;
  const TripTally& tally_;
  std::vector<Gone> gone_;
  std::vector<ChecklistEntry> vanished_;
  std::set<std::string> known_trips_;
  std::optional<Millis> log_time_;
  std::optional<Millis> live_since_;     ///< Log time at which the link last came back.
  std::optional<Millis> recovering_at_;  ///< When the pack was last in for charging only.
};

}  // namespace packwatch::ground
