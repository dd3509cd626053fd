#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/records/charge_record.h"
#include "common/records/crew_records.h"
#include "common/records/envelope.h"
#include "common/records/inspection_record.h"
#include "common/records/link_records.h"
#include "common/records/samples.h"
#include "common/records/telemetry.h"
#include "common/text/long_work.h"
#include "db/sqlite.h"

namespace packwatch::db {

/// Queries a log without changing it, even while it is being recorded. Everything throws
/// InputError.
class Reader {
 public:
  static constexpr Millis end_of_time{INT64_MAX};

  enum class IfDamaged { refuse, read_the_rest };

  explicit Reader(const std::string& path, IfDamaged if_damaged = IfDamaged::refuse);

  const std::string& path() const { return path_; }
  /// What has had to be left out so far, in words; empty if nothing has.
  const std::string& damage() const { return damage_; }
  /// A number that changes when someone else writes to the log.
  std::int64_t changes() const;

  /// Whether it holds nothing from a car, and nothing that a person did.
  bool is_empty() const;
  std::vector<Segment> segments() const;
  /// The time of the latest snapshot, sample, event or segment.
  Millis end() const;
  /// The latest one from a segment that starts no later than `time`.
  std::optional<Description> description_at(Millis time) const;
  /// The most cells and the most sensors in any snapshot.
  Layout widest_layout() const;

  /// In time order, `from` and `to` included.
  void for_each_snapshot(Millis from, Millis to, const std::function<void(const Snapshot&)>& visit,
                         const Pace& pace = unwatched) const;
  std::optional<Snapshot> latest_snapshot(Millis from, Millis to) const;
  std::optional<Snapshot> freeze_frame(Millis trip_time) const;

  /// False for a log of the first format, or a damaged one, until summarise() has run.
  bool has_summaries() const;
  /// Works the summaries out afresh, for this reader alone.
  void summarise(const Pace& pace);
  /// Those of one of summary_widths whose buckets start from `from` to `to`.
  std::vector<Envelope> envelopes(Millis width, Millis from, Millis to) const;

  /// By name.
  std::vector<Signal> logged_signals() const;
  void for_each_sample(const Signal& signal, Millis from, Millis to,
                       const std::function<void(Millis, double)>& visit,
                       std::int64_t most = INT64_MAX) const;
  std::vector<Sample> samples_at(Millis time) const;

  /// In time order.
  std::vector<Note> notes() const;
  std::vector<ChargeRecord> charges() const;
  std::vector<Outage> outages() const;
  std::vector<Event> events() const;

  /// In the order in which they were made.
  std::vector<ChecklistEntry> checklist_entries() const;
  std::vector<InspectionRecord> inspections() const;
  std::vector<RaisedAlarm> alarms() const;
  std::vector<Acknowledgement> acknowledgements() const;

 private:
  /// Asked each time, since a recorder may migrate the log while this is open.
  int format() const;
  /// Calls `read` with each row.
  template <class Read, class... Values>
  void query(const std::string& sql, Read read, const Values&... values) const;
  template <class... Values>
  std::optional<Snapshot> one_snapshot(const std::string& sql, const Values&... values) const;
  /// Throws, unless the error is damage that this reader is to read past.
  void survive(const SqliteError& error) const;

  std::string path_;
  IfDamaged if_damaged_;
  mutable std::string damage_;
  mutable std::optional<Millis> last_readable_;
  bool summarised_here_ = false;
  Connection connection_;
};

}  // namespace packwatch::db
