#pragma once

#include "car/board/stm32_can.h"
#include "car/board/stm32_flash.h"
#include "car/board/system.h"
#include "car/drivers/hal.h"

namespace packwatch::board {

/// The STM32F405VG's pins and peripherals. docs/firmware.md has the pin map.
class Stm32Hal final : public car::Hal {
 public:
  Stm32Hal(const Hardware& hardware, const Clocks& clocks);
  void mark_failed(BoardPart part) { failed_.add(part); }

  Reason reset_cause() override { return reset_cause_; }
  std::uint32_t random() override;
  BoardParts failed() override { return failed_; }
  std::uint32_t microseconds() override;
  void feed_watchdog() override { board::feed_watchdog(); }

  car::InputPins read_pins() override;
  void write_pins(car::OutputPins high) override;
  std::optional<std::int32_t> sample(car::Analog channel) override;
  std::optional<car::Pulse> captured_pulse() override;
  std::uint16_t wheel_pulses() override;

  bool transfer(std::span<std::uint8_t> bytes) override;
  bool radio_put(std::uint8_t byte) override;
  bool can_send(const CanFrame& frame) override { return send_on_can(frame); }
  std::optional<CanFrame> can_receive() override { return receive_from_can(); }
  car::Flash& flash() override { return flash_; }

 private:
  Reason reset_cause_ = take_reset_cause();
  BoardParts failed_;
  Stm32Flash flash_;
};

}  // namespace packwatch::board
