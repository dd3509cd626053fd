#pragma once

#include <array>
#include <vector>

#include "ground/rules/health/concern.h"

// How each cell moves against its pack, split into what follows the current, the charge that has
// passed, and time alone. docs/findings.md gives the method.

namespace packwatch::ground {

/// Means over half a minute or more.
struct DriftWindow {
  double hours = 0;
  double amp_hours = 0;
  /// The current, and the same through two slow filters, which stand for polarisation.
  std::array<double, 3> currents{};
  double mean_v = 0;
  std::vector<double> above_mean_v;
};

/// In volts at the pack's mean slope, over the whole stretch, against the median cell.
struct CellDrift {
  double offset = NAN;
  double with_charge = NAN;
  double with_charge_error = NAN;
  double with_time = NAN;
  double with_time_error = NAN;
};

struct DriftFit {
  double hours = 0;
  double swing_v = 0;  ///< Of the mean cell's rest voltage.
  double swing_ah = 0;
  /// False where charge and time went hand in hand, so that `with_charge` holds both.
  bool separated = false;
  std::vector<CellDrift> cells;  ///< Empty if there were too few windows.
};

DriftFit fit_drift(const std::vector<DriftWindow>& windows);

}  // namespace packwatch::ground
