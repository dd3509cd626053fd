#pragma once

#include <algorithm>

#include "common/config.h"

namespace packwatch::car {

/// How the car fits its telemetry to its link.
struct Budget {
  explicit constexpr Budget(const Config& config) {
    const std::int32_t rate = config.link_bytes_per_second;
    const std::int32_t channels = config.layout.cells + config.layout.sensors;
    // A channel takes a little over a byte, and each packet of them about 45 bytes more.
    const std::int32_t snapshot_bytes = channels * 9 / 8 + 45 * (channels / 110 + 1);
    live_interval = time_for(snapshot_bytes, rate * 6 / 10);
    summarised = live_interval > 1_s;
    if (summarised) {
      live_interval = std::max(1_s, time_for(summary_bytes + least_room, rate / 2));
      room = std::clamp<std::int32_t>(rate / 2 - summary_bytes, least_room, 100);
    }
    stretch = std::max<std::int32_t>(1, 2500 / rate);
  }

  Millis live_interval;
  bool summarised = false;   ///< Each snapshot is its extremes, and some channels in turn.
  int room = 0;              ///< For those channels, in bytes.
  std::int32_t stretch = 1;  ///< Repeats come this many times more slowly than at the default rate.

 private:
  static constexpr std::int32_t summary_bytes = 85;
  static constexpr std::int32_t least_room = 12;

  static constexpr Millis time_for(std::int32_t bytes, std::int32_t per_second) {
    return snapshot_period * ((bytes * 10 + per_second - 1) / per_second);
  }
};

}  // namespace packwatch::car
