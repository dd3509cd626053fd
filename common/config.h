#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "common/charging.h"
#include "common/fixed_list.h"
#include "common/hardware.h"
#include "common/limit.h"
#include "common/shutdown.h"
#include "common/units.h"

namespace packwatch {

/// Protection runs, and current is sampled, this often.
inline constexpr Millis cycle_period = 5_ms;
inline constexpr Millis snapshot_period = 100_ms;

template <class Q>
struct Range {
  Q low;
  Q high;

  constexpr bool contains(Q value) const { return low <= value && value <= high; }
};

struct Layout {
  std::uint16_t cells = 0;  ///< In series.
  std::uint16_t parallel = 1;
  std::uint16_t sensors = 0;
};

/// A part of the pack that an inspector can point at. It holds the cells and the sensors that
/// follow those of the one before.
struct SegmentLayout {
  std::array<char, 16> name{};  ///< Padded with zeros. Without one it goes by its number.
  std::uint8_t cells = 0;
  std::uint8_t sensors = 0;
};

struct Sensing {
  Millis scan_period;    ///< Every cell and temperature is measured once in this time.
  Millis lost_deadline;  ///< From losing a measurement to the open command.
  Range<Millivolts> plausible_cell;
  Range<Decicelsius> plausible_temperature;
  Milliamps charging_from;  ///< From this current up, the pack counts as charging.
  Speed moving_from;

  /// The longest that a change can go unseen: it just misses one scan, and the next one takes a
  /// whole period to read out.
  constexpr Millis scan_latency() const { return scan_period * 2; }
  /// One whole scan may fail before its readings count as stale.
  constexpr Millis stale_after() const { return scan_period * 3; }
};

struct Precharge {
  std::int32_t percent = 0;  ///< Of pack voltage, on the bus, before the positive contactor closes.
  Millis timeout;
};

struct Switching {
  /// With precharge there are three contactors; without, only the positive one.
  std::optional<Precharge> precharge;
  Millis feedback_timeout;  ///< How long a contactor may disagree with its command.
  std::int32_t strobe_per_minute = 0;
};

/// For cars whose under-voltage fault is reset by the charger, not by the button.
struct ChargerReset {
  Millivolts lowest_cell;  ///< A cell at or below this is damaged, and is never charged.
  Millis sleep_after;      ///< Time to report the fault before deep sleep.
};

/// A flat battery at or below its floor is damaged, and is never charged.
struct Floors {
  std::optional<Millivolts> cell;
  std::optional<Millivolts> supplemental;
};

struct FanSettings {
  Decicelsius on;  ///< Of the hottest sensor.
  Decicelsius off;
};

/// The small battery that powers the board.
struct Supplemental {
  Millivolts nominal;
  Milliamps current_range;

  /// What its divider is sized for.
  constexpr Millivolts voltage_range() const { return nominal * 2; }
};

/// What a car may have besides its pack. The numbers are those of the wire protocol and the log.
enum class System : std::uint8_t {
  supplemental = 0,
  shutdown_circuit = 1,
  meters = 2,
  other_bms = 3
};
using Systems = EnumSet<System>;

struct CellModel {
  MilliampHours capacity;  ///< Of one series element: all its cells in parallel.
  std::int32_t resistance_micro_ohm = 0;
  std::array<Millivolts, 11> rest_voltage{};  ///< At 0, 10, ... 100 % charge.
};

/// All that the firmware knows of its car: a profile, checked and in the firmware's units.
struct Config {
  FixedList<char, 24> name;
  std::uint32_t car_id = 0;
  Layout layout;
  CellModel cell;
  Sensing sensing;
  Limits limits;
  Switching switching;
  std::optional<ChargerReset> charger_reset;
  std::optional<Supplemental> supplemental;
  std::optional<ShutdownRules> shutdown;
  std::optional<FittedModel> model;  ///< Without one, the charge is only counted.
  std::optional<ChargerSettings> charger;
  std::optional<BalancingSettings> balancing;
  Hardware hardware;
  std::int32_t link_bytes_per_second = 0;
  Floors floors;
  std::optional<FanSettings> fan;
  FixedList<SegmentLayout, 16> segments;
};

/// The longest that sampling can hide a change in what a limit at `place` watches.
constexpr Millis sampling_latency(const Sensing& sensing, Place place) {
  return place == Place::current_sensor ? cycle_period : sensing.scan_latency();
}

/// The floor of a cell, or of the supplemental battery. Where the profile gives none, it is the
/// under-voltage trip: nothing that still rests beyond its limit is charged.
Millivolts cell_floor(const Config& config);
Millivolts supplemental_floor(const Config& config);

Systems systems_of(const Config& config);

/// A fingerprint of everything that decides when the car trips and clears.
std::uint64_t digest(const Config& config);

}  // namespace packwatch
