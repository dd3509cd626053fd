#pragma once

#include <array>

#include "car/sim/world/world.h"

namespace packwatch::sim {

/// The contactors, which take time to move, and the bus capacitance behind them.
class Switchgear {
 public:
  explicit Switchgear(const Config& config) : three_(config.switching.precharge.has_value()) {}

  /// Updates everything in `car` but the lamps.
  void advance(Millis elapsed, car::Contactors energised, const World& world, Observed& car);

 private:
  bool three_;
  std::array<Millis, 3> moving_for_{};
};

}  // namespace packwatch::sim
