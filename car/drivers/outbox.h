#pragma once

#include <array>

#include "car/drivers/hal.h"
#include "car/telemetry/radio.h"
#include "common/frame.h"

namespace packwatch::car {

/// Holds frames for the radio and for CAN, which take them a little at a time between cycles. It
/// asks for the next frame only when nearly empty, so a fault never waits behind more than one.
/// Either link carries on when the other is stuck.
class Outbox final : public Radio {
 public:
  Outbox(Hal& hal, std::optional<std::uint32_t> can_id) : hal_(hal), can_id_(can_id) {}

  bool has_room_for_frame() const override;
  void send(Bytes frame) override;
  /// True while bytes are still waiting for the radio.
  bool pump(Millis now);

 private:
  class Queue {
   public:
    std::size_t size() const { return in_ - out_; }
    std::uint8_t operator[](std::size_t index) const {
      return ring_[(out_ + index) % ring_.size()];
    }
    /// All of it, or none.
    void push(Bytes frame);
    void pop(std::size_t count) { out_ += count; }

   private:
    std::array<std::uint8_t, 2 * max_frame_size> ring_{};
    std::size_t in_ = 0;
    std::size_t out_ = 0;
  };

  void pump_can();

  Hal& hal_;
  std::optional<std::uint32_t> can_id_;
  Queue radio_;
  Queue can_;
  std::uint8_t segments_ = 0;
  bool in_frame_ = false;
  Millis now_;
  Millis radio_moved_at_;
};

}  // namespace packwatch::car
