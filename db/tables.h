#pragma once

#include <unordered_map>

#include "db/channel_blob.h"
#include "db/record.h"
#include "db/sqlite.h"
#include "db/summariser.h"

namespace packwatch::db {

/// Puts each kind of record in its table. Writing one twice changes nothing, except for checklist
/// entries, notes, inspections and link reports, which only the station makes.
class Tables {
 public:
  explicit Tables(const Connection& connection);

  void insert(const Record& record);
  /// Call before each commit.
  void finish() { summariser_.flush(); }
  /// Call after a rollback.
  void forget();

 private:
  void put(const Snapshot& snapshot);
  void put(const Samples& samples);
  void put(const Outage& outage);
  void put(const LinkReport& r);
  void put(const ChargeRecord& c);
  void put(const Note& note);
  void put(const InspectionRecord& r);
  void put(const Event& event);
  void put(const Segment& segment);
  void put(const std::shared_ptr<const SegmentDescription>& described);
  void put(const RaisedAlarm& alarm);
  void put(const Acknowledgement& acknowledgement);
  void put(const ChecklistEntry& entry);

  const Connection& connection_;
  Statement snapshots_;
  Statement freeze_frames_;
  Statement extremes_;
  Statement signals_;
  Statement samples_;
  Summariser summariser_;
  std::unordered_map<std::string, std::int64_t> signal_ids_;
  ChannelBlob cells_;
  ChannelBlob sensors_;
};

}  // namespace packwatch::db
