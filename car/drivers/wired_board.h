#pragma once

#include <variant>

#include "car/drivers/board.h"
#include "car/drivers/bq76pl536.h"
#include "car/drivers/dividers.h"
#include "car/drivers/ir155.h"
#include "car/drivers/latch_store.h"
#include "car/drivers/ltc681x.h"
#include "car/drivers/outbox.h"
#include "car/drivers/speed.h"

namespace packwatch::car {

/// The drivers that a profile asks for, on any processor.
class WiredBoard final : public Board {
 public:
  WiredBoard(const Config& config, Hal& hal);

  /// The time since boot, in whole cycles. Call once, at the start of each.
  Millis next_cycle();
  /// Call between cycles. True while bytes are still waiting for the radio.
  bool pump_links() { return outbox_.pump(now_); }

  Boot boot() override;
  void sense(Millis now, Inputs& inputs) override;
  void drive(const Outputs& outputs) override;
  void retain(const Retained& retained) override;
  std::optional<ChargeMemo> stored_charge() override { return store_.charge(); }
  void store_charge(ChargeMemo charge) override { store_.keep_charge(charge); }
  void manage(const CellMask& bleeding, bool charger_relay) override;
  void run_fan(bool on) override { fan_ = on; }
  std::optional<ChargerStatus> charger_status() override { return charger_; }
  Radio& radio() override { return outbox_; }
  bool can_send(const CanFrame& frame) override { return hal_.can_send(frame); }

 private:
  Monitor* choose_monitor();
  void sense_pins(InputPins pins, Inputs& inputs) const;
  void sense_speed(InputPins pins, Inputs& inputs);
  void sense_supplemental(const Supplemental& battery, Inputs& inputs);

  const Config& config_;
  Hal& hal_;
  std::variant<std::monostate, Bq76pl536, Ltc681x, Dividers> monitors_;
  Monitor* monitor_;
  Ir155 insulation_;
  WheelSpeed wheel_;
  LatchStore store_;
  Outbox outbox_;

  Millis now_ = -cycle_period;
  std::optional<std::uint32_t> last_us_;
  Outputs outputs_;
  std::optional<ChargerStatus> charger_;
  bool charger_relay_ = false;
  bool fan_ = false;
  bool isolated_ = false;
  Millis last_awake_;
};

}  // namespace packwatch::car
