#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "car/sim/circuit/circuit.h"

namespace packwatch::sim {

/// The STM32F405's registers, in front of a Circuit. It is strict: a peripheral works only with its
/// clock on, its pins connected and pulled the right way, and the right mode and rate. What needs
/// a supply of 2.7 V works only if the brown-out level assures it.
class Peripherals {
 public:
  static constexpr std::uint32_t latch_start = 0x08020000;
  static constexpr std::int64_t clocks_per_us = 168;
  static constexpr std::int64_t clocks_per_cycle = clocks_per_us * 1000 * cycle_period.count;

  /// Waiting for a peripheral moves `clock` on.
  Peripherals(const Hardware& hardware, Circuit& circuit, std::int64_t& clock)
      : hardware_(hardware), circuit_(circuit), clock_(clock) {}

  void reset();
  /// A protection cycle's time has passed, and the next begins at the clock `began`.
  void tick(std::int64_t began);
  bool wakes_processor();
  bool watchdog_expired() const;
  bool reset_requested() const { return state_.reset_requested; }
  /// Whether a sector has been erased since this was last asked.
  bool take_erased();

  std::uint32_t read(std::uint32_t address);
  void write(std::uint32_t address, std::uint32_t value);

 private:
  /// What a reset clears, besides the registers.
  struct State {
    bool ticked = false;
    bool reset_requested = false;
    bool erased = false;
    int flash_keys = 0;
    int option_keys = 0;
    bool watchdog_running = false;
    bool watchdog_unlocked = false;
    std::int64_t watchdog_due = 0;
    std::int64_t timer_zero = 0;
    bool selected = false;
    std::int64_t select_may_rise = 0;
    std::optional<std::uint32_t> spi_reply;
    std::optional<std::uint32_t> conversion;
    std::int32_t level = 0;
    std::int32_t conversions = 0;
    bool uart_busy = false;
    std::optional<car::Pulse> pulse;
    std::optional<CanFrame> can_frame;
  };

  std::uint32_t& stored(std::uint32_t address);
  bool has(std::uint32_t address, std::uint32_t bits) { return (stored(address) & bits) == bits; }
  bool clocked(std::uint32_t address);
  /// `mode` is 0 input, 1 output, 2 alternate or 3 analogue.
  bool pin_is(int port, int pin, std::uint32_t mode, std::uint32_t function = 0);
  bool pulled(int port, int pin, std::uint32_t pull);
  /// An input that nothing drives reads high, unless it is pulled down.
  std::uint32_t floating_pins(int port);
  bool supply_assured() const;
  std::int64_t core_hz();
  std::int64_t apb_hz(int bus);

  std::uint32_t read_system(std::uint32_t address);
  std::uint32_t read_timer(std::uint32_t address);
  std::uint32_t read_can(std::uint32_t address);
  void write_watchdog(std::uint32_t address, std::uint32_t value);
  void write_flash(std::uint32_t address, std::uint32_t value);
  void write_options(std::uint32_t address, std::uint32_t value);
  void update_pins();
  void tell_time();
  void exchange_byte(std::uint32_t value);
  void convert();
  void send_byte(std::uint32_t value);
  bool can_works();
  void send_frame(std::uint32_t mailbox);

  const Hardware& hardware_;
  Circuit& circuit_;
  std::int64_t& clock_;
  std::vector<std::uint32_t> registers_;
  State state_;
  std::int64_t cycle_began_ = 0;
  /// They outlast a power cut. From the factory they hold no brown-out level.
  std::uint32_t option_bytes_ = 0x0FFFAAEC;
};

}  // namespace packwatch::sim
