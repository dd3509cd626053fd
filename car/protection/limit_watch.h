#pragma once

#include <array>

#include "car/protection/timers.h"
#include "car/protection/verdict.h"
#include "car/protection/vetting.h"
#include "common/config.h"

namespace packwatch::car {

/// What decides which limits apply in this cycle.
struct Circumstances {
  bool charging = false;
  bool under_voltage_waived = false;  ///< A charger is reviving the pack.
  bool first_scan_awaited = false;    ///< Just after boot or waking: missing is not yet lost.
};

/// Holds a battery's readings against its limits and their deadlines.
class LimitWatch {
 public:
  LimitWatch(const Limits& limits, const Sensing& sensing) : limits_(limits), sensing_(sensing) {}

  void check(const Readings& readings, const Survey& survey, Circumstances circumstances,
             Millis elapsed, Verdict& verdict);

 private:
  void check_sensors(const Readings& readings, const Survey& survey, bool first_scan_awaited,
                     Millis elapsed, Verdict& verdict);

  const Limits& limits_;
  const Sensing& sensing_;
  std::array<Overrun, Limits::capacity> overruns_{};
  Overrun lost_;
};

}  // namespace packwatch::car
