#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Something that makes an earlier look at the pack worthless.
struct Upset {
  Millis time;
  std::string why;  ///< A sentence.
};

/// What a latched car did in the last hour, from whatever is heard of it, in any order.
class Aftermath {
 public:
  /// Whether it adds anything.
  bool hear(const Snapshot& snapshot, const Limits& limits);
  void hear(const Event& event);
  void hear(const Segment& segment) { boots_.push_back(segment.start); }

  /// When the latch that began at `tripped` was cleared, if that event has been heard.
  std::optional<Millis> cleared_at(Millis tripped) const;
  /// The same or, failing that, the next latch's trip; or the end of time.
  Millis over_by(Millis tripped) const;

  std::optional<Upset> movement_in(Range<Millis> span) const;
  /// A fault that latched or came back, or a sensor that got hotter.
  std::optional<Upset> change_in(Range<Millis> span, const PackSegments& segments) const;
  /// Whether every few seconds of it were heard.
  bool covers(Range<Millis> span, Millis longest_gap) const;

 private:
  struct Look {
    bool moving = false;
    FaultSet latched;
    FaultSet present;  ///< Not yet back past the value that clears it.
    FaultSet active;   ///< At its limit, or a fault that has none.
    std::vector<Reading<Decicelsius>> sensors;
    CellMask cells_well;  ///< Inside every warning.
    CellMask cells_past;  ///< At a limit.

    void judge_cells(const Snapshot& snapshot, const Limits& limits);
    bool differs_from(const Look& other) const;
  };

  std::vector<std::optional<Decicelsius>> last_read_by(Millis time) const;
  bool is_starting(Millis time) const;

  std::map<Millis, Look> looks_;         ///< One a second, and one for each change.
  std::multimap<Millis, Event> events_;  ///< Trips and clears.
  std::vector<Millis> boots_;
};

}  // namespace packwatch::ground
