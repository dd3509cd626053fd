#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "common/crc.h"
#include "common/fixed_list.h"

// A frame is 00, COBS(packet, then its CRC-32 low byte first), 00. Zero appears nowhere inside, so
// a reader finds its place again at the next frame. The leading zero parts a frame from any noise
// that came before it.

namespace packwatch {

/// With its CRC a packet fits one COBS block, so framing always adds the same number of bytes.
inline constexpr std::size_t max_packet_size = 249;
inline constexpr std::size_t frame_overhead = 7;
inline constexpr std::size_t max_frame_size = max_packet_size + frame_overhead;

using Frame = FixedList<std::uint8_t, max_frame_size>;

/// Empty if the packet is too long.
Frame make_frame(Bytes packet);

/// Finds packets in a stream of bytes, in bounded memory.
class FrameReader {
 public:
  /// The packet that this byte completes, if any. It lasts until the next call.
  std::optional<Bytes> push(std::uint8_t byte);

  /// Runs of bytes between two zeros that were not a sound frame.
  std::uint64_t bad_frames() const { return bad_frames_; }

 private:
  std::optional<Bytes> decode();

  FixedList<std::uint8_t, max_frame_size - 2> run_;
  std::array<std::uint8_t, max_frame_size> decoded_{};
  bool overflowed_ = false;
  std::uint64_t bad_frames_ = 0;
};

}  // namespace packwatch
