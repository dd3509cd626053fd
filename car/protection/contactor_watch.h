#pragma once

#include <array>

#include "car/protection/signals.h"
#include "car/protection/timers.h"
#include "car/protection/verdict.h"
#include "common/config.h"

namespace packwatch::car {

/// Whatever breaks the coil circuit must latch before the contactors are blamed for dropping out.
inline constexpr Millis broken_coil_circuit_allowed = cycle_period * 3;

/// Checks that the contactors obey, that precharge ends in time, and the external cut-off.
class ContactorWatch {
 public:
  explicit ContactorWatch(const Switching& switching) : switching_(switching) {}

  void check_feedback(Contactors commanded, Contactors reported, Millis elapsed, Verdict& verdict);
  void check_cutoff(bool cutoff, Millis elapsed, Verdict& verdict);

  /// Whether the bus has come close enough to the pack for the positive contactor to close.
  bool check_precharge(bool precharging, Reading<Millivolts> bus, Millivolts pack, Millis elapsed,
                       Verdict& verdict);

 private:
  const Switching& switching_;
  Contactors last_commanded_;
  std::array<Overrun, 3> disagreement_{};
  Overrun cutoff_;
  Millis precharging_for_;
};

}  // namespace packwatch::car
