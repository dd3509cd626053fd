#include "car/telemetry/history.h"

namespace packwatch::car {

void History::add(Millis time, Bytes body) {
  while (count_ == most_seconds || used_ + header_size + body.size() > ring_.size()) drop_oldest();
  const auto put = [this](std::uint32_t byte) {
    ring_[after(oldest_, used_++)] = static_cast<std::uint8_t>(byte);
  };
  const auto seconds = static_cast<std::uint32_t>(time.count / 1000);
  for (int shift = 0; shift < 32; shift += 8) put(seconds >> shift);
  put(static_cast<std::uint32_t>(body.size()));
  for (const std::uint8_t byte : body) put(byte);
  ++count_;
}

void History::drop_oldest() {
  const std::size_t size = size_at(oldest_);
  oldest_ = after(oldest_, size);
  used_ -= size;
  cursor_ -= std::min(cursor_, size);
  --count_;
}

History::Record History::next() {
  if (cursor_ == used_) cursor_ = 0;
  const auto get = [this] { return ring_[after(oldest_, cursor_++)]; };
  Record record;
  for (int shift = 0; shift < 32; shift += 8) record.time += 1_s * (std::int64_t{get()} << shift);
  for (int left = get(); left > 0; --left) record.body.push_back(get());
  return record;
}

}  // namespace packwatch::car
