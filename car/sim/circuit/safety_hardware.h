#pragma once

#include <vector>

#include "car/sim/world/world.h"

// Protection that has no processor in it. Each piece can break the contactors' coil circuit.

namespace packwatch::sim {

/// Comparators on the cells, the sensors and the current, each with a delay, and one latch.
class BackupProtection {
 public:
  explicit BackupProtection(const std::vector<BackupLimit>& limits)
      : limits_(limits), beyond_for_(limits.size()) {}

  /// Whether it has tripped. The button resets it, as the charger does for under-voltage.
  bool advance(const World& world, const Observed& car);

 private:
  const std::vector<BackupLimit>& limits_;
  std::vector<Millis> beyond_for_;
  FaultSet latched_;
};

/// A Formula Student shutdown circuit, with its two latches, its brake plausibility device and the
/// tractive system light.
class ShutdownCircuit {
 public:
  explicit ShutdownCircuit(const ShutdownRules& rules) : rules_(rules) {}

  /// Sets the links and the lamps in `car`. `healthy` is the firmware's output.
  void advance(const World& world, bool healthy, Observed& car);

 private:
  void set_links(const World& world, Observed& car) const;
  void set_lamps(const World& world, Observed& car) const;

  ShutdownRules rules_;
  Millis powered_for_;
  Millis leaking_for_;
  Millis implausible_for_;
  Millis brake_link_open_for_;
  bool insulation_latched_ = false;
  bool bms_latched_ = false;
};

}  // namespace packwatch::sim
