#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/records/crew_records.h"
#include "common/records/moment.h"
#include "ground/rules/condition.h"

namespace packwatch::ground {

/// That a condition is present, that an alarm was raised, and that someone acknowledged it are
/// three separate facts.
struct Alarm {
  RaisedAlarm raised;
  std::optional<Millis> last_present;  ///< Steady time; empty once the condition has gone.
  std::optional<Acknowledgement> acknowledged;

  bool present() const { return last_present.has_value(); }
};

/// Alarms stay until they have been acknowledged and their condition has gone.
class AlarmBoard {
 public:
  /// A condition must stay away this long to count as gone, so that noise raises one alarm.
  static constexpr Millis settle_time = 5_s;

  /// Carries on from a log, with the alarms that nobody acknowledged.
  AlarmBoard(const std::vector<RaisedAlarm>& unacknowledged, std::int64_t last_id);

  /// Says that `conditions` are present. Returns the alarms that this raises.
  std::vector<RaisedAlarm> report(const std::vector<Condition>& conditions, Moment now,
                                  std::optional<Millis> log_time);
  /// Says that a condition is still present, without raising it if it has no alarm.
  bool keep_present(const std::string& key, Moment now);
  /// Lets go of conditions that have not been reported lately. Without live data nobody can tell
  /// that a condition has gone, so call it only with.
  void retire(Moment now);
  /// Acknowledges every alarm that is waiting for it.
  std::vector<Acknowledgement> acknowledge(const std::string& person, Moment now);

  /// Unacknowledged first, then the more severe, then the newer.
  const std::vector<Alarm>& alarms() const { return alarms_; }
  /// The first that waits for an acknowledgement, of those whose keys begin so; or null.
  const RaisedAlarm* unacknowledged(std::string_view key_prefix) const;
  /// The worst severity among the unacknowledged alarms.
  std::optional<Severity> sounding() const;

 private:
  void tidy();

  std::vector<Alarm> alarms_;
  std::int64_t last_id_;
};

}  // namespace packwatch::ground
