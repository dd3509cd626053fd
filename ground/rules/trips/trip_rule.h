#pragma once

#include <set>

#include "ground/rules/rule.h"
#include "ground/rules/trips/trip_evidence.h"
#include "ground/rules/trips/trip_tally.h"

namespace packwatch::ground {

/// Gathers the evidence of each trip, and tells of the ones that nobody heard.
class TripRule final : public Rule {
 public:
  TripRule(RuleContext& context, const db::Reader& past);

  std::vector<std::string> lingering(const Snapshot& live) const override;
  void on_segment(const Segment& segment) override { tally_.hear(segment); }
  void on_snapshot(const Snapshot& snapshot) override { evidence_.hear(snapshot); }
  void on_gauges(const GaugeReport& report) override;
  void on_event(const Event& event) override;
  void on_trip(const Trip& trip) override { evidence_.hear(trip); }

  /// Raises the alarm of a trip that is news. Call once for each.
  void announce(const Trip& trip);

  const TripEvidence& evidence() const { return evidence_; }
  const TripTally& tally() const { return tally_; }
  /// The unacknowledged alarm of trips that nobody heard, or null.
  const RaisedAlarm* unheard_alarm() const;

 private:
  TripEvidence evidence_;
  TripTally tally_;
  std::set<std::string> alarmed_before_;  ///< The keys of the alarms that the log began with.
};

}  // namespace packwatch::ground
