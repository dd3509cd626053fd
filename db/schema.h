#pragma once

#include <cstdint>
#include <span>

#include "db/sqlite.h"

namespace packwatch::db {

/// "PkWt", in the file's header.
inline constexpr std::int32_t application_id = 0x506B5774;

/// Migration n takes a log from version n to n + 1. A released one never changes.
std::span<const char* const> migrations();

/// Applies the migrations that the log lacks, all or none.
void migrate(Connection& connection, std::span<const char* const> steps = migrations());

}  // namespace packwatch::db
