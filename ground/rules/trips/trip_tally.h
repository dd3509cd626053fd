#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Trips that the car has counted, and that came and went with nobody listening.
struct UnheardTrips {
  Range<Millis> span;  ///< Between two reports of the count.
  int count = 0;
  Finding last;  ///< As much as is known of the last one's first fault, which may be none.

  /// "Trip not heard. External cut-off. Other faults may have followed that one".
  std::string text() const;
};

/// What became of a latch that no longer stands.
enum class LatchFate : std::uint8_t { cleared, lost, unknown };

/// Holds the car's own count of its trips against the ones that were heard. What it had counted
/// when it was first heard is history, and no news.
class TripTally {
 public:
  /// Another car has another count.
  void hear(const Segment& segment);
  void hear(const GaugeReport& report);
  /// In any order.
  void hear(const Event& event);
  /// Once for each latch that has had an alarm and a checklist of its own, with its time_of().
  void hear_announced(Millis time);

  /// A trip from an unheard stretch is placed at the boot that it outlasted.
  Millis time_of(const Trip& trip) const;
  /// In time order.
  const std::vector<Event>& events() const { return events_; }
  /// The places in events() at which a latch begins: its first trip or, if that was never heard,
  /// the car's word that it is still latched.
  std::vector<std::size_t> latch_starts() const;
  /// Those that left neither an event nor a checklist, oldest first.
  std::vector<UnheardTrips> unheard() const;
  /// Those that were never announced. Each one comes once, when the car has had time to repeat any
  /// event of it that it still holds.
  std::vector<UnheardTrips> take_news();
  /// The same without waiting, since no more will be heard.
  std::vector<UnheardTrips> take_the_rest() { return take_until(rises_.size()); }

  bool announced_in(Range<Millis> span) const;

  bool rebooted_since(Millis time) const;
  /// For a latch that is gone, given its time_of() and every fault that it held. Nothing while the
  /// car has not said enough.
  std::optional<LatchFate> fate_of(Millis tripped, FaultSet faults) const;

 private:
  /// A stretch of one boot in which the count stood still.
  struct Count {
    Range<Millis> heard;
    std::int32_t trips = 0;
    Fault last = Fault::none;
  };
  struct Rise {
    Range<Millis> span;
    int by = 0;
    Fault last = Fault::none;
    Millis listened_at;  ///< What `listened_` was.
  };

  std::vector<int> shares_of(const std::vector<Millis>& latches) const;
  std::vector<Millis> times_of(const std::vector<std::size_t>& places) const;
  std::vector<UnheardTrips> beyond(const std::vector<int>& shares) const;
  const Event* told_at_boot(const Rise& rise) const;
  std::vector<UnheardTrips> take_until(std::size_t rise);
  bool is_settled(const Rise& rise) const;
  std::int32_t least_count_with(Millis tripped) const;

  std::vector<Segment> segments_;
  std::vector<Count> counts_;  ///< Of the latest car.
  std::vector<Rise> rises_;
  std::vector<Event> events_;
  std::vector<Millis> announced_;  ///< In time order.
  Millis listened_;                ///< The time in which reports have kept coming.
  Millis listened_at_last_event_;
  Millis last_gap_;  ///< Between two reports.
  std::size_t rises_told_ = 0;
};

}  // namespace packwatch::ground
