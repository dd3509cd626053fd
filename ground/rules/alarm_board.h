#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/records/moment.h"
#include "ground/rules/told_so_far.h"

namespace packwatch::ground {

/// That a condition is present, that an alarm was raised, and that someone acknowledged it are
/// three separate facts.
struct Alarm {
  enum class Cause {
    event,  ///< It happened once.
    present,
    gone,
  };

  RaisedAlarm raised;
  Cause cause = Cause::event;
  std::optional<Acknowledgement> acknowledged;
  bool emergency = false;

  bool present() const { return cause == Cause::present; }
};

/// Alarms stay until they have been acknowledged and their condition has gone. A condition has one
/// line, which is its latest alarm.
class AlarmBoard {
 public:
  /// Carries on from a log, with the alarms that nobody acknowledged.
  explicit AlarmBoard(const std::vector<RaisedAlarm>& unacknowledged = {});

  /// The alarm that `condition` raises, if it is news. `stamp` has its id and its times.
  std::optional<RaisedAlarm> report(const Condition& condition, const RaisedAlarm& stamp);

  /// Says that these conditions are present, and nothing of the rest.
  void keep_also(const std::vector<std::string>& keys);
  /// Says too that the rest have gone. Without data nobody can tell, so call it only with.
  void keep_only(const std::vector<std::string>& keys, Millis now);

  /// Acknowledges every alarm that is waiting for it.
  std::vector<Acknowledgement> acknowledge(const std::string& person, Moment now);

  /// Unacknowledged first, then the more severe, then the newer.
  const std::vector<Alarm>& alarms() const { return listed_; }
  bool is_present(const std::string& key) const;
  /// The worst that waits for an acknowledgement, or null.
  const Alarm* waiting() const;
  /// Its severity.
  std::optional<Severity> sounding() const;

 private:
  struct Trouble {
    ToldSoFar told;
    std::optional<Alarm> alarm;
    std::vector<std::int64_t> unanswered;  ///< That alarm, and those that it has replaced.
  };

  void put_up(const RaisedAlarm& raised, bool emergency);
  void list();

  std::map<std::string, Trouble> troubles_;  ///< By key.
  std::vector<Alarm> listed_;
  Millis listened_;  ///< The time in which data has kept coming.
  Millis looked_at_;
};

}  // namespace packwatch::ground
