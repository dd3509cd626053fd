#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "car/sim/chips/chain.h"
#include "car/sim/chips/flash_model.h"
#include "car/sim/chips/instruments.h"
#include "car/sim/circuit/safety_hardware.h"
#include "car/sim/circuit/switchgear.h"
#include "common/crc.h"

namespace packwatch::sim {

using ByteSink = std::function<void(Bytes)>;
using CanSink = std::function<void(const CanFrame&)>;

/// Everything that is wired to the processor. The host build takes it as its Hal, and the emulator
/// puts it behind the STM32's registers, so both see the very same signals.
class Circuit final : public car::Hal {
 public:
  /// `radio` is given whole frames. Boot ids count up from `first_boot_id`.
  Circuit(const Profile& profile, const World& world, std::uint32_t first_boot_id, ByteSink radio,
          CanSink can);

  /// One protection cycle passes for everything but the processor.
  void advance();
  /// The processor lets go of its pins, and will say `cause` when asked.
  void reset_processor(Reason cause);

  const World& world() const { return world_; }
  const Observed& observed() const { return car_; }
  car::OutputPins outputs() const { return outputs_; }
  FlashModel& flash_model() { return flash_; }
  /// How long since the watchdog was fed.
  Millis starved_for() const { return starved_for_; }
  bool radio_ready() const;

  /// How far into this cycle the SPI bus has come. The monitors keep time by it.
  Micros bus_time() const { return now_ - cycle_began_; }
  void wait_until(Micros into_cycle);

  // The SPI bus, a byte at a time. The caller lets the time pass.
  int spi_mode() const { return chain_ ? chain_->spi_mode() : 0; }
  void select(bool selected);
  std::uint8_t exchange(std::uint8_t sent);

  bool can_has_room() const { return can_room_ > 0; }

  Reason reset_cause() override { return reset_cause_; }
  std::uint32_t random() override { return next_boot_id_++; }
  BoardParts failed() override { return failed_; }
  std::uint32_t microseconds() override { return microseconds_; }
  void feed_watchdog() override { starved_for_ = {}; }
  car::InputPins read_pins() override;
  void write_pins(car::OutputPins high) override;
  std::optional<std::int32_t> sample(car::Analog channel) override;
  std::optional<car::Pulse> captured_pulse() override { return insulation_.take_pulse(); }
  std::uint16_t wheel_pulses() override { return speed_.pulses(); }
  bool transfer(std::span<std::uint8_t> bytes) override;
  bool radio_put(std::uint8_t byte) override;
  bool can_send(const CanFrame& frame) override;
  std::optional<CanFrame> can_receive() override;
  car::Flash& flash() override { return flash_; }

 private:
  void advance_monitors();
  void advance_switchgear();
  void advance_links();

  const Config& config_;
  const World& world_;
  Observed car_;
  car::OutputPins outputs_;
  Reason reset_cause_ = Reason::power_on;
  BoardParts failed_;
  std::uint32_t next_boot_id_;
  std::uint32_t microseconds_ = -3'000'000U;  ///< As in the image, it wraps early.
  Millis starved_for_;

  std::unique_ptr<Chain> chain_;
  Micros cycle_began_{};
  Micros now_{};
  Edge monitor_reset_;
  Edge monitor_glitch_;
  bool glitch_pending_ = false;
  std::size_t spi_bytes_ = 0;
  Ir155Model insulation_;
  SpeedModel speed_;
  FlashModel flash_;
  Switchgear switchgear_;
  BackupProtection backup_;
  std::optional<ShutdownCircuit> shutdown_;

  ByteSink radio_;
  std::vector<std::uint8_t> frame_;
  double radio_credit_ = 0;
  CanSink can_;
  int can_room_ = 0;
  std::int64_t cycles_ = 0;
  std::deque<CanFrame> can_inbox_;
};

}  // namespace packwatch::sim
