#pragma once

#include <string>

namespace packwatch::db {

/// The views that give volts and seconds to plain SQL. They hold no data, so every migration makes
/// them afresh.
std::string views_sql();

}  // namespace packwatch::db
