#include "db/reader.h"

#include <fmt/core.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>

#include "db/envelope_block.h"
#include "db/log_file.h"
#include "db/schema.h"
#include "db/snapshot_rows.h"
#include "db/summariser.h"

namespace packwatch::db {
namespace {

/// Thirty years. Only damage puts a time beyond it.
constexpr Millis longest_log{1'000'000'000'000};

}  // namespace

Reader::Reader(const std::string& path, IfDamaged if_damaged)
    : path_(path),
      if_damaged_(if_damaged),
      connection_(if_damaged == IfDamaged::refuse ? open_for_reading(path)
                                                  : open_what_is_left(path, damage_)) {}

void Reader::survive(const SqliteError& error) const {
  if (if_damaged_ == IfDamaged::refuse || error.code() != SQLITE_CORRUPT)
    throw explain(path_, error);
  if (damage_.empty()) damage_ = path_ + " is damaged. What could not be read is left as a gap.";
}

template <class Read, class... Values>
void Reader::query(const std::string& sql, Read read, const Values&... values) const try {
  Statement row = connection_.prepare(sql);
  row.with(values...);
  while (row.step()) read(row);
} catch (const SqliteError& error) {
  survive(error);
}

std::int64_t Reader::changes() const {
  std::int64_t version = 0;
  query("PRAGMA data_version", [&](const Statement& row) { row.read(version); });
  return version;
}

int Reader::format() const {
  int version = 0;
  query("PRAGMA user_version", [&](const Statement& row) { row.read(version); });
  return version;
}

bool Reader::is_empty() const {
  return segments().empty() && checklist_entries().empty() && alarms().empty() && notes().empty();
}

std::vector<Segment> Reader::segments() const {
  std::vector<Segment> all;
  query("SELECT start_ms, car_start_ms, car_id, boot_id, wall_start_ms FROM segments ORDER BY 1",
        [&](const Statement& row) {
          Segment& s = all.emplace_back();
          row.read(s.start, s.car_start, s.car_id, s.boot_id, s.wall_start);
        });
  return all;
}

Millis Reader::end() const {
  Millis end;
  const auto extend = [&](Millis time) { end = time < longest_log ? std::max(end, time) : end; };
  for (const char* const sql :
       {"SELECT max(time_ms) FROM snapshots", "SELECT max(time_ms) FROM freeze_frames",
        "SELECT max(time_ms) FROM events", "SELECT max(start_ms) FROM segments",
        "SELECT (SELECT max(time_ms) FROM samples WHERE signal_id = id) FROM signals"}) {
    query(sql, [&](const Statement& row) {
      Millis time;
      row.read(time);
      extend(time);
    });
  }
  if (damage_.empty()) return end;
  if (!last_readable_) {
    last_readable_ = Millis{};
    for_each_snapshot({}, longest_log, [&](const Snapshot& each) { last_readable_ = each.time; });
  }
  extend(*last_readable_);
  return end;
}

std::optional<Description> Reader::description_at(Millis time) const {
  std::optional<Description> found;
  Millis segment;
  query(
      "SELECT segment_ms, name, digest, cells, parallel, sensors, capacity_mah,"
      " charger_resets_under_voltage, systems, live_interval_ms FROM descriptions"
      " WHERE segment_ms <= ?"
      " ORDER BY 1 DESC LIMIT 1",
      [&](const Statement& row) {
        Description& d = found.emplace();
        row.read(segment, d.name, d.digest, d.layout.cells, d.layout.parallel, d.layout.sensors,
                 d.capacity, d.charger_resets_under_voltage, d.systems, d.live_interval);
      },
      time);
  if (!found) return found;
  query(
      "SELECT fault, place, trip, warn, clear, deadline_ms, passive FROM limits WHERE segment_ms = "
      "?"
      " ORDER BY position",
      [&](const Statement& row) {
        PlainLimit limit;
        row.read(limit.fault, limit.place, limit.trip, limit.warn, limit.clear, limit.deadline,
                 limit.passive);
        limit.add_to(found->limits);
      },
      segment);
  if (format() < 3) return found;
  query(
      "SELECT name, cells, sensors FROM pack_segments WHERE segment_ms = ? ORDER BY position",
      [&](const Statement& row) {
        PackSegment& part = found->segments.emplace_back();
        row.read(part.name, part.cells, part.sensors);
      },
      segment);
  return found;
}

Layout Reader::widest_layout() const {
  Layout widest;
  const auto widen = [&](const auto& each) {
    widest.cells = std::max(widest.cells, static_cast<std::uint16_t>(each.cells.size()));
    widest.sensors = std::max(widest.sensors, static_cast<std::uint16_t>(each.sensors.size()));
  };
  if (has_summaries())
    std::ranges::for_each(envelopes(summary_widths.back(), {}, end_of_time), widen);
  if (!has_summaries()) for_each_snapshot({}, end_of_time, widen);
  return widest;
}

void Reader::for_each_snapshot(Millis from, Millis to,
                               const std::function<void(const Snapshot&)>& visit,
                               const Pace& pace) const try {
  std::size_t count = 0;
  const auto paced = [&](const Snapshot& snapshot) {
    if (count++ % 1024 == 0) pace((snapshot.time.si() - from.si()) / (to.si() - from.si() + 0.001));
    visit(snapshot);
  };
  scan_snapshots(connection_, std::max(from, 0_ms), to, paced,
                 [this](const SqliteError& error) { survive(error); });
} catch (const SqliteError& error) {
  survive(error);
}

template <class... Values>
std::optional<Snapshot> Reader::one_snapshot(const std::string& sql,
                                             const Values&... values) const {
  std::optional<Snapshot> found;
  query(
      sql,
      [&](const Statement& row) {
        Snapshot snapshot;
        read_snapshot(row, snapshot);
        found = std::move(snapshot);
      },
      values...);
  return found;
}

std::optional<Snapshot> Reader::latest_snapshot(Millis from, Millis to) const {
  return one_snapshot(
      select_snapshots("snapshots") + " WHERE time_ms BETWEEN ? AND ? ORDER BY 1 DESC LIMIT 1",
      from, to);
}

std::optional<Snapshot> Reader::freeze_frame(Millis trip_time) const {
  return one_snapshot(select_snapshots("freeze_frames") + " WHERE time_ms = ?", trip_time);
}

bool Reader::has_summaries() const try {
  return summarised_here_ || (damage_.empty() && !lacks_summaries(connection_));
} catch (const SqliteError& error) {
  survive(error);
  return false;
}

void Reader::summarise(const Pace& pace) try {
  // A temporary table hides the log's own, and is no part of the file.
  connection_.execute(
      fmt::format("DROP TABLE IF EXISTS temp.summaries; CREATE TEMP TABLE {}", summaries_table));
  Summariser summariser{connection_};
  for_each_snapshot(
      {}, end(), [&](const Snapshot& each) { summariser.add(each); }, pace);
  summariser.flush();
  summarised_here_ = true;
} catch (const SqliteError& error) {
  throw explain(path_, error);
}

std::vector<Envelope> Reader::envelopes(Millis width, Millis from, Millis to) const {
  std::vector<Envelope> all;
  query(
      "SELECT start_ms, block FROM summaries WHERE width_ms = ? AND start_ms BETWEEN ? AND ? ORDER "
      "BY 1",
      [&](const Statement& row) {
        Millis start;
        Bytes block;
        row.read(start, block);
        std::optional<Envelope> envelope = start >= from && start < longest_log
                                               ? parse_envelope(block, start, width)
                                               : std::nullopt;
        if (!envelope) return survive({SQLITE_CORRUPT, "a bad summary"});
        all.push_back(std::move(*envelope));
      },
      width, from, to);
  return all;
}

std::vector<Signal> Reader::logged_signals() const {
  std::vector<Signal> all;
  query("SELECT id, name, unit FROM signals ORDER BY name", [&](const Statement& row) {
    Signal& signal = all.emplace_back();
    row.read(signal.id, signal.name, signal.unit);
  });
  return all;
}

void Reader::for_each_sample(const Signal& signal, Millis from, Millis to,
                             const std::function<void(Millis, double)>& visit,
                             std::int64_t most) const {
  query(
      "SELECT time_ms, value FROM samples WHERE signal_id = ? AND time_ms BETWEEN ? AND ? ORDER BY "
      "1 LIMIT ?",
      [&](const Statement& row) {
        Millis time;
        double value = 0;
        row.read(time, value);
        visit(time, value);
      },
      signal.id, from, to, most);
}

std::vector<Note> Reader::notes() const {
  std::vector<Note> all;
  if (!connection_.has_table("notes")) return all;
  query("SELECT time_ms, wall_ms, person, text FROM notes ORDER BY time_ms, id",
        [&](const Statement& row) {
          Note& note = all.emplace_back();
          row.read(note.time, note.wall, note.person, note.text);
        });
  return all;
}

std::vector<Sample> Reader::samples_at(Millis time) const {
  std::vector<Sample> all;
  query(
      "SELECT name, unit, value FROM signals CROSS JOIN samples ON signal_id = id AND time_ms = ?",
      [&](const Statement& row) {
        Sample& sample = all.emplace_back();
        row.read(sample.signal, sample.unit, sample.value);
      },
      time);
  return all;
}

std::vector<ChargeRecord> Reader::charges() const {
  std::vector<ChargeRecord> all;
  query(
      "SELECT start_ms, end_ms, taper_ms, amp_hours, watt_hours, highest_cell_mv, spread_mv, "
      "hottest_dc, ended_because FROM charges ORDER BY 1",
      [&](const Statement& row) {
        ChargeRecord& c = all.emplace_back();
        row.read(c.start, c.end, c.taper_from, c.amp_hours, c.watt_hours, c.highest_cell, c.spread,
                 c.hottest, c.ended_because);
      });
  return all;
}

std::vector<Outage> Reader::outages() const {
  std::vector<Outage> all;
  query("SELECT from_ms, to_ms FROM outages ORDER BY 1", [&](const Statement& row) {
    Outage& outage = all.emplace_back();
    row.read(outage.from, outage.to);
  });
  return all;
}

std::vector<Event> Reader::events() const {
  std::vector<Event> all;
  query(
      "SELECT boot_id, number, time_ms, kind, fault, place, channel, value, limit_value, reason,"
      " is_first FROM events ORDER BY time_ms, number",
      [&](const Statement& row) {
        Event& e = all.emplace_back();
        Finding& f = e.finding;
        row.read(e.boot_id, e.number, e.time, e.kind, f.fault, f.place, f.channel, f.value, f.limit,
                 f.reason, e.first);
      });
  return all;
}

std::vector<ChecklistEntry> Reader::checklist_entries() const {
  std::vector<ChecklistEntry> all;
  query(
      "SELECT checklist, run, wall_ms, time_ms, action, step, item, label, person, note, confirmed"
      " FROM checklist_entries ORDER BY id",
      [&](const Statement& row) {
        ChecklistEntry& e = all.emplace_back();
        row.read(e.checklist, e.run, e.wall, e.time, e.action, e.step, e.item, e.label, e.person,
                 e.note, e.confirmed);
      });
  return all;
}

std::vector<InspectionRecord> Reader::inspections() const {
  std::vector<InspectionRecord> all;
  if (!connection_.has_table("inspections")) return all;
  query(
      "SELECT wall_ms, time_ms, digest, fault, place, channel, set_point, car_value, meter_value,"
      " delay_ms, isolated, person FROM inspections ORDER BY id",
      [&](const Statement& row) {
        InspectionRecord& r = all.emplace_back();
        row.read(r.wall, r.time, r.digest, r.fault, r.place, r.channel, r.set_point, r.car_value,
                 r.meter_value, r.delay, r.isolated, r.person);
      });
  return all;
}

std::vector<RaisedAlarm> Reader::alarms() const {
  std::vector<RaisedAlarm> all;
  const char* const about =
      format() < 3 ? "0, 0, 0, NULL, NULL, 0" : "fault, place, channel, value, limit_value, reason";
  query(fmt::format("SELECT id, key, severity, text, wall_ms, time_ms, {} FROM alarms ORDER BY id",
                    about),
        [&](const Statement& row) {
          RaisedAlarm& a = all.emplace_back();
          Finding& f = a.about;
          row.read(a.id, a.key, a.severity, a.text, a.wall, a.time, f.fault, f.place, f.channel,
                   f.value, f.limit, f.reason);
        });
  return all;
}

std::vector<Acknowledgement> Reader::acknowledgements() const {
  std::vector<Acknowledgement> all;
  query("SELECT alarm_id, person, wall_ms FROM acknowledgements ORDER BY alarm_id",
        [&](const Statement& row) {
          Acknowledgement& a = all.emplace_back();
          row.read(a.alarm_id, a.person, a.wall);
        });
  return all;
}

}  // namespace packwatch::db
