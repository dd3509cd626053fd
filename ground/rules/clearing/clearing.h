#pragma once

#include <algorithm>
#include <set>
#include <utility>

#include "ground/checklists/walkthrough.h"
#include "ground/rules/clearing/audit.h"
#include "ground/rules/live_pack.h"
#include "ground/rules/trips/trip_tally.h"

namespace packwatch::ground {

/// Follows each latched fault from its trip to the restart, and keeps the record of how it was
/// cleared. It only watches: nothing here can reach the car.
class Clearing {
 public:
  /// `tally` and `pack` must hear everything first.
  Clearing(Checklist checklist, const std::vector<ChecklistEntry>& history, const TripTally& tally,
           const LivePack& pack, Walkthrough::Recorder recorder);

  /// Call with each live snapshot, and with null while there is no live link.
  void observe(const Snapshot* live, Moment now);
  /// Whether the trip is news.
  bool hear(const Trip& trip);
  void hear(const Event& event);
  void hear(const Segment& segment);
  /// Any snapshot, however late it comes. It may take back what people did after its time.
  void hear(const Snapshot& snapshot);
  /// Nobody can pass a pack while it heats.
  void hear_heating(bool heating);
  /// Gives each of them a record.
  void hear(const UnheardTrips& trips);
  /// The car's time was `log_time` at `then`.
  void set_clock(Millis log_time, Moment then);
  /// What the log holds already, which has been audited.
  Aftermath& logged() { return aftermath_; }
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
  /// A latch that is gone.
  struct Gone {
    std::string run;
    Millis tripped;
    FaultSet faults;
    Millis noticed;  ///< In log time.
  };

  const Progress& progress() const { return walkthrough_.progress(); }
  bool awaits_its_trip() const { return walkthrough_.under_way() && !progress().trip; }
  Millis tripped_at() const { return progress().trip->time.value_or(Millis{}); }
  bool follows_the_trip(Millis time) const;
  const Progress& progress_of(const std::string& run) const;
  std::vector<const Step*> before_the_button(const Progress& run) const;
  std::size_t index_of_button() const { return before_the_button(progress()).size(); }
  std::size_t index_of_inspection() const;
  Audit audit_of(const Progress& run) const;
  void audit();
  void audit(const Progress& run);
  void record_unchecked(const std::string& run, Millis time, const std::string& note);
  std::size_t settled_by_recovery(const Snapshot* live) const;
  void note_news_of(Millis time) {
    unaudited_from_ = std::min(time, unaudited_from_.value_or(time));
  }
  bool wait_for_the_trip(const Snapshot& live);
  void observe_late(const Snapshot& late);
  void take_up(const Trip& trip, const std::string& run);
  bool is_taken_up_again(const Progress& run) const;
  bool has_lost_its_run(const Trip& trip) const;
  void record_trip(const Trip& trip, const std::string& run);
  void record_faults(FaultSet faults);
  Gone as_it_stands() const;
  void see_no_latch(Millis time);
  void notice_gone();
  void judge_the_gone();
  void record_clear(const Gone& latch, std::string note, std::optional<Millis> time,
                    bool confirmed);
  void record_vanished(const Gone& latch, LatchFate fate);
  void end_recovery(const std::string& why, std::optional<Millis> time);
  void end(const std::string& why);

  Walkthrough walkthrough_;
  const TripTally& tally_;
  const LivePack& pack_;
  Aftermath aftermath_;
  CrewClock clock_;
  Moment now_;
  /// The earliest time of which something has been heard since the last audit.
  std::optional<Millis> unaudited_from_;
  std::vector<Gone> gone_;
  std::vector<ChecklistEntry> vanished_;
  std::set<std::string> known_trips_;
  std::optional<Millis> log_time_;
  std::optional<Millis> latch_seen_at_;  ///< By the wall clock, as the entries are.
  std::optional<Millis> live_since_;     ///< Log time at which the link last came back.
  std::optional<Millis> recovering_at_;  ///< When the pack was last in for charging only.
};

}  // namespace packwatch::ground
