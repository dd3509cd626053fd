#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "common/records/telemetry.h"
#include "ground/series/trend.h"

namespace packwatch::ground {

/// The latest trip, the faults that joined it, and its freeze frame, gathered in whatever order
/// they arrive.
class TripEvidence {
 public:
  static constexpr Millis lead_up_span = 10_s;

  void hear(const Trip& trip);
  void hear(const Event& event);
  void hear(const Snapshot& snapshot);
  void hear(const GaugeReport& report);
  void hear(const Description& car) { lead_up_.expect_every(car.live_interval); }

  const std::optional<Trip>& trip() const { return trip_; }
  /// The faults that were latched after the first, in order.
  std::vector<Event> later_faults() const;
  /// Every reading at the trip; null until the car has sent them.
  const Snapshot* at_trip() const;
  const Trend& lead_up() const { return lead_up_; }

 private:
  void add_to_lead_up(const Snapshot& snapshot);

  std::optional<Trip> trip_;
  std::deque<Event> trips_;
  std::deque<Snapshot> recent_;
  std::optional<Snapshot> at_trip_;
  GaugeReport gauges_at_trip_;
  Trend lead_up_;
};

}  // namespace packwatch::ground
