#pragma once

#include <functional>
#include <string>

#include "common/records/telemetry.h"
#include "db/sqlite.h"

// Reading the two tables that hold snapshots. Everything throws SqliteError.

namespace packwatch::db {

/// "SELECT ... FROM `table`", ready for a WHERE.
std::string select_snapshots(const char* table);
/// Reuses `snapshot`'s memory.
void read_snapshot(const Statement& row, Snapshot& snapshot);

/// Visits those from `from` to `to`, in time order. `survive` hears of each damaged stretch; unless
/// it throws, the scan carries on beyond it.
void scan_snapshots(const Connection& connection, Millis from, Millis to,
                    const std::function<void(const Snapshot&)>& visit,
                    const std::function<void(const SqliteError&)>& survive);

}  // namespace packwatch::db
