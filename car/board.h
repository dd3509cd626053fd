#pragma once

#include "car/protection/signals.h"
#include "car/telemetry/radio.h"
#include "common/can_frame.h"

namespace packwatch::car {

/// Everything outside the portable firmware. No call may wait for long: all of them together must
/// fit in one cycle.
class Board {
 public:
  /// Called once, first.
  virtual Boot boot() = 0;
  /// Updates whatever has been measured since the last call, and leaves the rest to age.
  virtual void sense(Millis now, Inputs& inputs) = 0;
  virtual void drive(const Outputs& outputs) = 0;
  /// Called in every cycle. Stores `retained` if it differs from what is stored.
  virtual void retain(const Retained& retained) = 0;
  virtual Radio& radio() = 0;
  /// False if the controller has no room for it.
  virtual bool can_send(const CanFrame& frame) = 0;

 protected:
  ~Board() = default;
};

}  // namespace packwatch::car
