#pragma once

#include <map>
#include <set>
#include <utility>

#include "ground/rules/rule.h"
#include "ground/rules/trips/trip_evidence.h"
#include "ground/rules/trips/trip_tally.h"

namespace packwatch::ground {

/// Gathers the evidence of each trip, raises an alarm for each fault that latches, and tells of the
/// trips that nobody heard.
class TripRule final : public Rule {
 public:
  TripRule(RuleContext& context, const db::Reader& past);

  std::vector<std::string> lingering(const Snapshot& latest) const override;
  void on_segment(const Segment& segment) override { tally_.hear(segment); }
  void on_description(const Segment& /*segment*/, const Description& car) override {
    evidence_.hear(car);
  }
  void on_snapshot(const Snapshot& snapshot) override { evidence_.hear(snapshot); }
  void on_newest(const Snapshot& snapshot) override;
  void on_gauges(const GaugeReport& report) override;
  void on_event(const Event& event) override;
  void on_trip(const Trip& trip) override {
    evidence_.hear(trip);
    latch_heard_at_ = context_.now().steady;
  }
  void finish() override;

  /// Raises the alarm of a trip that is news. Call once for each.
  void announce(const Trip& trip);

  /// A latch of which only a boot's word and its clear were heard, if it has yet to be announced.
  struct Outlasted {
    Trip trip;
    Event clear;
  };
  std::optional<Outlasted> outlasted_latch() const;

  /// Those that have had their alarm since the last call.
  std::vector<UnheardTrips> take_unheard() { return std::exchange(unheard_, {}); }

  const TripEvidence& evidence() const { return evidence_; }
  const TripTally& tally() const { return tally_; }

 private:
  /// The alarm of a fault that is latched.
  struct Told {
    std::string key;
    Millis time;
  };

  void raise(const std::string& key, const Finding& finding, Millis time);
  void tell_of(const std::vector<UnheardTrips>& news);

  TripEvidence evidence_;
  TripTally tally_;
  std::set<std::string> alarmed_before_;  ///< The keys of the alarms that the log began with.
  std::map<Fault, Told> told_;
  std::map<Fault, Millis> untold_since_;
  std::map<Fault, Millis> told_without_its_event_;
  std::optional<Millis> latch_heard_at_;
  std::vector<UnheardTrips> unheard_;
  Millis counted_until_{-1};  ///< Trips that were only counted have been told of up to here.
};

}  // namespace packwatch::ground
