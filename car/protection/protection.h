#pragma once

#include "car/protection/contactor_watch.h"
#include "car/protection/event_log.h"
#include "car/protection/limit_watch.h"
#include "car/protection/shutdown_watch.h"
#include "car/protection/signals.h"
#include "car/protection/supervisor.h"
#include "car/protection/timers.h"
#include "car/protection/vetting.h"
#include "common/config.h"
#include "common/status.h"

namespace packwatch::car {

/// All of the trip logic: inputs and the time go in, commands come out. The rest of the firmware
/// gets a const reference, and so can only look.
class Protection {
 public:
  /// `config` must outlive this object.
  Protection(const Config& config, const Boot& boot);

  /// Call once every cycle_period, with the time since boot.
  Outputs step(const Inputs& inputs, Millis now);

  const Readings& readings() const { return readings_; }
  const Survey& survey() const { return survey_; }
  const Status& status() const { return status_; }
  const EventLog& events() const { return events_; }
  const Retained& retained() const { return retained_; }

 private:
  void read_switches(const Inputs& inputs, Millis elapsed);
  void check(const Inputs& inputs, Millis now, Millis elapsed);
  void check_board(const Inputs& inputs, bool backup_tripped, Millis elapsed);
  bool charging() const;
  void record(const Happenings& happenings, Millis now);
  void update_status(const Inputs& inputs);
  Outputs outputs(Millis now) const;

  const Config& config_;
  std::uint32_t boot_id_;
  FixedList<Finding, 2> found_at_boot_;

  Readings readings_;
  Survey survey_;
  Debounced button_{true};
  Debounced main_switch_{true};
  Debounced charger_{false};
  LimitWatch limits_;
  ContactorWatch contactors_;
  ShutdownWatch shutdown_;
  Overrun backup_;
  Verdict verdict_;
  Facts facts_;
  Supervisor supervisor_;

  Millis last_step_;
  Millis awake_since_;
  Millis last_event_;
  EventLog events_;
  Retained retained_;
  Status status_;
};

}  // namespace packwatch::car
