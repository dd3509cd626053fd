#pragma once

#include <optional>
#include <string>

#include "common/units.h"

namespace packwatch {

/// One charge, as the log keeps it.
struct ChargeRecord {
  Millis start;
  Millis end;
  std::optional<Millis> taper_from;
  double amp_hours = 0;
  double watt_hours = 0;
  Millivolts highest_cell;
  Millivolts spread;  ///< At the end.
  Decicelsius hottest;
  std::string ended_because;  ///< Empty while it goes on.
};

}  // namespace packwatch
