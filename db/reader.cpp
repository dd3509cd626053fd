#include "db/reader.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include "db/channel_blob.h"
#include "db/log_file.h"

namespace packwatch::db {
namespace {

using namespace ground;

/// An open read keeps the writer's WAL from being reset, so a long one is made of short ones.
constexpr std::size_t rows_at_a_time = 2000;

constexpr const char* snapshot_columns =
    "time_ms, origin, state, flags, latched, present, current_ma, speed_dkmh, bus_mv, charge_cpct,"
    " cell_base_mv, cells, sensor_base_dc, sensors, bleeding, extremes.rowid, lowest_cell_mv, "
    "lowest_cell, highest_cell_mv, highest_cell, coldest_dc, coldest_sensor, hottest_dc, "
    "hottest_sensor, least_current_ma, most_current_ma, pack_mv";

template <class Q>
struct StoredExtreme {
  std::optional<Q> value;
  std::uint16_t channel = 0;

  std::optional<Located<Q>> located() const {
    return value ? std::optional{Located<Q>{*value, channel}} : std::nullopt;
  }
};

void read_snapshot(const Statement& row, Snapshot& snapshot) {
  Status& status = snapshot.status;
  std::int32_t cell_base = 0;
  std::int32_t sensor_base = 0;
  Bytes cells;
  Bytes sensors;
  Bytes bleeding;
  std::optional<Millis> summarised;
  std::array<StoredExtreme<Millivolts>, 2> ends;
  std::array<StoredExtreme<Decicelsius>, 2> heat;
  Summary summary;
  row.read(snapshot.time, snapshot.origin, status.state, status.flags, status.latched,
           status.present, status.current, status.speed, status.bus, status.charge, cell_base,
           cells, sensor_base, sensors, bleeding, summarised, ends[0].value, ends[0].channel,
           ends[1].value, ends[1].channel, heat[0].value, heat[0].channel, heat[1].value,
           heat[1].channel, summary.least_current, summary.most_current, summary.pack);
  summary.lowest_cell = ends[0].located();
  summary.highest_cell = ends[1].located();
  summary.coldest = heat[0].located();
  summary.hottest = heat[1].located();
  snapshot.summary = summarised ? std::optional{summary} : std::nullopt;
  snapshot.bleeding.assign(bleeding.begin(), bleeding.end());
  if (!unpack(cell_base, cells, snapshot.cells) ||
      !unpack(sensor_base, sensors, snapshot.sensors)) {
    throw SqliteError(SQLITE_CORRUPT, fmt::format("bad readings at {} s", snapshot.time.si()));
  }
}

}  // namespace

Reader::Reader(const std::string& path) : path_(path), connection_(open_for_reading(path)) {}

template <class Read, class... Values>
void Reader::query(const std::string& sql, Read read, const Values&... values) const try {
  Statement row = connection_.prepare(sql);
  row.with(values...);
  while (row.step()) read(row);
} catch (const SqliteError& error) {
  throw explain(path_, error);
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
  query(
      "SELECT max(t) FROM (SELECT max(time_ms) AS t FROM snapshots UNION ALL"
      " SELECT max(time_ms) FROM freeze_frames UNION ALL SELECT max(time_ms) FROM events UNION ALL"
      " SELECT max(start_ms) FROM segments)",
      [&](const Statement& row) { row.read(end); });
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
  return found;
}

Layout Reader::widest_layout() const {
  Layout widest;
  query(
      "SELECT max((length(cells) - 1) / CAST(hex(substr(cells, 1, 1)) AS INTEGER)),"
      " max((length(sensors) - 1) / CAST(hex(substr(sensors, 1, 1)) AS INTEGER)) FROM snapshots",
      [&](const Statement& row) { row.read(widest.cells, widest.sensors); });
  return widest;
}

void Reader::for_each_snapshot(Millis from, Millis to,
                               const std::function<void(const Snapshot&)>& visit) const {
  const std::string sql = fmt::format(
      "SELECT {} FROM snapshots LEFT JOIN extremes USING (time_ms) WHERE time_ms BETWEEN ? AND ? "
      "ORDER BY 1 LIMIT {}",
      snapshot_columns, rows_at_a_time);
  std::vector<Snapshot> chunk(rows_at_a_time);
  for (std::size_t count = rows_at_a_time; count == rows_at_a_time;) {
    count = 0;
    query(
        sql, [&](const Statement& row) { read_snapshot(row, chunk[count++]); }, from, to);
    for (std::size_t i = 0; i < count; ++i) visit(chunk[i]);
    if (count > 0) from = chunk[count - 1].time + 1_ms;
  }
}

std::optional<Snapshot> Reader::freeze_frame(Millis trip_time) const {
  std::optional<Snapshot> found;
  query(
      fmt::format(
          "SELECT {} FROM freeze_frames LEFT JOIN extremes USING (time_ms) WHERE time_ms = ?",
          snapshot_columns),
      [&](const Statement& row) { read_snapshot(row, found.emplace()); }, trip_time);
  return found;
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

std::vector<RaisedAlarm> Reader::alarms() const {
  std::vector<RaisedAlarm> all;
  query("SELECT id, key, severity, text, wall_ms, time_ms FROM alarms ORDER BY id",
        [&](const Statement& row) {
          RaisedAlarm& a = all.emplace_back();
          row.read(a.id, a.key, a.severity, a.text, a.wall, a.time);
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
