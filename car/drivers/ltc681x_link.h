#pragma once

#include <array>
#include <bitset>
#include <cstdint>

#include "car/drivers/hal.h"
#include "common/crc.h"
#include "common/hardware.h"

// The commands and packets of a daisy chain of LTC6811 or LTC6813 monitors.

namespace packwatch::car::ltc {

/// Conversions are at 7 kHz, take under 3 ms, and pause the bleeding of the cell being measured.
enum class Command : std::uint16_t {
  write_config_a = 0x0001,
  read_config_a = 0x0002,
  write_config_b = 0x0024,
  read_aux_a = 0x000C,
  convert_cells = 0x0360,
  convert_pulling_up = 0x0368,
  convert_pulling_down = 0x0328,
  convert_aux = 0x0560,
  clear_cells = 0x0711,
};

/// Register groups A to F, of three cells each.
inline constexpr std::array read_cells{Command{0x0004}, Command{0x0006}, Command{0x0008},
                                       Command{0x000A}, Command{0x0009}, Command{0x000B}};

inline constexpr std::size_t most_devices = capacity_of(MonitorChip::ltc6811).devices;

std::uint16_t pec15(Bytes bytes);

using Group = std::array<std::uint8_t, 6>;

constexpr std::uint16_t word_of(const Group& group, std::size_t index) {
  return static_cast<std::uint16_t>(group[2 * index] | group[2 * index + 1] << 8);
}

/// One register group from each device, nearest first.
struct Groups {
  std::array<Group, most_devices> of{};
  std::bitset<most_devices> sound;
};

class Link {
 public:
  Link(Spi& spi, std::size_t devices) : spi_(spi), devices_(devices) {}

  /// The link goes idle between cycles. Each pulse wakes one more device.
  void wake_from_idle();
  /// Long enough to wake one more device from sleep.
  void wake_from_sleep();

  void send(Command command);
  void write(Command command, const Groups& groups);
  /// Asks once more if any device's reply fails its PEC.
  Groups read(Command command);

 private:
  static constexpr std::size_t command_size = 4;
  static constexpr std::size_t group_size = 8;

  std::span<std::uint8_t> start_packet(Command command, std::size_t groups);

  Spi& spi_;
  std::size_t devices_;
  std::array<std::uint8_t, command_size + group_size * most_devices> buffer_{};
};

}  // namespace packwatch::car::ltc
