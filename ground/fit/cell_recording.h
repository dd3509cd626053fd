#pragma once

#include <string>
#include <vector>

namespace packwatch::ground {

/// A test of one cell, starting from full, at one point a second.
struct CellRecording {
  struct Point {
    double amperes;
    double volts;
    double celsius;
    double charge;  ///< 1 is full.
  };

  std::string file;
  std::vector<Point> points;
};

/// From CSV with time_s, current_a, voltage_v and temperature_c, and the tester's ah if it has one.
/// Throws InputError.
CellRecording read_cell_recording(const std::string& file, double capacity_ah);

}  // namespace packwatch::ground
