#pragma once

#include "car/drivers/hal.h"
#include "car/protection/signals.h"

namespace packwatch::car {

/// The Bender IR155 insulation monitor. Its signal's frequency gives its state, and the duty cycle
/// gives the resistance.
class Ir155 {
 public:
  void update(std::optional<Pulse> pulse, Millis now, ShutdownInputs& inputs);

 private:
  Millis last_pulse_;
};

}  // namespace packwatch::car
