#pragma once

#include <array>

#include "car/drivers/hal.h"
#include "common/frame.h"

namespace packwatch::car {

/// Holds frames for the UART, which takes them a byte at a time between cycles. It asks for the
/// next frame only when nearly empty, so a fault never waits behind more than one.
class RadioQueue {
 public:
  bool nearly_empty() const { return size() <= 32; }
  bool empty() const { return size() == 0; }

  void push(Bytes frame) {
    for (const std::uint8_t byte : frame) ring_[in_++ % ring_.size()] = byte;
  }
  void pump(Hal& hal) {
    while (!empty() && hal.radio_put(ring_[out_ % ring_.size()])) ++out_;
  }

 private:
  std::uint32_t size() const { return in_ - out_; }

  std::array<std::uint8_t, 2 * max_frame_size> ring_{};
  std::uint32_t in_ = 0;
  std::uint32_t out_ = 0;
};

}  // namespace packwatch::car
