#pragma once

#include "car/sim/world/world.h"

namespace packwatch::sim {

/// What is charging the pack, and how it misbehaves from a minute into the charge.
enum class ChargeSource { none, charger, array, goes_silent, ignores_command, restarts };

/// The profile's charger behind its relay, or a solar array whose trackers obey the allowed
/// current.
class ChargerModel {
 public:
  ChargerModel(const Config& config, ChargeSource source) : config_(config), source_(source) {}

  /// Sets the demand and, for an Elcon, its status frame.
  void advance(double seconds, const Observed& car, World& world);

 private:
  double elcon_current(const Observed& car, World& world);

  const Config& config_;
  ChargeSource source_;
  double running_for_ = 0;
  double voltage_limit_ = 0;
};

}  // namespace packwatch::sim
