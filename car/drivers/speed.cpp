#include "car/drivers/speed.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace packwatch::car {
namespace {

constexpr std::uint32_t velocity_offset = 3;
constexpr float fastest_m_per_s = 150;
constexpr std::int32_t counts_per_m_per_s = 36;
constexpr Millis window = 300_ms;

}  // namespace

std::optional<Reading<Speed>> wavesculptor_speed(const CanFrame& frame, std::uint32_t base_id) {
  if (frame.extended || frame.id != base_id + velocity_offset || frame.length != 8) return {};
  const float m_per_s = std::bit_cast<std::array<float, 2>>(frame.data)[1];
  if (std::isnan(m_per_s) || std::abs(m_per_s) > fastest_m_per_s) return Validity::implausible;
  return Speed{static_cast<std::int32_t>(std::lround(m_per_s * counts_per_m_per_s))};
}

WheelSpeed::WheelSpeed(const Config& config)
    : mm_per_pulse_(config.hardware.wheel_mm_per_pulse),
      slowest_(config.sensing.moving_from),
      stopped_after_(Millis{mm_per_pulse_ * counts_per_m_per_s / slowest_.count} +
                     cycle_period * 2) {}

Reading<Speed> WheelSpeed::update(std::uint16_t pulses, Millis now) {
  const auto fresh = static_cast<std::uint16_t>(pulses - last_count_.value_or(pulses));
  last_count_ = pulses;
  if (fresh > 0) {
    last_pulse_ = now;
    window_mm_ += fresh * mm_per_pulse_;
    if (now - window_start_ >= window) {
      const auto elapsed = static_cast<std::int32_t>((now - window_start_).count);
      speed_ = Speed{window_mm_ * counts_per_m_per_s / elapsed};
      window_start_ = now;
      window_mm_ = 0;
    }
    speed_ = std::max(speed_.value(), slowest_);
  } else if (now - last_pulse_ >= stopped_after_) {
    speed_ = Speed{};
    window_start_ = now;
    window_mm_ = 0;
  }
  return speed_;
}

}  // namespace packwatch::car
