#pragma once

#include <optional>

#include "common/units.h"

namespace packwatch::ground {

/// Says when something that is costly to draw has waited long enough.
class RedrawPace {
 public:
  explicit constexpr RedrawPace(Millis interval) : interval_(interval) {}

  /// If so, the wait starts again.
  constexpr bool is_due(Millis now) {
    if (last_ && (now - *last_).magnitude() < interval_) return false;
    last_ = now;
    return true;
  }
  /// Ends the wait.
  constexpr void hurry() { last_.reset(); }

 private:
  Millis interval_;
  std::optional<Millis> last_;
};

}  // namespace packwatch::ground
