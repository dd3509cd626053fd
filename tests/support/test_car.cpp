#include "tests/support/test_car.h"

#include <cstdlib>
#include <utility>

#include "tests/support/scratch.h"

namespace packwatch::test {

bool testing_image() { return std::getenv("PACKWATCH_TEST_IMAGE") != nullptr; }

std::optional<sim::Image> image_under_test(const Profile& profile) {
  if (!testing_image()) return std::nullopt;
  return sim::Image::for_profile(profile);
}

Millis phase_step() { return cycle_period * (testing_image() ? 3 : 1); }

TestCar::TestCar(Profile car, const std::function<void(sim::World&)>& prepare)
    : profile(std::move(car)),
      world(profile),
      simulation_(profile, *this,
                  {.radio =
                       [this](Bytes frame) {
                         heard.receive(frame);
                         if (also_to) also_to(frame);
                       },
                   .image = image_ ? &*image_ : nullptr,
                   .can =
                       [this](const CanFrame& frame) {
                         display.hear(frame);
                         if (on_can) on_can(frame);
                       }}) {
  if (prepare) prepare(world);
  run_for(2_s);
}

bool TestCar::advance(Millis now, const sim::Observed& car, sim::World& real) {
  real = world;
  if (script) script(now, car, real);
  return true;
}

void TestCar::run_for(Millis duration) {
  for (const Millis end = now() + duration; now() < end;) simulation_.step();
}

std::optional<Millis> TestCar::time_to_open(Millis patience) {
  // The change may have come just after the step before, so that step's time counts too.
  for (Millis waited = cycle_period; waited <= patience; waited += cycle_period) {
    simulation_.step();
    if (!simulation_.commanded_closed()) return waited;
  }
  return std::nullopt;
}

void TestCar::press_button() {
  world.reset_button = true;
  run_for(200_ms);
  world.reset_button = false;
  run_for(500_ms);
}

void TestCar::switch_off_and_on() {
  world.main_switch = false;
  run_for(500_ms);
  world.main_switch = true;
  run_for(1500_ms);
}

void TestCar::cut_power() {
  world.power = false;
  run_for(1_s);
  world.power = true;
  run_for(2_s);
}

void TestCar::set_cells(double volts) {
  for (sim::Probe& cell : world.cells) cell.value = volts;
}

void TestCar::set_sensors(double degrees) {
  for (sim::Probe& sensor : world.sensors) sensor.value = degrees;
}

Reason TestCar::last_refusal() const {
  const std::vector<Event> refusals = heard.of_kind(EventKind::clear_refused);
  return refusals.empty() ? Reason::none : refusals.back().finding.reason;
}

Profile profile_with(int cells, int sensors, const std::string& monitor, const std::string& lines) {
  std::string text = bytes_of(source_file("car/profiles/bench.toml"));
  text = replaced(text, "series = 6", "series = " + std::to_string(cells));
  text = replaced(text, "sensors = 2", "sensors = " + std::to_string(sensors));
  text = replaced(text, "scan_ms = 20", "scan_ms = 100");
  return parse_profile("resized.toml",
                       text + "\n[hardware]\nmonitor = \"" + monitor + "\"\n" + lines);
}

}  // namespace packwatch::test
