#include "car/sim/world/charger_model.h"

#include <algorithm>
#include <cmath>

namespace packwatch::sim {
namespace {

constexpr double misbehaves_after_s = 60;
constexpr double restart_takes_s = 3;
constexpr Millis command_lasts = 5_s;

}  // namespace

void ChargerModel::advance(double seconds, const Observed& car, World& world) {
  running_for_ += seconds;
  if (source_ == ChargeSource::array) {
    const double sunshine =
        config_.cell.capacity.si() / 8 * (1 + 0.2 * std::sin(running_for_ / 200));
    world.demand = {std::min(sunshine, car.allowed_current)};
    return;
  }
  const ChargerSettings& charger = *config_.charger;
  voltage_limit_ = charger.full_cell.si() * config_.layout.cells;
  const double limit =
      charger.kind == ChargerKind::elcon ? elcon_current(car, world) : charger.current.si();
  const double pack_ohms = config_.cell.resistance_micro_ohm * 1e-6 * config_.layout.cells;
  const double at_voltage_limit =
      car.current + (voltage_limit_ - world.pack_voltage()) / pack_ohms / 2;
  world.charger = true;
  world.demand = {car.charger_relay ? std::clamp(at_voltage_limit, 0.0, limit) : 0};
}

double ChargerModel::elcon_current(const Observed& car, World& world) {
  const double misbehaving_for = running_for_ - misbehaves_after_s;
  const auto is = [&](ChargeSource source) { return source_ == source && misbehaving_for > 0; };
  const auto& command = car.charger_command.data;
  const bool timed_out = car.charger_command_age > command_lasts ||
                         (is(ChargeSource::restarts) && misbehaving_for < restart_takes_s);
  voltage_limit_ = (command[0] << 8 | command[1]) / 10.0;
  double amperes = timed_out || command[4] != 0 ? 0 : (command[2] << 8 | command[3]) / 10.0;
  if (is(ChargeSource::ignores_command)) amperes = 1.4 * config_.charger->current.si();

  const auto byte = [](double value, int shift) {
    return static_cast<std::uint8_t>(std::lround(value * 10) >> shift);
  };
  const double volts = world.pack_voltage();
  const double flowing = std::max(car.current, 0.0);
  world.charger_status =
      CanFrame{0x18FF50E5,
               true,
               8,
               {byte(volts, 8), byte(volts, 0), byte(flowing, 8), byte(flowing, 0),
                static_cast<std::uint8_t>(timed_out ? 0x10 : 0)}};
  if (is(ChargeSource::goes_silent)) world.charger_status.reset();
  return amperes;
}

}  // namespace packwatch::sim
