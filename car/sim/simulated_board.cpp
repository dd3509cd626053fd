#include "car/sim/simulated_board.h"

#include <utility>

namespace packwatch::sim {
namespace {

template <class Q>
void measure(const Probe& probe, Millis now, car::Sample<Q>& sample) {
  sample = {probe.open ? Reading<Q>{Validity::open} : Reading<Q>{Q::from_si(probe.value)}, now};
}

}  // namespace

SimulatedBoard::SimulatedBoard(const Config& config, const World& world, const Observed& car,
                               std::uint32_t first_boot_id, ByteSink radio)
    : config_(config),
      world_(world),
      car_(car),
      next_boot_id_(first_boot_id),
      radio_(std::move(radio)) {}

car::Boot SimulatedBoard::boot() {
  if (world_.store_damaged) store_ = {};
  return {.id = next_boot_id_++, .retained = store_, .store_corrupt = world_.store_damaged};
}

void SimulatedBoard::sense(Millis now, car::Inputs& inputs) {
  const bool scan_due = now.count % config_.sensing.scan_period.count == 0;
  if (scan_due && !world_.monitors_silent && !outputs_.sleep) {
    for (std::size_t i = 0; i < world_.cells.size(); ++i) {
      measure(world_.cells[i], now, inputs.cells[i]);
    }
    for (std::size_t i = 0; i < world_.sensors.size(); ++i) {
      measure(world_.sensors[i], now, inputs.sensors[i]);
    }
    inputs.scanned_at = now;
  }
  measure({car_.current, world_.demand.open}, now, inputs.current);
  measure({car_.bus_voltage}, now, inputs.bus);
  measure(world_.speed, now, inputs.speed);
  inputs.closed = car_.closed;
  inputs.reset_button = world_.reset_button;
  inputs.main_switch = world_.main_switch;
  inputs.charger = world_.charger;
  inputs.cutoff = world_.cutoff;
}

}  // namespace packwatch::sim
