#include "ground/sources/receiver/timeline.h"

#include <algorithm>

namespace packwatch::ground {

std::optional<Millis> Timeline::log_time(std::uint32_t boot_id, Millis car_time) const {
  for (std::size_t i = segments_.size(); i-- > 0;) {
    const Segment& segment = segments_[i];
    if (segment.boot_id != boot_id || car_time < segment.car_start) continue;
    const Millis time = segment.start + (car_time - segment.car_start);
    if (i + 1 < segments_.size() && time >= segments_[i + 1].start) break;
    return time;
  }
  return std::nullopt;
}

bool Timeline::knows(std::uint32_t boot_id) const {
  return std::ranges::find(segments_, boot_id, &Segment::boot_id) != segments_.end();
}

const Segment& Timeline::begin(std::uint32_t car_id, std::uint32_t boot_id, Millis car_time,
                               std::optional<Millis> wall) {
  // A new boot gets room for all its time, since the car may yet repeat what came before. A boot
  // that returns, after something else was recorded, carries on from where it now is.
  Segment segment{.start = segments_.empty() ? Millis{} : end_ + reboot_gap,
                  .car_start = knows(boot_id) ? car_time : Millis{},
                  .car_id = car_id,
                  .boot_id = boot_id};
  if (wall) segment.wall_start = *wall - (car_time - segment.car_start);
  end_ = segment.start;
  return segments_.emplace_back(segment);
}

}  // namespace packwatch::ground
