#pragma once

#include <variant>

#include "car/board.h"
#include "car/drivers/bq76pl536.h"
#include "car/drivers/dividers.h"
#include "car/drivers/ir155.h"
#include "car/drivers/latch_store.h"
#include "car/drivers/ltc681x.h"
#include "car/drivers/radio_queue.h"
#include "car/drivers/speed.h"

namespace packwatch::car {

/// The drivers that a profile asks for, on any processor.
class WiredBoard final : public Board, private Radio {
 public:
  WiredBoard(const Config& config, Hal& hal);

  /// The time since boot, in whole cycles. Call once, at the start of each.
  Millis next_cycle();
  /// Call between cycles. True while bytes are still waiting.
  bool pump_radio();

  Boot boot() override;
  void sense(Millis now, Inputs& inputs) override;
  void drive(const Outputs& outputs) override;
  void retain(const Retained& retained) override;
  Radio& radio() override { return *this; }
  bool can_send(const CanFrame& frame) override { return hal_.can_send(frame); }

 private:
  bool has_room_for_frame() const override { return queue_.nearly_empty(); }
  void send(Bytes frame) override { queue_.push(frame); }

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
  RadioQueue queue_;

  Millis now_ = -cycle_period;
  std::optional<std::uint32_t> last_us_;
  Outputs outputs_;
  bool isolated_ = false;
  Millis last_awake_;
};

}  // namespace packwatch::car
