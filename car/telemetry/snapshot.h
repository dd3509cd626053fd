#pragma once

#include "car/protection/vetting.h"
#include "common/status.h"

namespace packwatch::car {

/// The pack at one instant.
struct Snapshot {
  Millis time;
  Status status;
  FixedList<Reading<Millivolts>, max_cells> cells;
  FixedList<Reading<Decicelsius>, max_sensors> sensors;
  CellMask bleeding;

  Survey survey() const {
    return {extremes<Millivolts>(cells), extremes<Decicelsius>(sensors), status.current};
  }

  void take_channels(const Readings& readings) {
    cells.clear();
    sensors.clear();
    for (const auto& cell : readings.cells()) cells.push_back(cell);
    for (const auto& sensor : readings.sensors()) sensors.push_back(sensor);
  }
};

}  // namespace packwatch::car
