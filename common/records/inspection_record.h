#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/event.h"

namespace packwatch {

/// One trip that an inspector caused on the real car, with the reading of their own meter.
struct InspectionRecord {
  Millis wall;
  Millis time;  ///< Of the trip.
  std::uint64_t digest = 0;
  Fault fault = Fault::none;
  Place place = Place::none;
  int channel = 0;
  double set_point = 0;  ///< This and the next two are in volts, amperes or °C.
  double car_value = 0;
  double meter_value = 0;
  /// From the first snapshot at the limit to the trip, or to the last with a slow contactor closed.
  std::optional<Millis> delay;
  bool isolated = false;  ///< The car reported every contactor open.
  std::string person;
};

}  // namespace packwatch
