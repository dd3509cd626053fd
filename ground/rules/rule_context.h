#pragma once

#include <memory>
#include <optional>
#include <string>
#include <typeinfo>
#include <vector>

#include "db/writer.h"
#include "ground/checklists/checklist.h"
#include "ground/rules/alarm_board.h"
#include "ground/rules/live_pack.h"

namespace packwatch::db {
class Reader;
}

namespace packwatch::ground {

class Rule;

struct RuleSettings {
  bool alarms = true;                  ///< Off where nobody is there to hear them.
  std::optional<Checklist> checklist;  ///< For clearing a fault, if not the shipped one.
  std::string seals_file;              ///< Empty to keep no seal on disk.
};

/// All that a rule may know and do, besides hearing the records.
class RuleContext {
 public:
  const RuleSettings& settings() const { return settings_; }
  /// When the record or the tick in hand came.
  Moment now() const { return now_; }
  /// The records come from a file, so they are no news.
  bool from_recording() const { return from_recording_; }
  const LivePack& pack() const { return pack_; }
  const AlarmBoard& alarms() const { return alarms_; }

  /// For a rule's own records.
  db::Writer& log() { return log_; }
  const db::Writer& log() const { return log_; }
  /// Puts what a person has done on the disk. False if the disk is too slow to wait for.
  bool save();
  /// An alarm for something that happens once. What lasts is one of Rule::conditions().
  void raise(const Condition& condition) { raise_all({condition}); }

  /// The rule of that class. A rule may ask only for one that is registered before it.
  template <class R>
  R& rule() const {
    return static_cast<R&>(find(typeid(R)));
  }

 protected:
  RuleContext(RuleSettings settings, db::Writer& log, const db::Reader& past);
  ~RuleContext();

  void raise_all(const std::vector<Condition>& conditions);

  RuleSettings settings_;
  db::Writer& log_;
  Moment now_;
  bool from_recording_ = false;
  LivePack pack_;
  AlarmBoard alarms_;
  std::vector<std::unique_ptr<Rule>> rules_;

 private:
  Rule& find(const std::type_info& type) const;
};

}  // namespace packwatch::ground
