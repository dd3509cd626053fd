#include "car/sim/circuit/switchgear.h"

#include <cmath>

namespace packwatch::sim {
namespace {

using car::Contactor;

constexpr Millis closing_time = 20_ms;
constexpr Millis opening_time = 10_ms;
constexpr double precharge_time_constant_s = 0.08;
constexpr double discharge_time_constant_s = 0.8;
constexpr double shorted_bus_share = 0.12;  // Of pack voltage, with the resistor taking the rest.

}  // namespace

void Switchgear::advance(Millis elapsed, car::Contactors energised, const World& world,
                         Observed& car) {
  for (const Contactor contactor :
       {Contactor::negative, Contactor::precharge, Contactor::positive}) {
    const bool closed = car.closed.has(contactor);
    bool pulled = energised.has(contactor);
    if (contactor == Contactor::positive) {
      pulled = (pulled && !world.stuck_open) || (closed && world.welded);
    }
    Millis& moving_for = moving_for_[static_cast<std::size_t>(contactor) - 1];
    moving_for = pulled == closed ? Millis{} : moving_for + elapsed;
    if (moving_for >= (pulled ? closing_time : opening_time)) car.closed.set(contactor, pulled);
  }

  const bool has_return = !three_ || car.closed.has(Contactor::negative);
  car.connected = has_return && car.closed.has(Contactor::positive);
  car.current = car.connected ? world.demand.value : 0;

  const auto settle = [&](double target, double time_constant) {
    car.bus_voltage = target + (car.bus_voltage - target) * std::exp(-elapsed.si() / time_constant);
  };
  if (car.connected) {
    car.bus_voltage = world.pack_voltage();
  } else if (has_return && car.closed.has(Contactor::precharge)) {
    settle(world.pack_voltage() * (world.bus_shorted ? shorted_bus_share : 1),
           precharge_time_constant_s);
  } else if (!world.discharge_broken) {
    settle(0, discharge_time_constant_s);
  }
}

}  // namespace packwatch::sim
