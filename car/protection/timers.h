#pragma once

#include "common/units.h"

namespace packwatch::car {

/// Adds up the time for which a condition holds. Gaps do not reset it, so flicker trips as surely
/// as a steady fault. Only a long quiet spell does, so a lone glitch is forgotten.
class Overrun {
 public:
  /// Whether the condition holds now, and has held for `allowed` in all.
  constexpr bool update(bool holds, Millis elapsed, Millis allowed) {
    if (holds) {
      total_ += elapsed;
      quiet_ = {};
      return total_ >= allowed;
    }
    quiet_ += elapsed;
    if (quiet_ >= allowed && quiet_ >= shortest_quiet_spell) *this = {};
    return false;
  }

 private:
  static constexpr Millis shortest_quiet_spell = 1_s;

  Millis total_;
  Millis quiet_;
};

/// A switch whose level counts only once it has stopped bouncing.
class Debounced {
 public:
  /// `assumed` stands until the switch first settles.
  constexpr explicit Debounced(bool assumed) : level_(assumed) {}

  constexpr void update(bool raw, Millis elapsed) {
    steady_for_ = raw == raw_ ? steady_for_ + elapsed : Millis{};
    raw_ = raw;
    if (steady_for_ >= settle_time) {
      level_ = raw;
      settled_ = true;
    }
  }
  constexpr bool level() const { return level_; }
  constexpr bool settled() const { return settled_; }

 private:
  static constexpr Millis settle_time = 20_ms;

  bool level_;
  bool raw_ = false;
  bool settled_ = false;
  Millis steady_for_;
};

}  // namespace packwatch::car
