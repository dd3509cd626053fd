#include "common/config.h"

#include <algorithm>

#include "common/config_fields.h"
#include "common/fingerprint.h"

namespace packwatch {
namespace {

/// The highest under-voltage trip, with a string's shared out among its cells.
Millivolts under_voltage_trip(const Config& config, Fault fault) {
  Millivolts highest;
  for (const Limit<Millivolts>& limit : config.limits.voltage) {
    if (limit.fault != fault || limit.passive) continue;
    highest = std::max(highest, per_cell(limit, limit.trip, config.layout.cells));
  }
  return highest;
}

}  // namespace

Millivolts cell_floor(const Config& config) {
  if (config.charger_reset) return config.charger_reset->lowest_cell;
  return config.floors.cell.value_or(under_voltage_trip(config, Fault::under_voltage));
}

Millivolts supplemental_floor(const Config& config) {
  return config.floors.supplemental.value_or(
      under_voltage_trip(config, Fault::supplemental_under_voltage));
}

Systems systems_of(const Config& config) {
  Systems systems;
  systems.set(System::supplemental, config.supplemental.has_value());
  systems.set(System::shutdown_circuit, config.shutdown.has_value());
  config.limits.for_each([&](const auto& limit) {
    if (limit.passive) systems.add(System::meters);
  });
  return systems;
}

std::uint64_t digest(const Config& config) {
  Fingerprint print;
  Config copy = config;
  ConfigFields fields{[&](std::int32_t word) { print.add(word); }};
  fields.protective(copy);
  fields.protective_if_given(copy);
  return print.value();
}

}  // namespace packwatch
