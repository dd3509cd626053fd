#pragma once

#include <optional>

#include "car/drivers/hal.h"
#include "car/sim/world/world.h"

// The sensors that are not monitor chips, as the processor's pins see them.

namespace packwatch::sim {

/// What an analogue input holds, in Hal::sample's counts.
std::int32_t analog_level(car::Analog channel, const Config& config, const World& world,
                          const Observed& car);

/// The signal of a Bender IR155. An open probe is a broken signal wire, and a shorted one is the
/// monitor reporting an error of its own.
class Ir155Model {
 public:
  void advance(const World& world, Kilohms threshold);
  std::optional<car::Pulse> take_pulse();

 private:
  Millis powered_for_;
  std::uint32_t phase_us_ = 0;
  std::optional<car::Pulse> pulse_;
};

/// A toothed wheel, and a WaveSculptor motor controller.
class SpeedModel {
 public:
  explicit SpeedModel(const Hardware& hardware) : hardware_(hardware) {}

  /// The controller's frame, if it sends one in this cycle.
  std::optional<CanFrame> advance(const Probe& speed);
  std::uint16_t pulses() const { return pulses_; }

 private:
  const Hardware& hardware_;
  double rolled_mm_ = 0;
  std::uint16_t pulses_ = 0;
  Millis since_frame_ = 1_s;
  double reported_kmh_ = 0;
};

}  // namespace packwatch::sim
