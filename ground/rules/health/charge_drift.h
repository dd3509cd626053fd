#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ground/rules/health/drift_fit.h"

namespace packwatch::ground {

/// Low capacity and self-discharge, from how each cell drifts against its pack. A stretch ends at
/// balancing, at a reboot, or at a gap in which the charge that passed is unknown.
class ChargeDrift {
 public:
  /// `capacity_ah` is 0 if it is unknown.
  void hear(const PackSecond& pack, double capacity_ah);

  void fill(std::vector<CellHealth>& cells) const;
  std::vector<Concern> concerns() const;

 private:
  /// What the stretches so far have shown.
  struct Verdicts {
    DriftFit widest;
    DriftFit longest;
    std::map<int, std::pair<double, Concern>> worst;  ///< By cell, with its drift in volts.
  };

  Verdicts verdicts() const;
  void end_stretch();
  void add_to_window(const PackSecond& pack);
  void end_window();

  std::optional<PackSecond> before_;
  DriftWindow now_;
  DriftWindow sum_;
  std::vector<int> counts_;  ///< Of each cell's readings in sum_.
  int seconds_ = 0;
  Millis window_start_;
  Millis window_length_ = 30_s;
  std::vector<DriftWindow> windows_;
  Verdicts earlier_;
};

}  // namespace packwatch::ground
