#pragma once

#include <algorithm>
#include <optional>

#include "common/can_frame.h"
#include "common/crc.h"

// Telemetry on CAN is the radio's bytes, up to seven to a frame, after a byte that counts frames.
// Those bytes carry their own boundaries and CRC, so a lost frame costs one packet.

namespace packwatch {

/// High, so that telemetry gives way to everything that drives the car.
inline constexpr std::uint32_t default_telemetry_can_id = 0x7C0;
inline constexpr std::size_t bytes_per_segment = 7;

constexpr bool needs_29_bits(std::uint32_t id) { return id > 0x7FF; }

constexpr CanFrame make_segment(std::uint32_t id, std::uint8_t count, Bytes bytes) {
  CanFrame frame{id, needs_29_bits(id), static_cast<std::uint8_t>(1 + bytes.size()), {count}};
  std::ranges::copy(bytes, frame.data.begin() + 1);
  return frame;
}

class SegmentReader {
 public:
  explicit SegmentReader(std::uint32_t id) : id_(id) {}

  /// Nothing for another identifier, or for a frame that the bus has delivered twice.
  Bytes read(std::uint32_t id, bool extended, Bytes data) {
    if (id != id_ || extended != needs_29_bits(id_) || data.empty() || data[0] == last_) return {};
    last_ = data[0];
    return data.subspan(1);
  }

 private:
  std::uint32_t id_;
  int last_ = -1;  ///< The count of the frame before.
};

}  // namespace packwatch
