#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "db/sqlite.h"
#include "ground/pack/charge_record.h"
#include "ground/pack/crew_records.h"
#include "ground/pack/link_records.h"
#include "ground/pack/samples.h"
#include "ground/pack/telemetry.h"

namespace packwatch::db {

/// Queries a log without changing it, even while it is being recorded. Everything throws
/// InputError.
class Reader {
 public:
  static constexpr Millis end_of_time{INT64_MAX};

  explicit Reader(const std::string& path);

  std::vector<ground::Segment> segments() const;
  /// The time of the latest snapshot, event or segment.
  Millis end() const;
  /// The latest one from a segment that starts no later than `time`.
  std::optional<ground::Description> description_at(Millis time) const;
  /// The most cells and the most sensors in any snapshot.
  Layout widest_layout() const;

  /// In time order, `from` and `to` included.
  void for_each_snapshot(Millis from, Millis to,
                         const std::function<void(const ground::Snapshot&)>& visit) const;
  std::optional<ground::Snapshot> freeze_frame(Millis trip_time) const;
  std::vector<ground::Sample> samples_at(Millis time) const;
  /// In time order.
  std::vector<ground::ChargeRecord> charges() const;
  std::vector<ground::Outage> outages() const;
  std::vector<Event> events() const;

  /// In the order in which they were made.
  std::vector<ground::ChecklistEntry> checklist_entries() const;
  std::vector<ground::RaisedAlarm> alarms() const;
  std::vector<ground::Acknowledgement> acknowledgements() const;

 private:
  /// Calls `read` with each row.
  template <class Read, class... Values>
  void query(const std::string& sql, Read read, const Values&... values) const;

  std::string path_;
  Connection connection_;
};

}  // namespace packwatch::db
