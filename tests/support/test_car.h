#pragma once

#include <functional>
#include <optional>
#include <string>

#include "car/sim/simulation.h"
#include "tests/support/heard.h"

namespace packwatch::test {

/// A simulated car whose world the test sets by hand. It starts switched on and closed.
class TestCar final : private sim::Stimulus {
 public:
  explicit TestCar(const std::string& shipped = "solar") : TestCar(load_profile(shipped)) {}
  /// `prepare` acts on the world before the power comes on.
  explicit TestCar(Profile car, const std::function<void(sim::World&)>& prepare = {});

  void run_for(Millis duration);
  /// The time until the car commands every contactor open, if it does within `patience`.
  std::optional<Millis> time_to_open(Millis patience);
  void press_button();
  void switch_off_and_on();
  void cut_power();
  void set_cells(double volts);
  void set_sensors(double degrees);

  Millis now() const { return simulation_.now(); }
  const sim::Observed& seen() const { return simulation_.observed(); }
  const Status& status() const { return heard.live.back().status; }
  std::vector<Event> trips() const { return heard.of_kind(EventKind::trip); }
  Reason last_refusal() const;

  Profile profile;
  sim::World world;
  Heard heard;
  sim::ByteSink also_to;  ///< A second receiver.

 private:
  bool advance(Millis now, const sim::Observed& car, sim::World& real) override;

  sim::Simulation simulation_;
};

/// `solar` with another layout, and no string limits.
Profile profile_with(int cells, int sensors);

}  // namespace packwatch::test
