#include "car/management/balancer.h"

#include <algorithm>

namespace packwatch::car {
namespace {

/// Bleeding warms the pack, discharges a cell and relies on the board. Any other fault leaves it as
/// safe as it was, and so does one of these once it has gone.
constexpr FaultSet unsafe_to_bleed{Fault::over_temperature_charge,
                                   Fault::over_temperature_discharge,
                                   Fault::under_temperature_discharge, Fault::board_failure};

}  // namespace

void Balancer::note_circuit(bool closed) {
  forbidden_ = !closed && config_.balancing && config_.balancing->needs_closed_circuit;
  if (forbidden_) bleeding_.reset();
}

void Balancer::update(const Snapshot& snapshot, const Survey& survey) {
  if (!config_.balancing) return;
  const BalancingSettings& settings = *config_.balancing;
  const Status& status = snapshot.status;
  wanted_ = false;
  if (!survey.cells.complete() || !survey.sensors.complete() || !status.current.valid()) {
    last_current_ = {};
    bleeding_.reset();
    return;
  }
  measured_ = measured_ && status.flags.has(Flag::charger);
  measure(snapshot);

  CellMask chosen;
  const bool safe = !forbidden_ && survey.sensors.highest->value < settings.hottest &&
                    (status.present & unsafe_to_bleed).empty();
  if (safe && status.latched.has(Fault::over_voltage)) {
    chosen = cells_over_limit(snapshot);
  } else if (safe && status.latched.empty() && status.flags.has(Flag::charger) &&
             survey.cells.highest->value > settings.from) {
    wanted_ = true;
    if (measured_ || status.current.value().magnitude() < config_.sensing.charging_from)
      chosen = high_cells(snapshot);
  }
  bleeding_ = chosen;
}

void Balancer::measure(const Snapshot& snapshot) {
  const Milliamps step = snapshot.status.current.value() - last_current_.value();
  const bool telling =
      last_current_.valid() && step.magnitude().count >= config_.cell.capacity.count / 20;
  for (std::size_t i = 0; i < snapshot.cells.size(); ++i) {
    const std::int32_t millivolts = snapshot.cells[i].value().count;
    if (telling) {
      const float ohms =
          static_cast<float>(millivolts - last_millivolts_[i]) / static_cast<float>(step.count);
      micro_ohms_[i] = static_cast<std::int32_t>(std::clamp(ohms, 0.0F, 10.0F) * 1e6F);
    }
    last_millivolts_[i] = static_cast<std::int16_t>(millivolts);
  }
  measured_ |= telling;
  last_current_ = snapshot.status.current;
}

Millivolts Balancer::at_rest(const Snapshot& snapshot, std::size_t cell) const {
  const float rise = static_cast<float>(snapshot.status.current.value().count) *
                     static_cast<float>(micro_ohms_[cell]) * 1e-6F;
  return snapshot.cells[cell].value() - Millivolts{static_cast<std::int32_t>(rise)};
}

// A cell starts to bleed a little inside the allowed spread, and stops well inside it.
CellMask Balancer::high_cells(const Snapshot& snapshot) const {
  const BalancingSettings& settings = *config_.balancing;
  Millivolts lowest{INT32_MAX};
  for (std::size_t i = 0; i < snapshot.cells.size(); ++i)
    lowest = std::min(lowest, at_rest(snapshot, i));
  CellMask high;
  for (std::size_t i = 0; i < snapshot.cells.size(); ++i) {
    const Millivolts rest = at_rest(snapshot, i);
    high[i] = rest > settings.from && rest - lowest > settings.within * (bleeding_[i] ? 4 : 5) / 6;
  }
  return high;
}

CellMask Balancer::cells_over_limit(const Snapshot& snapshot) const {
  CellMask high;
  for (const Limit<Millivolts>& limit : config_.limits.voltage) {
    if (limit.fault != Fault::over_voltage) continue;
    // While a string is over its limit, the cells that are over their share of it bleed.
    if (limit.place == Place::string && snapshot.survey().cells.sum <= limit.clear) continue;
    const Millivolts clear = per_cell(limit, limit.clear, config_.layout.cells);
    for (std::size_t i = 0; i < snapshot.cells.size(); ++i) {
      // A little further than the clear needs, since a cell rebounds.
      if (snapshot.cells[i].value() > clear - (bleeding_[i] ? 5_mV : 0_mV)) high[i] = true;
    }
  }
  return high;
}

}  // namespace packwatch::car
