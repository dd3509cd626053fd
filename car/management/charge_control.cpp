#include "car/management/charge_control.h"

#include <algorithm>
#include <utility>

namespace packwatch::car {
namespace {

constexpr Millis charger_speaks_within = 5_s;
constexpr int disobedience_allowed_s = 3;
constexpr int full_for_s = 20;
/// The allowed current falls to nothing between these distances from a temperature limit.
constexpr Decicelsius derate_from = 5_degC;
constexpr Decicelsius derate_to = 1_degC;
/// Each second closes a quarter of the gap, so a pack with four times the resistance still settles.
constexpr std::int64_t taper_softness = 4;
/// A plain charger cannot be turned down, so it is switched off above the target and on below.
constexpr Millivolts plain_band = 10_mV;

Millivolts full_cell(const Config& config) {
  Millivolts target = config.cell.rest_voltage.back();
  for (const Limit<Millivolts>& limit : config.limits.voltage) {
    if (limit.fault != Fault::over_voltage) continue;
    target =
        std::min(target, limit.clear / (limit.place == Place::string ? config.layout.cells : 1));
  }
  return config.charger ? config.charger->full_cell : target;
}

/// In thousandths.
std::int32_t thermal_share(const Config& config, const Survey& survey) {
  std::int32_t share = 1000;
  for (const Limit<Decicelsius>& limit : config.limits.temperature) {
    if (limit.place != Place::sensor) continue;
    const Decicelsius room = limit.room(observe(limit, survey).worst->value, limit.trip);
    share = std::min(share, (room - derate_to).count * 1000 / (derate_from - derate_to).count);
  }
  return std::max<std::int32_t>(share, 0);
}

bool readable(const Survey& survey) {
  return survey.cells.complete() && survey.sensors.complete() && survey.current.valid();
}

}  // namespace

Milliamps allowed_current(const Config& config, const Status& status, const Survey& survey) {
  if (status.state != State::closed || !readable(survey)) return {};
  Milliamps most = config.hardware.current_range;
  for (const Limit<Milliamps>& limit : config.limits.current) {
    if (limit.fault == Fault::over_current_charge) most = std::min(most, limit.warn / 20 * 19);
  }
  most = most / 100 * (thermal_share(config, survey) / 10);
  const std::int64_t headroom = (full_cell(config) - survey.cells.highest->value).count;
  const std::int64_t by_voltage =
      survey.current.value().count +
      headroom * 1'000'000 / (taper_softness * config.cell.resistance_micro_ohm);
  return {static_cast<std::int32_t>(std::clamp<std::int64_t>(by_voltage, 0, most.count))};
}

void ChargeControl::update(const Situation& now, Millis time) {
  plugged_ = config_.charger && now.status.flags.has(Flag::charger);
  if (!plugged_) {
    phase_ = ChargePhase::idle;
    stop_ = ChargeStop::none;
  } else if (phase_ == ChargePhase::idle && now.status.state == State::closed) {
    phase_ = ChargePhase::constant_current;
    began_ = time;
    has_run_ = paused_ = false;
    seconds_disobeyed_ = seconds_full_ = 0;
  } else if (active()) {
    stop_ = now.status.latched.empty() ? check_charger(now, time) : ChargeStop::fault;
    if (stop_ != ChargeStop::none) phase_ = ChargePhase::stopped;
    if (active() && now.status.state != State::closed) phase_ = ChargePhase::idle;
  }
  if (active() && readable(now.survey)) return steer(now);
  relay_ = false;
  asked_ = {};
}

ChargeStop ChargeControl::check_charger(const Situation& now, Millis time) {
  const Milliamps current = now.survey.current.value();
  const Milliamps slack = config_.charger->current / 8 + config_.sensing.charging_from;
  seconds_disobeyed_ = current > asked_ + slack ? seconds_disobeyed_ + 1 : 0;
  if (seconds_disobeyed_ >= disobedience_allowed_s) return ChargeStop::charger_ignores_command;
  if (config_.charger->kind == ChargerKind::plain) return ChargeStop::none;

  const Millis heard = std::max(began_, now.charger ? now.charger->heard_at : began_);
  if (time - heard >= charger_speaks_within) return ChargeStop::charger_silent;
  if (heard == began_) return ChargeStop::none;
  if ((now.charger->flags & ChargerStatus::errors) != 0) return ChargeStop::charger_error;
  // It has lost its commands, and would start again by itself at the next.
  if (has_run_ && (now.charger->flags & ChargerStatus::timed_out) != 0)
    return ChargeStop::charger_restarted;
  has_run_ |= now.charger->current > 0_mA;
  return ChargeStop::none;
}

void ChargeControl::steer(const Situation& now) {
  const ChargerSettings& charger = *config_.charger;
  const Millivolts highest = now.survey.cells.highest->value;
  const std::int32_t share = thermal_share(config_, now.survey);
  const bool at_the_top = highest >= charger.full_cell - plain_band;
  // A large pack would take days to balance. It goes on bleeding once the charge has ended.
  const bool balancing =
      now.balancing && config_.balancing->bleed_current.count * 100 >= config_.cell.capacity.count;
  if (at_the_top) phase_ = balancing ? ChargePhase::balancing : ChargePhase::taper;

  if (charger.kind == ChargerKind::elcon) {
    relay_ = true;
    asked_ = std::min(allowed_current(config_, now.status, now.survey),
                      charger.current / 100 * (share / 10));
  } else {
    relay_ =
        relay_ ? highest < charger.full_cell + plain_band && share > 0 : !at_the_top && share > 500;
    asked_ = relay_ ? charger.current : 0_mA;
  }
  if (now.pause_wanted && !std::exchange(paused_, true)) {
    relay_ = false;
    asked_ = {};
  }

  const bool full = at_the_top && !balancing && now.survey.current.value() <= charger.end_current;
  seconds_full_ = full ? seconds_full_ + 1 : 0;
  if (seconds_full_ < full_for_s) return;
  phase_ = ChargePhase::full;
  relay_ = false;
  asked_ = {};
}

std::optional<CanFrame> ChargeControl::command() const {
  if (!plugged_ || config_.charger->kind != ChargerKind::elcon) return std::nullopt;
  return elcon_command(config_.charger->full_cell * config_.layout.cells, asked_);
}

}  // namespace packwatch::car
