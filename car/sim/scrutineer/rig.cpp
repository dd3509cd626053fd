#include "car/sim/scrutineer/rig.h"

#include <algorithm>

namespace packwatch::sim {
namespace {

/// In amperes: enough to count as charging, and too little to trip a small battery.
double gentle_charge(const Config& config, bool supplemental) {
  const double least = config.sensing.charging_from.si();
  double amperes = least + 2;
  for (const auto& limit : config.limits.current) {
    if (kind_of(limit.fault) == Fault::over_current_charge &&
        is_supplemental(limit.fault) == supplemental)
      amperes = std::min(amperes, (least + limit.trip.si()) / 2);
  }
  return amperes;
}

}  // namespace

Rig::Rig(const Profile& car, const Image* image, Defects defects)
    : profile(car), world(car), image_(image), defects_(std::move(defects)) {
  power_up();
}

void Rig::power_up() {
  withdraw();
  Stimulus& stimulus = *this;
  simulation_ = std::make_unique<Simulation>(
      profile, stimulus, Setup{.radio = [](Bytes /*frame*/) {}, .image = image_});
}

bool Rig::advance(Millis /*now*/, const Observed& /*car*/, World& real) {
  real = world;
  real.welded = defects_.welded;
  for (const Miscalibration& error : defects_.sensors) {
    Probe* probe = &real.demand;
    if (error.place != Place::current_sensor)
      probe = &(error.place == Place::cell ? real.cells : real.sensors)
                   .at(static_cast<std::size_t>(error.channel - 1));
    probe->value = probe->value * error.gain + error.offset;
  }
  return true;
}

bool Rig::runs_soon() {
  const Millis precharge = profile.config.switching.precharge.value_or(Precharge{}).timeout;
  const auto runs = [this] {
    return seen().connected && !seen().lamp && !seen().closed.has(car::Contactor::precharge);
  };
  return wait_for(runs, precharge + 3_s).has_value();
}

bool Rig::make_ready() {
  withdraw();
  if (seen().lamp) {
    wait(500_ms);
    press_button();
    if (seen().lamp && profile.config.charger_reset) {
      world.charger = true;
      wait(1_s);
      world.charger = false;
    }
    turn_off_and_on();
  }
  if (runs_soon()) return true;
  power_up();
  return runs_soon();
}

void Rig::inject(const TripTest& test, int channel, double value) {
  const auto index = static_cast<std::size_t>(channel - 1);
  const bool supplemental = test.place == Place::supplemental;
  if (test.place == Place::cell) world.cells.at(index).value = value;
  if (test.place == Place::string)
    world.cells.assign(world.cells.size(), {value / profile.config.layout.cells});
  if (test.place == Place::sensor) world.sensors.at(index).value = value;
  if (supplemental && &test.unit() == &volt) world.supplemental_voltage.value = value;
  if (supplemental && &test.unit() == &celsius) world.supplemental_temperature.value = value;
  Probe& current = supplemental ? world.supplemental_demand : world.demand;
  if (&test.unit() == &ampere) current.value = value;
  if (info(test.fault).only_while_charging)
    current.value = gentle_charge(profile.config, supplemental);
}

void Rig::press_button() {
  world.reset_button = true;
  wait(200_ms);
  world.reset_button = false;
  wait(300_ms);
}

void Rig::turn_off_and_on() {
  world.main_switch = false;
  wait(300_ms);
  world.main_switch = true;
}

void Rig::wait(Millis duration) {
  wait_for([] { return false; }, duration);
}

std::optional<Millis> Rig::wait_for(const std::function<bool()>& condition, Millis patience) {
  for (Millis waited = cycle_period; waited <= patience; waited += cycle_period) {
    simulation_->step();
    if (condition()) return waited;
  }
  return std::nullopt;
}

}  // namespace packwatch::sim
