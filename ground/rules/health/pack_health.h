#pragma once

#include <vector>

#include "ground/rules/health/charge_drift.h"
#include "ground/rules/health/resistance.h"
#include "ground/rules/health/sensor_watch.h"

namespace packwatch::ground {

/// Holds each cell and sensor against the rest of its pack, in bounded memory. The Live tab and
/// the review both use it.
class PackHealth {
 public:
  void set_capacity(MilliampHours capacity) { capacity_ah_ = capacity.si(); }
  /// In time order. A pack with another number of cells starts afresh.
  void hear(const Snapshot& snapshot);
  /// Log time hides how long the car was off, and what was done to the pack meanwhile.
  void hear_reboot();

  std::vector<CellHealth> cells() const;
  /// Takes a few milliseconds.
  std::vector<Concern> concerns() const;

 private:
  void end_second();

  double capacity_ah_ = 0;
  PackSecond sum_;
  int snapshots_ = 0;
  bool rebooted_ = false;
  std::size_t cell_count_ = 0;
  Resistance resistance_;
  ChargeDrift drift_;
  SensorWatch sensors_;
};

}  // namespace packwatch::ground
