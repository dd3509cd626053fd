#include "db/snapshot_rows.h"

#include <fmt/core.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include "db/channel_blob.h"

namespace packwatch::db {
namespace {

constexpr Millis longest_leap{std::int64_t{1} << 36};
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

/// A damaged page can yield rows that the query did not ask for. Checks the last of `rows`.
void require_in_order(std::span<const Snapshot> rows, Millis from, Millis to) {
  const Millis earliest = rows.size() > 1 ? rows[rows.size() - 2].time + 1_ms : from;
  if (rows.back().time < earliest || rows.back().time > to)
    throw SqliteError(SQLITE_CORRUPT, "rows out of order");
}

bool is_readable(Statement& row, Millis from, Millis to) try {
  Snapshot first;
  if (!row.with(from, to).step()) return true;
  read_snapshot(row, first);
  require_in_order({&first, 1}, from, to);
  return true;
} catch (const SqliteError&) {
  return false;
}

/// Where sound rows go on after `bad`: found in leaps that double, and then by halving the last.
std::optional<Millis> beyond_damage(Statement& row, Millis bad, Millis to) {
  Millis good = bad;
  for (Millis leap = snapshot_period; good == bad; leap = leap * 2) {
    if (bad >= to || leap > longest_leap) return std::nullopt;
    good = bad + std::min(leap, to - bad);
    if (!is_readable(row, good, to)) bad = good;
  }
  while (good - bad > 1_ms) {
    const Millis middle = bad + (good - bad) / 2;
    (is_readable(row, middle, to) ? good : bad) = middle;
  }
  return good;
}

}  // namespace

std::string select_snapshots(const char* table) {
  return fmt::format("SELECT {} FROM {} LEFT JOIN extremes USING (time_ms)", snapshot_columns,
                     table);
}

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

void scan_snapshots(const Connection& connection, Millis from, Millis to,
                    const std::function<void(const Snapshot&)>& visit,
                    const std::function<void(const SqliteError&)>& survive) {
  Statement row =
      connection.prepare(fmt::format("{} WHERE time_ms BETWEEN ? AND ? ORDER BY 1 LIMIT {}",
                                     select_snapshots("snapshots"), rows_at_a_time));
  std::vector<Snapshot> chunk;
  while (from <= to) {
    std::size_t count = 0;
    bool damaged = false;
    try {
      for (row.with(from, to); row.step(); ++count) {
        chunk.resize(std::max(chunk.size(), count + 1));
        read_snapshot(row, chunk[count]);
        require_in_order({chunk.data(), count + 1}, from, to);
      }
    } catch (const SqliteError& error) {
      survive(error);
      damaged = true;
    }
    row.with();  // Ends the read.
    for (std::size_t i = 0; i < count; ++i) visit(chunk[i]);
    if (!damaged && count < rows_at_a_time) return;
    if (count > 0 && chunk[count - 1].time == to) return;
    const std::optional<Millis> next =
        count > 0 ? chunk[count - 1].time + 1_ms : beyond_damage(row, from, to);
    if (!next) return;
    from = *next;
  }
}

}  // namespace packwatch::db
