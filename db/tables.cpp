#include "db/tables.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>

namespace packwatch::db {
namespace {

/// A repeat replaces a snapshot only if it brings channels that the first copy lacked.
std::string snapshot_sql(const char* table) {
  return fmt::format(
      "INSERT INTO {} (time_ms, origin, state, flags, latched, present, current_ma, speed_dkmh,"
      " bus_mv, charge_cpct, cell_base_mv, cells, sensor_base_dc, sensors, bleeding, missing)"
      " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?11, ?12, ?13, ?14, ?15, ?16)"
      " ON CONFLICT DO UPDATE SET cell_base_mv = ?11, cells = ?12, sensor_base_dc = ?13,"
      " sensors = ?14, bleeding = ?15, missing = ?16 WHERE missing > ?16",
      table);
}

template <class Q>
std::ptrdiff_t count_missing(const std::vector<Reading<Q>>& row) {
  return std::ranges::count(row, Validity::missing, &Reading<Q>::validity);
}

template <class Q>
std::optional<Q> value_of(const std::optional<Located<Q>>& extreme) {
  return extreme ? std::optional{extreme->value} : std::nullopt;
}

template <class Q>
int channel_of(const std::optional<Located<Q>>& extreme) {
  return extreme ? extreme->channel : 0;
}

/// A whole second's extremes replace an instant's.
constexpr const char* extremes_sql =
    "INSERT OR REPLACE INTO extremes SELECT ?1, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
    " WHERE ?13 OR NOT EXISTS (SELECT 1 FROM extremes WHERE time_ms = ?1)";

}  // namespace

Tables::Tables(const Connection& connection)
    : connection_(connection),
      snapshots_(connection.prepare(snapshot_sql("snapshots"))),
      freeze_frames_(connection.prepare(snapshot_sql("freeze_frames"))),
      extremes_(connection.prepare(extremes_sql)),
      signals_(connection.prepare("INSERT INTO signals (name, unit) VALUES (?, ?) ON CONFLICT DO "
                                  "UPDATE SET name = name RETURNING id")),
      samples_(connection.prepare("INSERT OR IGNORE INTO samples VALUES (?, ?, ?)")),
      summariser_(connection) {}

void Tables::forget() {
  summariser_.forget();
  signal_ids_.clear();
}

void Tables::insert(const Record& record) {
  std::visit([this](const auto& each) { put(each); }, record);
}

void Tables::put(const Snapshot& snapshot) {
  const Status& status = snapshot.status;
  pack(snapshot.cells, cells_);
  pack(snapshot.sensors, sensors_);
  (snapshot.origin == Origin::at_trip ? freeze_frames_ : snapshots_)
      .run(snapshot.time, snapshot.origin, status.state, status.flags, status.latched,
           status.present, status.current, status.speed, status.bus, status.charge, cells_.base,
           Bytes{cells_.bytes}, sensors_.base, Bytes{sensors_.bytes}, Bytes{snapshot.bleeding},
           count_missing(snapshot.cells) + count_missing(snapshot.sensors));
  summariser_.add(snapshot);
  if (!snapshot.summary) return;
  const Summary& s = *snapshot.summary;
  extremes_.run(snapshot.time, value_of(s.lowest_cell), channel_of(s.lowest_cell),
                value_of(s.highest_cell), channel_of(s.highest_cell), value_of(s.coldest),
                channel_of(s.coldest), value_of(s.hottest), channel_of(s.hottest), s.least_current,
                s.most_current, s.pack, snapshot.origin == Origin::history);
}

void Tables::put(const ChargeRecord& c) {
  connection_.prepare("INSERT OR REPLACE INTO charges VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(c.start, c.end, c.taper_from, c.amp_hours, c.watt_hours, c.highest_cell, c.spread,
           c.hottest, c.ended_because);
}

void Tables::put(const Outage& outage) {
  connection_.prepare("INSERT OR IGNORE INTO outages VALUES (?, ?)").run(outage.from, outage.to);
}

void Tables::put(const LinkReport& r) {
  connection_.prepare("INSERT INTO link_reports VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(r.link, r.wall, r.time, r.bytes, r.packets, r.lost, r.bad_frames, r.outages);
}

void Tables::put(const Samples& samples) {
  for (const Sample& sample : samples.values) {
    const auto [known, is_new] = signal_ids_.try_emplace(sample.signal);
    if (is_new) {
      signals_.with(sample.signal, sample.unit).step();
      signals_.read(known->second);
      signals_.step();
    }
    samples_.run(known->second, samples.time, sample.value);
  }
}

void Tables::put(const Note& note) {
  connection_.prepare("INSERT INTO notes VALUES (NULL, ?, ?, ?, ?)")
      .run(note.time, note.wall, note.person, note.text);
}

void Tables::put(const InspectionRecord& r) {
  connection_.prepare("INSERT INTO inspections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(r.wall, r.time, r.digest, r.fault, r.place, r.channel, r.set_point, r.car_value,
           r.meter_value, r.delay, r.isolated, r.person);
}

void Tables::put(const Event& event) {
  const Finding& finding = event.finding;
  connection_
      .prepare(
          "INSERT OR IGNORE INTO events (boot_id, number, time_ms, kind, fault, place, channel,"
          " value, limit_value, reason, is_first) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(event.boot_id, event.number, event.time, event.kind, finding.fault, finding.place,
           finding.channel, finding.value, finding.limit, finding.reason, event.first);
}

void Tables::put(const Segment& segment) {
  connection_
      .prepare(
          "INSERT OR IGNORE INTO segments (start_ms, car_start_ms, car_id, boot_id, wall_start_ms)"
          " VALUES (?, ?, ?, ?, ?)")
      .run(segment.start, segment.car_start, segment.car_id, segment.boot_id, segment.wall_start);
}

void Tables::put(const std::shared_ptr<const SegmentDescription>& described) {
  const Description& car = described->description;
  connection_
      .prepare(
          "INSERT OR IGNORE INTO descriptions (segment_ms, name, digest, cells, parallel, sensors,"
          " capacity_mah, charger_resets_under_voltage, systems, live_interval_ms) VALUES (?, ?, "
          "?, ?, ?, ?, ?, ?, ?, "
          "?)")
      .run(described->segment_start, car.name, car.digest, car.layout.cells, car.layout.parallel,
           car.layout.sensors, car.capacity, car.charger_resets_under_voltage, car.systems,
           car.live_interval);
  Statement limits = connection_.prepare(
      "INSERT OR IGNORE INTO limits (segment_ms, position, fault, place, trip, warn, clear,"
      " deadline_ms, passive) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
  int position = 0;
  car.limits.for_each([&](const auto& limit) {
    limits.run(described->segment_start, position++, limit.fault, limit.place, limit.trip,
               limit.warn, limit.clear, limit.deadline, limit.passive);
  });
  Statement segments =
      connection_.prepare("INSERT OR IGNORE INTO pack_segments VALUES (?, ?, ?, ?, ?)");
  position = 0;
  for (const PackSegment& part : car.segments)
    segments.run(described->segment_start, position++, part.name, part.cells, part.sensors);
}

void Tables::put(const RaisedAlarm& alarm) {
  const Finding& about = alarm.about;
  connection_
      .prepare(
          "INSERT OR IGNORE INTO alarms (id, key, severity, text, wall_ms, time_ms, fault, place,"
          " channel, value, limit_value, reason) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(alarm.id, alarm.key, alarm.severity, alarm.text, alarm.wall, alarm.time, about.fault,
           about.place, about.channel, about.value, about.limit, about.reason);
}

void Tables::put(const Acknowledgement& acknowledgement) {
  connection_
      .prepare(
          "INSERT OR IGNORE INTO acknowledgements (alarm_id, person, wall_ms) VALUES (?, ?, ?)")
      .run(acknowledgement.alarm_id, acknowledgement.person, acknowledgement.wall);
}

void Tables::put(const ChecklistEntry& entry) {
  connection_
      .prepare(
          "INSERT INTO checklist_entries (checklist, run, wall_ms, time_ms, action, step, item,"
          " label, person, note, confirmed) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(entry.checklist, entry.run, entry.wall, entry.time, entry.action, entry.step, entry.item,
           entry.label, entry.person, entry.note, entry.confirmed);
}

}  // namespace packwatch::db
