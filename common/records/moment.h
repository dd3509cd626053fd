#pragma once

#include <string>

#include "common/units.h"

namespace packwatch {

/// The station's own time. Rules take it as an argument, so tests can make it up.
struct Moment {
  Millis steady;  ///< For ages and time-outs. Never steps, and counts through a laptop's sleep.
  Millis wall;    ///< Since 1970. Only ever written down; nothing is ordered by it.
};

Moment moment_now();

/// Local time, through strftime.
std::string wall_text(Millis wall, const char* format = "%H:%M:%S");

}  // namespace packwatch
