#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "common/units.h"

namespace packwatch {

inline constexpr std::size_t max_cells = 192;
inline constexpr std::size_t max_sensors = 128;

using CellMask = std::bitset<max_cells>;

/// Why a reading cannot be trusted. The numbers are those of the wire protocol.
enum class Validity : std::uint8_t {
  valid = 0,
  missing = 1,      ///< Never measured or, on the ground, not received.
  open = 2,         ///< A lead is disconnected.
  shorted = 3,      ///< A lead is shorted.
  corrupt = 4,      ///< The reply failed its checksum.
  stale = 5,        ///< Too old.
  implausible = 6,  ///< Outside what the sensor can truly read.
  reset = 7,        ///< The monitor chip has restarted and lost its set-up.
};

/// A value and whether it can be trusted. A default one cannot: missing is never safe.
template <class Q>
class Reading {
 public:
  constexpr Reading() = default;
  constexpr Reading(Q value) : value_(value), validity_(Validity::valid) {}
  constexpr Reading(Validity problem) : validity_(problem) {}

  constexpr bool valid() const { return validity_ == Validity::valid; }
  constexpr Validity validity() const { return validity_; }
  /// Zero unless valid.
  constexpr Q value() const { return value_; }

  constexpr bool operator==(const Reading&) const = default;

 private:
  Q value_{};
  Validity validity_ = Validity::missing;
};

/// A value and the channel that gave it, counted from 1. Channel 0 is the whole pack.
template <class Q>
struct Located {
  Q value{};
  std::uint16_t channel = 0;

  constexpr bool operator==(const Located&) const = default;
};

/// The ends of a row of readings. Ties go to the first channel.
template <class Q>
struct Extremes {
  std::optional<Located<Q>> lowest;   ///< Among the valid readings.
  std::optional<Located<Q>> highest;  ///< Among the valid readings.
  Q sum{};                            ///< Of the valid readings.
  std::uint16_t first_invalid = 0;    ///< A channel, or 0 if every reading is valid.

  constexpr bool complete() const { return first_invalid == 0; }
};

template <class Q>
constexpr Extremes<Q> extremes(std::span<const Reading<Q>> readings) {
  // Plain values until the end, which a small processor can keep in its registers.
  Located<Q> lowest;
  Located<Q> highest;
  Q sum{};
  std::uint16_t first_invalid = 0;
  std::uint16_t channel = 0;
  for (const Reading<Q>& reading : readings) {
    ++channel;
    if (!reading.valid()) {
      if (first_invalid == 0) first_invalid = channel;
      continue;
    }
    const Q value = reading.value();
    sum += value;
    if (lowest.channel == 0 || value < lowest.value) lowest = {value, channel};
    if (highest.channel == 0 || value > highest.value) highest = {value, channel};
  }
  if (lowest.channel == 0) return {.first_invalid = first_invalid};
  return {lowest, highest, sum, first_invalid};
}

}  // namespace packwatch
