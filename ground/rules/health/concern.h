#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "common/config.h"

namespace packwatch::ground {

/// The Concern::kind of a reading that comes and goes.
inline constexpr const char* drops_out_kind = "drops_out";

/// Something that sets one cell or sensor apart from the rest of its pack.
struct Concern {
  std::string kind;  ///< As scripts see it, such as "high_resistance".
  Place place = Place::cell;
  int channel = 0;  ///< 0 for several at once.
  Range<Millis> evidence;
  std::string title;
  std::string detail;  ///< The numbers, and what to look at.
};

/// One cell against the pack's median cell. What a run cannot tell is NaN.
struct CellHealth {
  double resistance_ohm = NAN;
  double resistance_excess = NAN;  ///< 0.3 is 30 % more.
  double capacity_excess = NAN;    ///< -0.1 is 10 % less.
  double drift_v_per_h = NAN;
};

/// The pack over about a second, in volts and amperes. A cell with no reading is NaN.
struct PackSecond {
  Millis time;
  double current = 0;
  double mean_v = 0;
  std::vector<double> above_mean_v;
  bool bleeding = false;
  Reading<Centipercent> charge;
  bool after_reboot = false;  ///< Any time may have passed since the second before, and any charge.
};

}  // namespace packwatch::ground
