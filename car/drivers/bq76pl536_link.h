#pragma once

#include <array>
#include <cstdint>

#include "car/drivers/hal.h"
#include "common/crc.h"

// The packets and registers of TI's BQ76PL536A.

namespace packwatch::car::bq {

inline constexpr std::uint8_t unassigned = 0x00;
inline constexpr std::uint8_t broadcast = 0x3F;

enum class Register : std::uint8_t {
  device_status = 0x00,
  first_result = 0x01,
  alert_status = 0x20,
  fault_status = 0x21,
  adc_control = 0x30,
  io_control = 0x31,
  balance_control = 0x32,
  balance_time = 0x33,
  adc_convert = 0x34,
  shadow_control = 0x3A,
  address_control = 0x3B,
  reset = 0x3C,
  function_config = 0x40,
  over_voltage = 0x42,
  over_voltage_time = 0x43,
  under_voltage = 0x44,
  under_voltage_time = 0x45,
};

std::uint8_t crc8(Bytes bytes);

/// One device's conversion.
struct Results {
  Millivolts module;
  std::array<Millivolts, 6> cells;
  std::array<std::int32_t, 2> thermistors;  ///< Raw.
};

/// The resistance of a thermistor on the usual 1.78 kΩ and 3.57 kΩ network.
float thermistor_ohms(std::int32_t raw);

class Link {
 public:
  explicit Link(Spi& spi) : spi_(spi) {}

  void write(std::uint8_t address, Register where, std::uint8_t value);
  /// For the registers from function_config on, each write to which must be unlocked.
  void write_protected(std::uint8_t address, Register where, std::uint8_t value);
  /// Up to 18 bytes. A reply with a bad CRC is asked for once more.
  bool read(std::uint8_t address, Register first, std::span<std::uint8_t> values);
  std::optional<Results> read_results(std::uint8_t address);

 private:
  Spi& spi_;
};

}  // namespace packwatch::car::bq
