#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "car/sim/simulation.h"
#include "common/inspection/trip_tests.h"

namespace packwatch::sim {

/// A sensor that reads `gain` times the truth, plus `offset`.
struct Miscalibration {
  Place place = Place::cell;
  int channel = 1;
  double gain = 1;
  double offset = 0;
};

/// What is wrong with the car under test.
struct Defects {
  std::vector<Miscalibration> sensors;
  bool welded = false;
};

/// A car on the inspectors' bench. Signals go in, and all that is watched is what a person at the
/// car can see. Telemetry is never read.
class Rig final : private Stimulus {
 public:
  /// `image` is null for the host build. It and `car` must outlive the rig.
  Rig(const Profile& car, const Image* image, Defects defects);

  /// Takes the signals back to nominal and brings the car to run, as its crew would. If that
  /// fails, it starts on a new car. False if that will not close either.
  bool make_ready();
  /// Starts on a new car, which is given no time to close.
  void power_up();

  /// `channel` counts from 1.
  void inject(const TripTest& test, int channel, double value);
  void withdraw() { world = World{profile}; }
  void press_button();
  void turn_off_and_on();
  void wait(Millis duration);
  /// How long `condition` took to come true, if it did within `patience`.
  std::optional<Millis> wait_for(const std::function<bool()>& condition, Millis patience);

  const Observed& seen() const { return simulation_->observed(); }
  bool isolated() const { return seen().closed.empty(); }

  const Profile& profile;
  World world;

 private:
  bool advance(Millis now, const Observed& car, World& real) override;
  bool runs_soon();

  const Image* image_;
  Defects defects_;
  std::unique_ptr<Simulation> simulation_;
};

}  // namespace packwatch::sim
