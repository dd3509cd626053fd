#pragma once

#include <deque>
#include <optional>

#include "common/records/moment.h"
#include "common/records/telemetry.h"

namespace packwatch::ground {

enum class Freshness {
  nothing_yet,
  live,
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
  void forget_description() { description_.reset(); }
  void hear(const Snapshot& live, Moment now);
  void hear(const GaugeReport& report);
  void hear(const Event& event);

  Freshness freshness(Moment now) const;
  Millis stale_after() const;
  /// Stale for long enough to be worth a sound.
  bool link_is_lost(Moment now) const;
  /// The latest snapshot, with the channels that a thin link brought in earlier turns.
  Snapshot with_earlier_turns() const;
  Millis age(Moment now) const { return now.steady - heard_at_; }
  /// Check freshness() before showing it.
  const std::optional<Snapshot>& latest() const { return latest_; }
  /// The latest snapshot if it is the car as it is now; otherwise null.
  const Snapshot* live(Moment now) const;
  /// Empty until the car has described itself.
  const Limits& limits() const;
  Systems systems() const { return description_ ? description_->systems : Systems{}; }
  const std::optional<Description>& description() const { return description_; }
  /// Newest first.
  const std::deque<Event>& recent_events() const { return events_; }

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
  Millis heard_at_;
  std::optional<Millis> last_charging_;
  std::optional<Event> unreflected_trip_;
  std::deque<Event> events_;
  bool asleep_ = false;
};

}  // namespace packwatch::ground
