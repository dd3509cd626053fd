#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "car/sim/world/world.h"

namespace packwatch::sim {

/// Cells that differ a little in capacity, resistance and charge, each with one RC pair, and that
/// warm up with the current. The seed decides the differences and the measurement noise.
class PackModel {
 public:
  /// At `steady_current` the pack settles a few degrees above the air.
  PackModel(const Config& config, double charge, double steady_current, std::uint32_t seed);

  void advance(double seconds, double current);
  void bleed(const CellMask& cells, double ampere_seconds);
  /// Charges one cell, from 0, until it rests this much higher.
  void raise(std::size_t cell, double volts);
  struct Weakness {
    double resistance = 1;  ///< This and the next are times the profile's.
    double capacity = 1;
    double leak_a = 0;
  };
  /// `cell` counts from 0.
  void weaken(std::size_t cell, const Weakness& weakness);
  /// Sets the cell and sensor probes.
  void show(World& world) const;

  /// From 0 to 1.
  double lowest_charge() const;
  double highest_charge() const;

 private:
  struct Cell {
    double capacity_as;
    double resistance;
    double charge;
    double polarisation = 0;
    double voltage = 0;
    double leak_a = 0;
  };

  struct Sensor {
    double exposure;  ///< How much warmer than the average its place in the pack runs.
    double temperature;
  };

  /// Uniform within ±`size`.
  double scatter(double size);
  double rest_voltage(double charge) const;

  const CellModel& model_;
  double steady_current_;
  std::mt19937 random_;
  std::vector<Cell> cells_;
  std::vector<Sensor> sensors_;
};

}  // namespace packwatch::sim
