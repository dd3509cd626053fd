#pragma once

#include <cstdint>

#include "common/enum_set.h"
#include "common/units.h"

// A Formula Student car's safety hardware. The numbers are those of the wire protocol and the log.

namespace packwatch {

/// In series, in this order. Any one of them cuts the relays' coil supply.
enum class ShutdownLink : std::uint8_t {
  low_voltage_master = 1,
  brake_plausibility = 2,
  brake_over_travel = 3,
  insulation = 4,
  bms = 5,
  stop_left = 6,
  stop_right = 7,
  stop_cockpit = 8,
  crash_sensor = 9,
  master_controller = 10,
  interlock = 11,
  tractive_master = 12,
};

inline constexpr int shutdown_link_count = 12;
using ShutdownLinks = EnumSet<ShutdownLink>;

/// What the insulation monitor's signal says.
enum class InsulationState : std::uint8_t {
  silent = 0,
  measuring = 1,
  estimated_good = 2,  ///< This and the next are for the first seconds after power-up.
  estimated_bad = 3,
  device_error = 4,
  chassis_lead_open = 5,
};

/// The tractive system light.
enum class Light : std::uint8_t { unlit = 0, green = 1, red = 2, both = 3 };

/// What the hardware is meant to do, so that the firmware can cross-check it.
struct ShutdownRules {
  Kilohms least_insulation;
  Millivolts light_above;  ///< The light is red while the bus is above this.
  Millivolts safe_bus;
  Millis discharge_within;   ///< From opening the relays to `safe_bus`.
  std::int32_t brake_watts;  ///< Hard braking at this power must open the circuit...
  Millis brake_within;       ///< ...in this time.
};

}  // namespace packwatch
