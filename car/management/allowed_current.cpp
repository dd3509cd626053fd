#include "car/management/allowed_current.h"

#include <algorithm>

namespace packwatch::car {
namespace {

/// The allowed current falls to nothing between these distances from a temperature limit.
constexpr Decicelsius derate_from = 5_degC;
constexpr Decicelsius derate_to = 1_degC;
/// Each step closes a quarter of the gap, so a pack with four times the resistance still settles.
constexpr std::int64_t taper_softness = 4;
/// A flat cell is charged no faster than would fill it in this time.
constexpr std::int32_t recovery_hours = 10;

/// The tightest of the clear values of a voltage fault, for one cell.
Millivolts clear_cell(const Config& config, Fault fault, Millivolts loosest) {
  for (const Limit<Millivolts>& limit : config.limits.voltage) {
    if (limit.fault != fault) continue;
    const Millivolts clear = per_cell(limit, limit.clear, config.layout.cells);
    if (limit.room(loosest, clear) < 0_mV) loosest = clear;
  }
  return loosest;
}

Millivolts full_cell(const Config& config) {
  if (config.charger) return config.charger->full_cell;
  // On charge a cell may stand well above its rest voltage, so that serves only with no limit.
  const Millivolts none = config.sensing.plausible_cell.high;
  const Millivolts clear = clear_cell(config, Fault::over_voltage, none);
  return clear < none ? clear : config.cell.rest_voltage.back();
}

/// `flowing` and the result are positive in the direction of `flow`.
Milliamps allowed(const Config& config, const Survey& survey, Flow flow, Milliamps flowing,
                  Millivolts headroom) {
  const Fault too_much =
      flow == Flow::charge ? Fault::over_current_charge : Fault::over_current_discharge;
  Milliamps most = config.hardware.current_range;
  for (const Limit<Milliamps>& limit : config.limits.current) {
    if (limit.fault == too_much) most = std::min(most, limit.warn.magnitude() / 20 * 19);
  }
  most = most / 100 * (thermal_share(config, survey, flow) / 10);
  const std::int64_t by_voltage =
      flowing.count + std::int64_t{headroom.count} * 1'000'000 /
                          (taper_softness * config.cell.resistance_micro_ohm);
  return {static_cast<std::int32_t>(std::clamp<std::int64_t>(by_voltage, 0, most.count))};
}

}  // namespace

std::int32_t thermal_share(const Config& config, const Survey& survey, Flow flow) {
  std::int32_t share = 1000;
  for (const Limit<Decicelsius>& limit : config.limits.temperature) {
    const bool applies = flow == Flow::charge || !info(limit.fault).only_while_charging;
    if (limit.place != Place::sensor || !applies) continue;
    const Decicelsius room = limit.room(observe(limit, survey).worst->value, limit.trip);
    share = std::min(share, (room - derate_to).count * 1000 / (derate_from - derate_to).count);
  }
  return std::max<std::int32_t>(share, 0);
}

Milliamps allowed_current(const Config& config, const Status& status, const Survey& survey) {
  if (!takes_charge(status) || !readable(survey)) return {};
  const Milliamps most = allowed(config, survey, Flow::charge, survey.current.value(),
                                 full_cell(config) - survey.cells.highest->value);
  const bool flat = status.flags.has(Flag::recovering) && status.present.has(Fault::under_voltage);
  return flat ? std::min(most, Milliamps{config.cell.capacity.count / recovery_hours}) : most;
}

Milliamps allowed_discharge(const Config& config, const Status& status, const Survey& survey) {
  if (status.state != State::closed || !readable(survey)) return {};
  const Millivolts empty = clear_cell(config, Fault::under_voltage, 0_mV);
  return allowed(config, survey, Flow::discharge, -survey.current.value(),
                 survey.cells.lowest->value - empty);
}

}  // namespace packwatch::car
