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
  bool backup_tripped = false;        ///< The pack is being isolated anyway, so no time is allowed.
};

/// Holds a battery's readings against its limits and their deadlines.
class LimitWatch {
 public:
  explicit LimitWatch(const Config& config) : config_(config) {}

  void check(const Readings& readings, const Survey& survey, Circumstances circumstances,
             Millis elapsed, Verdict& verdict);
  /// Whether a passive limit has been reached.
  bool driver_must_act() const { return driver_must_act_; }

 private:
  /// Where a limit stands, with its unit taken out.
  struct Standing {
    bool passive;
    bool clear;
    bool reached;
    bool overdue;
  };

  void judge(const Finding& finding, Standing standing, Verdict& verdict);
  bool applies(Fault fault, const Survey& survey, Circumstances circumstances) const;
  std::optional<Finding> first_lost(const Readings& readings, const Survey& survey) const;
  void check_sensors(const Readings& readings, const Survey& survey, Circumstances circumstances,
                     Millis elapsed, Verdict& verdict);

  const Config& config_;
  std::array<Overrun, Limits::capacity> overruns_{};
  Overrun lost_;
  bool driver_must_act_ = false;
};

}  // namespace packwatch::car
