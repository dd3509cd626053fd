#include "car/sim/world/trouble.h"

#include <algorithm>
#include <cmath>

#include "car/sim/world/driver.h"

namespace packwatch::sim {
namespace {

constexpr Millis repair_time = 12_s;
constexpr double recovery_time_s = 40;

/// The channel that goes wrong: one well inside the row, so that it is easy to tell from the ends.
Probe& victim(std::vector<Probe>& row) { return row[row.size() * 3 / 5]; }

/// A little past the furthest limit of this fault, or of a single cell's share of it.
template <class List>
double past_limit(const List& limits, Fault fault, int cells, double beyond) {
  const double sign = info(fault).side == Side::high ? 1 : -1;
  std::optional<double> furthest;
  for (const auto& limit : limits) {
    if (limit.fault != fault) continue;
    const double trip = sign * limit.trip.si() / (limit.place == Place::string ? cells : 1);
    furthest = std::max(trip, furthest.value_or(trip));
  }
  return sign * (furthest.value_or(0) + beyond);
}

/// A current that trips would take a small cell past its voltage limit first.
void hold_cells_inside(const Limits& limits, World& world) {
  for (const auto& limit : limits.voltage) {
    if (limit.place != Place::cell) continue;
    for (Probe& cell : world.cells) {
      if (limit.warned_by(Millivolts::from_si(cell.value))) cell.value = limit.warn.si();
    }
  }
}

}  // namespace

bool is_passive(const Config& config, Fault fault) {
  bool passive = false;
  config.limits.for_each(
      [&](const auto& limit) { passive |= limit.fault == fault && limit.passive; });
  return passive;
}

std::vector<Fault> possible_troubles(const Config& config) {
  FaultSet possible{Fault::sensor_lost,     Fault::contactor_welded, Fault::contactor_failed,
                    Fault::external_cutoff, Fault::latch_corrupt,    Fault::backup_trip,
                    Fault::board_failure,   Fault::processor_reset};
  if (config.shutdown) {
    possible =
        possible | FaultSet{Fault::shutdown_open, Fault::insulation, Fault::brake_plausibility,
                            Fault::discharge_timeout, Fault::safety_hardware};
  }
  possible.set(Fault::precharge_timeout, config.switching.precharge.has_value());
  config.limits.for_each([&](const auto& limit) { possible.add(limit.fault); });
  std::vector<Fault> faults;
  for (const Fault fault : possible) faults.push_back(fault);
  return faults;
}

Trouble::Trouble(const Config& config, Fault fault, Millis rise_time)
    : config_(config), fault_(fault), rise_time_(rise_time) {}

void Trouble::apply(const Observed& car, World& world) {
  age_ += cycle_period;
  if (car.lamp && !tripped_at_) tripped_at_ = age_;
  if (tripped_at_) {
    strength_ *= 1 - cycle_period.si() / recovery_time_s;
  } else {
    strength_ = std::min(1.0, age_.si() / rise_time_.si());
  }

  if (is_supplemental(fault_)) {
    push_supplemental(world);
  } else if (info(fault_).side != Side::none) {
    push_reading(world);
    // Where the limit is passive, the driver sees the lamp and pushes the cut-off.
    world.cutoff |= is_passive(config_, fault_) && tripped_at_ && age_ - *tripped_at_ < 3_s;
  } else if (!tripped_at_ || age_ - *tripped_at_ < repair_time) {
    break_part(world);
  }
}

void Trouble::push_reading(World& world) const {
  const FaultInfo about = info(fault_);
  const int cells = config_.layout.cells;
  const auto push = [&](Probe& probe, double target) {
    probe.value = std::lerp(probe.value, target, strength_);
  };

  if (about.unit == &volt) {
    const double target = past_limit(config_.limits.voltage, fault_, cells, 0.02);
    const bool sees_one_cell = std::ranges::any_of(config_.limits.voltage, [&](const auto& limit) {
      return limit.fault == fault_ && limit.place == Place::cell;
    });
    for (Probe& cell : world.cells) {
      if (!sees_one_cell || &cell == &victim(world.cells)) push(cell, target);
    }
  } else if (about.unit == &celsius) {
    push(victim(world.sensors), past_limit(config_.limits.temperature, fault_, 1, 1));
    if (tripped_at_) return;
    // The direction of the current decides which temperature limit is met first.
    const double least = config_.sensing.charging_from.si() * 4;
    const double size = std::max(least, std::abs(world.demand.value));
    const double most_charge = sustained_limit(config_, Fault::over_current_charge) / 4;
    world.demand.value = about.only_while_charging ? std::min(size, most_charge) : -size;
  } else if (!tripped_at_) {
    push(world.demand,
         (about.side == Side::high ? 1.05 : -1.05) * sustained_limit(config_, fault_));
    hold_cells_inside(config_.limits, world);
  }
}

void Trouble::push_supplemental(World& world) const {
  const FaultInfo about = info(fault_);
  const auto push = [&](Probe& probe, const auto& limits, double beyond) {
    probe.value = std::lerp(probe.value, past_limit(limits, fault_, 1, beyond), strength_);
  };
  if (about.unit == &volt) push(world.supplemental_voltage, config_.limits.voltage, 0.05);
  if (about.unit == &ampere && !tripped_at_)
    push(world.supplemental_demand, config_.limits.current, 0.5);
  if (about.unit != &celsius) return;
  push(world.supplemental_temperature, config_.limits.temperature, 1);
  if (about.only_while_charging)
    world.supplemental_demand.value = 2 * config_.sensing.charging_from.si();
}

void Trouble::break_part(World& world) const {
  const bool first_seconds = age_ < 3_s;
  switch (fault_) {
    case Fault::sensor_lost: victim(world.cells).open = true; break;
    case Fault::external_cutoff: world.cutoff = true; break;
    case Fault::contactor_failed: world.stuck_open = true; break;
    case Fault::contactor_welded:  // Only an attempt to open can reveal it.
      world.welded = true;
      world.main_switch = false;
      break;
    case Fault::precharge_timeout:  // And only an attempt to close can reveal this.
      world.bus_shorted = true;
      world.main_switch = world.main_switch && !first_seconds;
      break;
    case Fault::latch_corrupt:
      world.store_damaged = !tripped_at_;
      world.power = world.power && age_ > 1_s;
      break;
    case Fault::board_failure:  // The crystal fails at one start, and not at the next.
      world.crystal_dead = first_seconds;
      world.power = world.power && age_ > 1_s && (age_ < 4_s || age_ > 5_s);
      break;
    case Fault::processor_reset: world.hung = true; break;
    case Fault::backup_trip: world.backup_misfires = !tripped_at_; break;
    case Fault::shutdown_open: world.opened.add(ShutdownLink::interlock); break;
    case Fault::insulation:
      world.insulation.value = config_.shutdown->least_insulation.si() / 2;
      break;
    case Fault::safety_hardware: world.light_broken = true; break;
    case Fault::discharge_timeout:
      world.discharge_broken = true;
      world.main_switch = false;
      break;
    case Fault::brake_plausibility:
      world.braking_hard = !tripped_at_;
      if (!tripped_at_)
        world.demand.value = -1.2 * config_.shutdown->brake_watts / world.pack_voltage();
      break;
    default: break;
  }
}

}  // namespace packwatch::sim
