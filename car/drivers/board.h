#pragma once

#include "car/management/charge_memo.h"
#include "car/management/elcon.h"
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

  /// The state of charge that was last stored.
  virtual std::optional<ChargeMemo> stored_charge() = 0;
  /// Stores it, if it has moved enough to be worth the flash's wear.
  virtual void store_charge(ChargeMemo charge) = 0;
  virtual void manage(const CellMask& bleeding, bool charger_relay) = 0;
  virtual void run_fan(bool /*on*/) {}
  virtual std::optional<ChargerStatus> charger_status() = 0;

  virtual Radio& radio() = 0;
  /// False if the controller has no room for it.
  virtual bool can_send(const CanFrame& frame) = 0;

 protected:
  ~Board() = default;
};

}  // namespace packwatch::car
