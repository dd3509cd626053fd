#pragma once

#include <deque>
#include <optional>

#include "common/records/moment.h"
#include "common/records/telemetry.h"
#include "ground/rules/lag_meter.h"

namespace packwatch::ground {

enum class Freshness {
  nothing_yet,
  live,
  late,  ///< Data keeps coming, but the link has held it back.
  stale,
  recording,  ///< From a file. However lately it was read, it is not the car as it is now.
};

/// The latest that is known of the pack, and how old that is.
class LivePack {
 public:
  /// Another link was chosen, so the latest snapshot may be of another car.
  void start_link(bool from_recording);
  void hear(const Description& description) { description_ = description; }
  /// A board that has restarted may have other limits, and must describe itself again.
  void hear_reboot();
  /// The last boot of a log that is carried on.
  void recall(const Segment& logged) { lag_.recall(logged); }
  void hear(const Snapshot& live, Moment now);
  void hear(const GaugeReport& report);
  void hear(const Event& event);

  Freshness freshness(Moment now) const;
  Millis stale_after() const;
  /// Stale for long enough to be worth a sound.
  bool link_is_lost(Moment now) const;
  /// The latest snapshot, with the channels that a thin link brought in earlier turns.
  Snapshot with_earlier_turns() const;
  /// When the latest snapshot came.
  Moment heard_at() const { return heard_at_; }
  /// How long the link had held it back.
  Millis lag() const { return lag_.lag(); }
  Millis measured_lag() const { return lag_.measured(); }
  Millis age(Moment now) const { return now.steady - heard_at_.steady + lag(); }
  /// Check freshness() before showing it.
  const std::optional<Snapshot>& latest() const { return latest_; }
  /// The latest snapshot if it is the car as it is now; otherwise null.
  const Snapshot* live(Moment now) const;
  /// The same while data keeps coming at all, even late or from a file. Alarms go by this.
  const Snapshot* incoming(Moment now) const;
  /// Empty until the car has described itself.
  const Limits& limits() const;
  const PackSegments& segments() const;
  Systems systems() const { return description_ ? description_->systems : Systems{}; }
  const std::optional<Description>& description() const { return description_; }
  /// Newest first.
  const std::deque<Event>& recent_events() const { return events_; }

  /// The one, since the last clear, in which `fault` latched or was found latched; or null.
  const Event* latest_trip_of(Fault fault) const;
  bool asleep() const { return asleep_; }
  /// True for some seconds after the last charging current, so that it does not flicker with
  /// regeneration.
  bool lately_charging() const;

 private:
  bool from_recording_ = false;
  std::optional<Description> description_;
  std::optional<Snapshot> latest_;
  std::deque<Snapshot> turns_;
  GaugeReport gauges_;
  Moment heard_at_;
  LagMeter lag_;
  std::optional<Millis> last_charging_;
  std::optional<Event> unreflected_trip_;
  std::deque<Event> events_;
  bool asleep_ = false;
};

}  // namespace packwatch::ground
