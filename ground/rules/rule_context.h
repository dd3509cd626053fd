#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <typeinfo>
#include <vector>

#include "db/sink.h"
#include "ground/checklists/checklist.h"
#include "ground/rules/alarm_board.h"
#include "ground/rules/live_pack.h"

namespace packwatch::db {
class Reader;
}

namespace packwatch::ground {

class Rule;

struct RuleSettings {
  std::optional<Checklist> checklist;  ///< For clearing a fault, if not the shipped one.
  std::string seals_file;              ///< Empty to keep no seal on disk.
};

/// All that a rule may know and do, besides hearing the records.
class RuleContext {
 public:
  const RuleSettings& settings() const { return settings_; }
  /// When the record or the tick in hand came. In a file, the steady time is the car's own.
  Moment now() const { return now_; }
  /// The records come from a file, so their alarms are logged and do not sound.
  bool from_recording() const { return from_recording_; }
  const LivePack& pack() const { return pack_; }
  const AlarmBoard& alarms() const { return alarms_; }

  /// For a rule's own records.
  db::Sink& log() { return log_; }
  /// Puts what a person has done on the disk. False if the disk is too slow to wait for.
  bool save();
  /// An alarm for something that happens once. What lasts is one of Rule::conditions().
  /// `time` is when it happened, if that was not just now.
  void raise(const Condition& condition, std::optional<Millis> time = {});
  /// Gets each alarm that is raised.
  void tell_alarms_to(std::function<void(const RaisedAlarm&)> hearer) {
    hearer_ = std::move(hearer);
  }

  /// The rule of that class. A rule may ask only for one that is registered before it.
  template <class R>
  R& rule() const {
    return static_cast<R&>(find(typeid(R)));
  }

 protected:
  RuleContext(RuleSettings settings, db::Sink& log, const db::Reader& past);
  ~RuleContext();

  void start_link(bool from_recording);
  AlarmBoard& board() { return from_recording_ ? unattended_ : alarms_; }
  const AlarmBoard& board() const { return from_recording_ ? unattended_ : alarms_; }

  RuleSettings settings_;
  db::Sink& log_;
  Moment now_;
  bool from_recording_ = false;
  LivePack pack_;
  AlarmBoard alarms_;
  std::vector<std::unique_ptr<Rule>> rules_;

 private:
  Rule& find(const std::type_info& type) const;

  AlarmBoard unattended_;  ///< Of the file in hand.
  std::function<void(const RaisedAlarm&)> hearer_;
  std::int64_t last_alarm_ = 0;
  std::set<std::string> logged_keys_;
  std::set<std::string> keys_before_the_link_;
  Millis logged_until_;  ///< Before the link in hand.
};

}  // namespace packwatch::ground
