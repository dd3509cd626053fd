#pragma once

#include <optional>

#include "common/can_frame.h"
#include "common/config.h"

namespace packwatch::car {

/// The vehicle speed in a WaveSculptor's velocity frame; nothing for any other frame.
std::optional<Reading<Speed>> wavesculptor_speed(const CanFrame& frame, std::uint32_t base_id);

/// Speed from counted pulses. One pulse means moving. The car is stopped only after a wait so long
/// that it would have brought a pulse at the slowest speed that counts as moving.
class WheelSpeed {
 public:
  explicit WheelSpeed(const Config& config);

  Reading<Speed> update(std::uint16_t pulses, Millis now);

 private:
  std::int32_t mm_per_pulse_;
  Speed slowest_;
  Millis stopped_after_;

  std::optional<std::uint16_t> last_count_;
  Millis last_pulse_;
  Millis window_start_;
  std::int32_t window_mm_ = 0;
  Reading<Speed> speed_;
};

}  // namespace packwatch::car
