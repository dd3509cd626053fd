#pragma once

#include <vector>

#include "car/sim/world/world.h"

namespace packwatch::sim {

/// The faults that can be provoked in a car with this profile.
std::vector<Fault> possible_troubles(const Config& config);

/// Whether the car leaves this fault to the driver.
bool is_passive(const Config& config, Fault fault);

/// A cause of one kind of fault, laid over an otherwise healthy world. It grows until the car
/// trips; then a reading drifts back, or a broken part is repaired a little later.
class Trouble {
 public:
  Trouble(const Config& config, Fault fault, Millis rise_time);

  /// Call once a cycle, on a world that has just been set afresh.
  void apply(const Observed& car, World& world);

 private:
  void push_reading(World& world) const;
  void push_supplemental(World& world) const;
  void break_part(World& world) const;

  const Config& config_;
  Fault fault_;
  Millis rise_time_;
  Millis age_;
  std::optional<Millis> tripped_at_;
  double strength_ = 0;  ///< At 1, a reading is a little past its limit.
};

}  // namespace packwatch::sim
