#pragma once

#include <functional>

#include "car/sim/world/pack_model.h"
#include "common/records/telemetry.h"

namespace packwatch::test {

/// A day of `solar`'s pack: a recorded drive cycle down to a quarter, an hour's rest, and two
/// hours' charge. The seed picks the cycle and the cell-to-cell spread.
struct PlantedDay {
  std::uint32_t seed = 1;
  int weak_cell = 0;  ///< From 1; 0 for a healthy pack.
  sim::PackModel::Weakness weakness;

  /// One snapshot a second, at the monitors' resolution. Needs the shared data.
  void play(const std::function<void(const Snapshot&)>& hear) const;
  /// What the analysis warns of, each as "kind cell".
  std::vector<std::string> warnings() const;
};

}  // namespace packwatch::test
