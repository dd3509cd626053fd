#pragma once

#include <optional>

#include "common/can_frame.h"
#include "common/charging.h"

// The CAN frames of Elcon and TC chargers. Values are in tenths, high byte first.

namespace packwatch::car {

struct ChargerStatus {
  static constexpr std::uint8_t errors = 0x07;  ///< Hardware, temperature, mains.
  static constexpr std::uint8_t timed_out = 0x10;

  Millivolts voltage;
  Milliamps current;
  std::uint8_t flags = 0;
  Millis heard_at;
};

/// No current is the command to stop.
constexpr CanFrame elcon_command(Millivolts voltage, Milliamps current) {
  const auto byte = [](std::int32_t thousandths, int shift) {
    return static_cast<std::uint8_t>(thousandths / 100 >> shift);
  };
  const bool stop = current.count < 100;
  return {elcon_command_id,
          true,
          8,
          {byte(voltage.count, 8), byte(voltage.count, 0), byte(current.count, 8),
           byte(current.count, 0), static_cast<std::uint8_t>(stop)}};
}

constexpr std::optional<ChargerStatus> elcon_status(const CanFrame& frame, Millis now) {
  if (frame.id != elcon_status_id || !frame.extended || frame.length < 5) return std::nullopt;
  const auto& bytes = frame.data;
  // Some models use the current's top bit for its direction.
  return ChargerStatus{{(bytes[0] << 8 | bytes[1]) * 100},
                       {((bytes[2] & 0x7F) << 8 | bytes[3]) * 100},
                       bytes[4],
                       now};
}

}  // namespace packwatch::car
