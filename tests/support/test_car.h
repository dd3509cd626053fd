#pragma once

#include <functional>
#include <optional>
#include <string>

#include "car/sim/driver_display.h"
#include "car/sim/emulator/image.h"
#include "car/sim/simulation.h"
#include "tests/support/heard.h"

namespace packwatch::test {

/// Whether PACKWATCH_TEST_IMAGE is set, so that the same tests run on both builds.
bool testing_image();
/// The firmware image, if it is.
std::optional<sim::Image> image_under_test(const Profile& profile);

/// For a test that tries each moment of a scan. The image is slow to emulate, so it gets a third.
Millis phase_step();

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

  sim::Simulation& simulation() { return simulation_; }
  Millis now() const { return simulation_.now(); }
  const sim::Observed& seen() const { return simulation_.observed(); }
  const Status& status() const { return heard.live.back().status; }
  std::vector<Event> trips() const { return heard.of_kind(EventKind::trip); }
  Reason last_refusal() const;

  Profile profile;
  sim::World world;
  Heard heard;
  sim::DriverDisplay display{profile.config};
  sim::ByteSink also_to;  ///< A second receiver.
  sim::CanSink on_can;
  /// Acts on a copy of `world`, in every cycle.
  std::function<void(Millis, const sim::Observed&, sim::World&)> script;

 private:
  bool advance(Millis now, const sim::Observed& car, sim::World& real) override;

  std::optional<sim::Image> image_ = image_under_test(profile);
  sim::Simulation simulation_;
};

/// `bench` with another layout, on any monitor, and with more `lines` under [hardware].
Profile profile_with(int cells, int sensors, const std::string& monitor = "ltc6811",
                     const std::string& lines = "");

}  // namespace packwatch::test
