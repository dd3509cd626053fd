#pragma once

#include <cstdint>
#include <span>

#include "db/sqlite.h"

namespace packwatch::db {

/// "PkWt", in the file's header.
inline constexpr std::int32_t application_id = 0x506B5774;

/// What follows CREATE TABLE. The narrowest come last, where SQLite packs new rows tightest.
inline constexpr const char* summaries_table = R"sql(summaries (
  width_ms INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  block BLOB NOT NULL,
  PRIMARY KEY (width_ms DESC, start_ms)
) STRICT, WITHOUT ROWID)sql";

/// Migration n takes a log from version n to n + 1. A released one never changes.
std::span<const char* const> migrations();

/// Applies the migrations that the log lacks, all or none.
void migrate(Connection& connection, std::span<const char* const> steps = migrations());

}  // namespace packwatch::db
