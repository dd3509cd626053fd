#pragma once

#include <cstdint>
#include <optional>

#include "common/fault.h"
#include "common/reading.h"
#include "common/units.h"

namespace packwatch {

/// The numbers in this file are those of the wire protocol and the log.
enum class EventKind : std::uint8_t {
  none = 0,
  boot = 1,
  closed = 2,
  opened = 3,
  trip = 4,
  clear_refused = 5,
  cleared = 6,
  still_latched = 7,  ///< The board started with a fault stored from before.
  sleep = 8,
  wake = 9,
};

enum class Reason : std::uint8_t {
  none = 0,
  // Why a sensor is lost; the same numbers as Validity.
  missing = 1,
  open = 2,
  shorted = 3,
  corrupt = 4,
  stale = 5,
  implausible = 6,
  reset = 7,
  // Why a clear is refused.
  car_moving = 16,
  speed_unknown = 17,
  fault_present = 18,
  charger_needed = 19,
  too_low_to_charge = 20,
  // What opened, closed, cleared or woke.
  button = 32,
  charger = 33,
  main_switch = 34,
  fault = 35,
  // Why the board started.
  power_on = 48,
  watchdog = 49,
  software = 50,
  brown_out = 51,
  reset_pin = 52,
  hard_fault = 53,
};

constexpr Reason reason_for(Validity validity) { return static_cast<Reason>(validity); }

/// What was wrong, where, and by how much. Values are counts of the fault's unit.
struct Finding {
  Fault fault = Fault::none;
  Place place = Place::none;
  std::uint16_t channel = 0;
  std::optional<std::int32_t> value;
  std::optional<std::int32_t> limit;
  Reason reason = Reason::none;

  constexpr bool operator==(const Finding&) const = default;
};

/// Something that happened on the car. Boot id and number identify it however often it is sent.
struct Event {
  std::uint32_t boot_id = 0;
  std::uint32_t number = 0;  ///< Counts from 1 in each boot.
  Millis time;
  EventKind kind = EventKind::none;
  Finding finding;
  bool first = false;  ///< A trip that began a latch, as against one that joined it.

  constexpr bool operator==(const Event&) const = default;
};

}  // namespace packwatch
