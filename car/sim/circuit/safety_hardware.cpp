#include "car/sim/circuit/safety_hardware.h"

#include <algorithm>

namespace packwatch::sim {
namespace {

/// The latches ignore their inputs for this long after power-up, and their lamps are lit for a
/// test.
constexpr Millis blanking = 1_s;
constexpr Millis lamp_test = 2_s;
constexpr Millis insulation_response = 250_ms;
constexpr Millis brake_self_reset = 10_s;

bool beyond(const BackupLimit& limit, const World& world, const Observed& car) {
  const FaultInfo about = info(limit.fault);
  const auto past = [&](const Probe& probe) {
    return about.side == Side::high ? probe.value >= limit.trip : probe.value <= limit.trip;
  };
  if (limit.fault == Fault::under_voltage && world.charger) return false;
  if (about.only_while_charging && car.current <= 0) return false;
  if (about.unit == &ampere) return past({car.current});
  return std::ranges::any_of(about.unit == &volt ? world.cells : world.sensors, past);
}

Millis timed(Millis so_far, bool holds) { return holds ? so_far + cycle_period : Millis{}; }

}  // namespace

bool BackupProtection::advance(const World& world, const Observed& car) {
  if (world.reset_button) latched_ = {};
  if (world.charger) latched_.remove(Fault::under_voltage);
  if (world.backup_misfires) latched_.add(Fault::backup_trip);
  for (std::size_t i = 0; i < limits_.size(); ++i) {
    beyond_for_[i] = timed(beyond_for_[i], beyond(limits_[i], world, car));
    if (beyond_for_[i] >= limits_[i].after) latched_.add(limits_[i].fault);
  }
  return !latched_.empty();
}

void ShutdownCircuit::advance(const World& world, bool healthy, Observed& car) {
  powered_for_ = timed(powered_for_, world.power);
  const bool leaking =
      world.insulation.shorted || world.insulation.value <= rules_.least_insulation.si();
  leaking_for_ = timed(leaking_for_, leaking);
  const bool armed = powered_for_ > blanking;
  insulation_latched_ = armed && (leaking_for_ >= insulation_response ||
                                  (insulation_latched_ && !world.reset_button));
  bms_latched_ = armed && (!healthy || (bms_latched_ && !world.reset_button));

  const double watts = -car.current * world.pack_voltage();
  implausible_for_ = timed(implausible_for_, world.braking_hard && watts >= rules_.brake_watts);
  brake_link_open_for_ = world.power ? brake_link_open_for_ - cycle_period : Millis{};
  if (implausible_for_ >= rules_.brake_within) brake_link_open_for_ = brake_self_reset;

  set_links(world, car);
  set_lamps(world, car);
}

void ShutdownCircuit::set_links(const World& world, Observed& car) const {
  using enum ShutdownLink;
  car.open_links = world.opened;
  if (!world.power) car.open_links.add(low_voltage_master);
  if (!world.main_switch) car.open_links.add(tractive_master);
  if (!world.safety_links_stuck) {
    if (brake_link_open_for_ > 0_ms) car.open_links.add(brake_plausibility);
    if (insulation_latched_) car.open_links.add(insulation);
    if (bms_latched_) car.open_links.add(bms);
  }
}

void ShutdownCircuit::set_lamps(const World& world, Observed& car) const {
  const bool testing = world.power && powered_for_ <= lamp_test;
  car.insulation_lamp = testing || insulation_latched_;
  car.bms_lamp = testing || bms_latched_;
  const bool live = !car.closed.empty() || car.bus_voltage > rules_.light_above.si();
  car.light = live ? Light::red : Light::green;
  if (!world.power || world.light_broken) car.light = Light::unlit;
}

}  // namespace packwatch::sim
