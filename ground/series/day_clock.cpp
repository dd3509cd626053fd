#include "ground/series/day_clock.h"

#include <algorithm>

#include "common/records/moment.h"
#include "common/text/strings.h"

namespace packwatch::ground {

std::optional<Millis> DayClock::wall_at(Millis time) const {
  const auto next = std::ranges::upper_bound(segments_, time, {}, &Segment::start);
  if (next == segments_.begin() || !std::prev(next)->wall_start) return std::nullopt;
  return *std::prev(next)->wall_start + (time - std::prev(next)->start);
}

std::string DayClock::text(Millis time, const char* format) const {
  const std::optional<Millis> wall = wall_at(time);
  return wall ? wall_text(*wall, format) : "";
}

std::string DayClock::both(Millis time) const {
  return clock_text(time) + (wall_at(time) ? " (" + text(time) + ")" : "");
}

}  // namespace packwatch::ground
