#include "db/schema.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <array>

#include "db/views.h"

namespace packwatch::db {
namespace {

// docs/log.md describes these tables. Numbers that stand for names are those of packwatch.proto.
constexpr const char* first_version = R"sql(
CREATE TABLE segments (
  start_ms INTEGER PRIMARY KEY,
  car_start_ms INTEGER NOT NULL,
  car_id INTEGER NOT NULL,
  boot_id INTEGER NOT NULL,
  wall_start_ms INTEGER
) STRICT;

CREATE TABLE descriptions (
  segment_ms INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  digest INTEGER NOT NULL,
  cells INTEGER NOT NULL,
  parallel INTEGER NOT NULL,
  sensors INTEGER NOT NULL,
  capacity_mah INTEGER NOT NULL,
  charger_resets_under_voltage INTEGER NOT NULL,
  systems INTEGER NOT NULL,
  live_interval_ms INTEGER NOT NULL
) STRICT;

CREATE TABLE limits (
  segment_ms INTEGER NOT NULL,
  position INTEGER NOT NULL,
  fault INTEGER NOT NULL,
  place INTEGER NOT NULL,
  trip INTEGER NOT NULL,
  warn INTEGER NOT NULL,
  clear INTEGER NOT NULL,
  deadline_ms INTEGER NOT NULL,
  passive INTEGER NOT NULL,
  PRIMARY KEY (segment_ms, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE snapshots (
  time_ms INTEGER PRIMARY KEY,
  origin INTEGER NOT NULL,
  state INTEGER NOT NULL,
  flags INTEGER NOT NULL,
  latched INTEGER NOT NULL,
  present INTEGER NOT NULL,
  current_ma INTEGER,
  speed_dkmh INTEGER,
  bus_mv INTEGER,
  charge_cpct INTEGER,
  cell_base_mv INTEGER NOT NULL,
  cells BLOB NOT NULL,
  sensor_base_dc INTEGER NOT NULL,
  sensors BLOB NOT NULL,
  bleeding BLOB NOT NULL,
  missing INTEGER NOT NULL
) STRICT;

CREATE TABLE freeze_frames (
  time_ms INTEGER PRIMARY KEY,
  origin INTEGER NOT NULL,
  state INTEGER NOT NULL,
  flags INTEGER NOT NULL,
  latched INTEGER NOT NULL,
  present INTEGER NOT NULL,
  current_ma INTEGER,
  speed_dkmh INTEGER,
  bus_mv INTEGER,
  charge_cpct INTEGER,
  cell_base_mv INTEGER NOT NULL,
  cells BLOB NOT NULL,
  sensor_base_dc INTEGER NOT NULL,
  sensors BLOB NOT NULL,
  bleeding BLOB NOT NULL,
  missing INTEGER NOT NULL
) STRICT;

CREATE TABLE extremes (
  time_ms INTEGER PRIMARY KEY,
  lowest_cell_mv INTEGER,
  lowest_cell INTEGER,
  highest_cell_mv INTEGER,
  highest_cell INTEGER,
  coldest_dc INTEGER,
  coldest_sensor INTEGER,
  hottest_dc INTEGER,
  hottest_sensor INTEGER,
  least_current_ma INTEGER,
  most_current_ma INTEGER,
  pack_mv INTEGER
) STRICT;

CREATE TABLE charges (
  start_ms INTEGER PRIMARY KEY,
  end_ms INTEGER NOT NULL,
  taper_ms INTEGER,
  amp_hours REAL NOT NULL,
  watt_hours REAL NOT NULL,
  highest_cell_mv INTEGER NOT NULL,
  spread_mv INTEGER NOT NULL,
  hottest_dc INTEGER NOT NULL,
  ended_because TEXT NOT NULL
) STRICT;

CREATE TABLE outages (
  from_ms INTEGER PRIMARY KEY,
  to_ms INTEGER NOT NULL
) STRICT;

CREATE TABLE link_reports (
  id INTEGER PRIMARY KEY,
  link TEXT NOT NULL,
  wall_ms INTEGER NOT NULL,
  time_ms INTEGER NOT NULL,
  bytes INTEGER NOT NULL,
  packets INTEGER NOT NULL,
  lost INTEGER NOT NULL,
  bad_frames INTEGER NOT NULL,
  outages INTEGER NOT NULL
) STRICT;

CREATE TABLE signals (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  unit TEXT NOT NULL
) STRICT;

CREATE TABLE samples (
  signal_id INTEGER NOT NULL,
  time_ms INTEGER NOT NULL,
  value REAL NOT NULL,
  PRIMARY KEY (signal_id, time_ms)
) STRICT, WITHOUT ROWID;

CREATE TABLE events (
  boot_id INTEGER NOT NULL,
  number INTEGER NOT NULL,
  time_ms INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  fault INTEGER NOT NULL,
  place INTEGER NOT NULL,
  channel INTEGER NOT NULL,
  value INTEGER,
  limit_value INTEGER,
  reason INTEGER NOT NULL,
  is_first INTEGER NOT NULL,
  PRIMARY KEY (boot_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE alarms (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL,
  severity INTEGER NOT NULL,
  text TEXT NOT NULL,
  wall_ms INTEGER NOT NULL,
  time_ms INTEGER
) STRICT;

CREATE TABLE acknowledgements (
  alarm_id INTEGER PRIMARY KEY,
  person TEXT NOT NULL,
  wall_ms INTEGER NOT NULL
) STRICT;

CREATE TABLE checklist_entries (
  id INTEGER PRIMARY KEY,
  checklist TEXT NOT NULL,
  run TEXT NOT NULL,
  wall_ms INTEGER NOT NULL,
  time_ms INTEGER,
  action TEXT NOT NULL,
  step TEXT NOT NULL,
  item TEXT NOT NULL,
  label TEXT NOT NULL,
  person TEXT NOT NULL,
  note TEXT NOT NULL,
  confirmed INTEGER NOT NULL
) STRICT;
)sql";

std::string second_version() {
  return fmt::format(R"sql(
CREATE TABLE {};

CREATE TABLE notes (
  id INTEGER PRIMARY KEY,
  time_ms INTEGER NOT NULL,
  wall_ms INTEGER NOT NULL,
  person TEXT NOT NULL,
  text TEXT NOT NULL
) STRICT;

CREATE TABLE inspections (
  id INTEGER PRIMARY KEY,
  wall_ms INTEGER NOT NULL,
  time_ms INTEGER NOT NULL,
  digest INTEGER NOT NULL,
  fault INTEGER NOT NULL,
  place INTEGER NOT NULL,
  channel INTEGER NOT NULL,
  set_point REAL NOT NULL,
  car_value REAL NOT NULL,
  meter_value REAL NOT NULL,
  delay_ms INTEGER,
  isolated INTEGER NOT NULL,
  person TEXT NOT NULL
) STRICT;

CREATE TABLE imports (
  fingerprint INTEGER PRIMARY KEY,
  file TEXT NOT NULL,
  start_ms INTEGER NOT NULL
) STRICT;
)sql",
                     summaries_table);
}

// SQLite before 3.37 cannot open a file that has a STRICT table. The word only constrains what is
// written, so it may be struck from the schema in place: sqlite.org/lang_altertable.html,
// section 7.
constexpr const char* third_version = R"sql(
PRAGMA writable_schema = ON;
UPDATE sqlite_master SET sql = replace(replace(sql, ') STRICT,', ')'), ') STRICT', ')')
WHERE type = 'table' AND name IN (
  'segments', 'descriptions', 'limits', 'snapshots', 'freeze_frames', 'extremes', 'charges',
  'outages', 'link_reports', 'signals', 'samples', 'events', 'alarms', 'acknowledgements',
  'checklist_entries', 'summaries', 'notes', 'inspections', 'imports');
PRAGMA writable_schema = RESET;

ALTER TABLE alarms ADD fault INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD place INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD channel INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD value INTEGER;
ALTER TABLE alarms ADD limit_value INTEGER;
ALTER TABLE alarms ADD reason INTEGER NOT NULL DEFAULT 0;

CREATE TABLE pack_segments (
  segment_ms INTEGER NOT NULL,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  cells INTEGER NOT NULL,
  sensors INTEGER NOT NULL,
  PRIMARY KEY (segment_ms, position)
) WITHOUT ROWID;
)sql";

}  // namespace

std::span<const char* const> migrations() {
  static const std::string second = second_version();
  static const std::array all{first_version, second.c_str(), third_version};
  return all;
}

void migrate(Connection& connection, std::span<const char* const> steps) {
  const auto version = static_cast<std::size_t>(connection.integer("PRAGMA user_version"));
  if (version >= steps.size()) return;
  connection.execute("BEGIN IMMEDIATE");
  try {
    for (const char* const step : steps.subspan(version)) connection.execute(step);
    connection.execute(views_sql());
    connection.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT",
                                   application_id, steps.size()));
  } catch (const SqliteError&) {
    connection.try_execute("ROLLBACK");
    throw;
  }
}

}  // namespace packwatch::db
