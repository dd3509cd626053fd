#pragma once

#include <algorithm>
#include <cstdint>

#include "common/units.h"

namespace packwatch::car {

/// Keeps the stream inside the link's rate: a token bucket that may go one frame into debt.
class Pacer {
 public:
  /// A seventh of the rate is held back, so that a burst still fits within its second.
  explicit Pacer(std::int32_t bytes_per_second) : rate_(bytes_per_second * 6 / 7) {}

  void refill(Millis now) {
    credit_ = std::min(credit_ + rate_ * (now - refilled_at_).count, full);
    refilled_at_ = now;
  }
  void spend(std::size_t bytes) { credit_ -= static_cast<std::int64_t>(bytes) * 1000; }

  /// Something `urgent` may borrow a little more.
  bool can_send(bool urgent) const { return credit_ >= (urgent ? -full : 0); }
  /// A repeat sent now would still leave credit for a fault.
  bool has_spare() const { return credit_ >= full * 4 / 5; }

 private:
  static constexpr std::int64_t full = 250'000;

  std::int64_t rate_;
  std::int64_t credit_ = full;  ///< In thousandths of a byte.
  Millis refilled_at_;
};

}  // namespace packwatch::car
