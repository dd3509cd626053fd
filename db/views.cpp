#include "db/views.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include "common/text/names.h"

namespace packwatch::db {
namespace {

/// The name of the number in `column`.
template <class Enum>
std::string named(const char* column) {
  std::string cases;
  for (int number = 1; number < 64; ++number) {
    const std::string_view name = name_of(static_cast<Enum>(number));
    if (name != "unknown") cases += fmt::format(" WHEN {} THEN '{}'", number, name);
  }
  return fmt::format("CASE {}{} END", column, cases);
}

/// SQL cannot read a byte of a blob, but it can find where that byte stands among all 256.
std::string byte_at(const char* blob, const char* position) {
  std::string every_byte;
  for (int byte = 0; byte < 256; ++byte) every_byte += fmt::format("{:02X}", byte);
  return fmt::format("(instr(x'{}', substr({}, {}, 1)) - 1)", every_byte, blob, position);
}

std::string channel_view(const char* view, const char* blob, const char* base, const char* channel,
                         const char* value, const Unit& unit) {
  return fmt::format(
      R"sql(
DROP VIEW IF EXISTS {0};
CREATE VIEW {0} AS
WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {6}),
  rows AS (SELECT time_ms, {2} AS base, {1} AS items, unicode(substr({1}, 1, 1)) AS width FROM snapshots),
  items AS (
    SELECT time_ms, n, base, width,
      {7} + CASE WHEN width > 1 THEN 256 * {8} ELSE 0 END
          + CASE WHEN width > 2 THEN 65536 * {9} + 16777216 * {10} ELSE 0 END AS item
    FROM rows CROSS JOIN numbers WHERE n * width < length(items))
SELECT time_ms, time_ms / 1000.0 AS time_s, n AS {3},
  CASE WHEN item < (1 << 8 * width) - 8 THEN (base + item) / {5}.0 END AS {4}
FROM items;)sql",
      view, blob, base, channel, value, unit.counts, max_cells, byte_at("items", "n * width + 1"),
      byte_at("items", "n * width"), byte_at("items", "n * width - 1"),
      byte_at("items", "n * width - 2"));
}

/// Brings a value of an event from its fault's counts to its unit.
std::string counts_in_unit() {
  std::string cases;
  for (const FaultInfo& row : fault_table) {
    if (row.unit)
      cases += fmt::format(" WHEN {} THEN {}.0", static_cast<int>(row.fault), row.unit->counts);
  }
  return "CASE fault" + cases + " END";
}

}  // namespace

std::string views_sql() {
  return channel_view("cell_volts", "cells", "cell_base_mv", "cell", "volts", volt) +
         channel_view("temperatures", "sensors", "sensor_base_dc", "sensor", "celsius", celsius) +
         fmt::format(R"sql(
DROP VIEW IF EXISTS pack;
CREATE VIEW pack AS
SELECT time_ms, time_ms / 1000.0 AS time_s,
  (SELECT (wall_start_ms + time_ms - start_ms) / 1000.0 FROM segments
   WHERE start_ms <= time_ms ORDER BY start_ms DESC LIMIT 1) AS unix_s,
  {0} AS state, current_ma / 1000.0 AS current_a, speed_dkmh / 10.0 AS speed_kmh,
  charge_cpct / 100.0 AS soc_pct, bus_mv / 1000.0 AS bus_v, origin != 0 AS refilled
FROM snapshots;

DROP VIEW IF EXISTS signal_values;
CREATE VIEW signal_values AS
SELECT time_ms, time_ms / 1000.0 AS time_s, name, value, unit
FROM signals JOIN samples ON signal_id = id;

DROP VIEW IF EXISTS car_events;
CREATE VIEW car_events AS
SELECT time_ms, time_ms / 1000.0 AS time_s, {1} AS kind, {2} AS fault, {3} AS place,
  nullif(channel, 0) AS channel, value / {5} AS value, limit_value / {5} AS limit_value, {4} AS reason
FROM events;

DROP VIEW IF EXISTS station_alarms;
CREATE VIEW station_alarms AS
SELECT time_ms, time_ms / 1000.0 AS time_s, nullif(alarms.wall_ms, 0) / 1000.0 AS unix_s,
  CASE severity WHEN 1 THEN 'warning' WHEN 2 THEN 'critical' END AS severity,
  substr(key, 1, instr(key || ':', ':') - 1) AS kind, text, {2} AS fault, {3} AS place,
  nullif(channel, 0) AS channel, value / {5} AS value,
  person AS acknowledged_by, acknowledgements.wall_ms / 1000.0 AS acknowledged_unix_s
FROM alarms LEFT JOIN acknowledgements ON alarm_id = id;)sql",
                     named<State>("state"), named<EventKind>("kind"), named<Fault>("fault"),
                     named<Place>("place"), named<Reason>("reason"), counts_in_unit());
}

}  // namespace packwatch::db
