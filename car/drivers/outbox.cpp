#include "car/drivers/outbox.h"

#include "common/can_segments.h"

namespace packwatch::car {
namespace {

/// About what a link takes in one cycle.
constexpr std::size_t nearly_empty = 32;
constexpr Millis stuck_after = 50_ms;

}  // namespace

void Outbox::Queue::push(Bytes frame) {
  if (size() + frame.size() > ring_.size()) return;
  std::size_t in = in_;  // A byte may alias a member, which would then be stored each time round.
  for (const std::uint8_t byte : frame) ring_[in++ % ring_.size()] = byte;
  in_ = in;
}

bool Outbox::has_room_for_frame() const {
  const bool radio_stuck = now_ - radio_moved_at_ >= stuck_after;
  return radio_.size() <= nearly_empty || (radio_stuck && can_id_ && can_.size() <= nearly_empty);
}

void Outbox::send(Bytes frame) {
  if (radio_.size() <= nearly_empty) radio_.push(frame);
  if (can_id_) can_.push(frame);
}

bool Outbox::pump(Millis now) {
  if (now != now_) pump_can();
  now_ = now;
  if (radio_.size() == 0) radio_moved_at_ = now;
  for (; radio_.size() > 0 && hal_.radio_put(radio_[0]); radio_.pop(1)) radio_moved_at_ = now;
  return radio_.size() > 0;
}

void Outbox::pump_can() {
  while (can_.size() > 0) {
    // A segment ends where a frame does, at its second zero, so that it belongs to one packet.
    FixedList<std::uint8_t, bytes_per_segment> bytes;
    bool in_frame = in_frame_;
    while (bytes.push_back(can_[bytes.size()])) {
      if (bytes[bytes.size() - 1] == 0) in_frame = !in_frame;
      if (!in_frame) break;
    }
    if (!hal_.can_send(make_segment(*can_id_, segments_, bytes))) return;
    can_.pop(bytes.size());
    in_frame_ = in_frame;
    ++segments_;
  }
}

}  // namespace packwatch::car
