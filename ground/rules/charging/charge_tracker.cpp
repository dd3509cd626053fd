#include "ground/rules/charging/charge_tracker.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// Regeneration does not last this long with the car standing.
constexpr Millis counts_after = 60_s;
/// A charger that has been cut off has died away by then.
constexpr Millis counts_unbidden_after = 3_s;
constexpr Millis over_after = 120_s;
constexpr Millis longest_gap = 600_s;
constexpr Millis longest_step = 10_s;
constexpr Millis mark_interval = 10_s;
constexpr std::size_t marks_kept = 61;
constexpr Millivolts near_the_top = 150_mV;
/// At 1 C, the share of the capacity that goes in during the taper.
constexpr double taper_share = 0.17;

Milliamps c_over(int divisor, const Description& car) {
  return {std::max(10, car.capacity.count / divisor)};
}

bool car_is_charging(ChargePhase phase) {
  return phase != ChargePhase::idle && phase < ChargePhase::full;
}

bool car_has_ended(ChargePhase phase) {
  return phase == ChargePhase::full || phase == ChargePhase::stopped;
}

bool is_driven(const Status& status, const Description& car) {
  return status.motion() == Motion::moving || status.current.value() < -c_over(10, car);
}

}  // namespace

bool may_charge(const Status& status) {
  return status.latched.empty() || status.flags.has(Flag::recovering);
}

ChargePhase phase_of(const Snapshot& snapshot) {
  // Gauges come once a second, so these may be from before the flat pack was let in.
  if (snapshot.status.flags.has(Flag::recovering) &&
      snapshot.gauges.count(Gauge::charge_stop) == static_cast<int>(ChargeStop::fault))
    return ChargePhase::idle;
  return static_cast<ChargePhase>(snapshot.gauges.count(Gauge::charge_phase).value_or(0));
}

std::string stop_text(const Snapshot& snapshot) {
  switch (static_cast<ChargeStop>(snapshot.gauges.count(Gauge::charge_stop).value_or(0))) {
    case ChargeStop::charger_silent: return "the charger went silent";
    case ChargeStop::charger_error: return "the charger reported an error";
    case ChargeStop::charger_ignores_command:
      return "the charger gave more current than it was told to";
    case ChargeStop::charger_restarted: return "the charger restarted by itself";
    case ChargeStop::fault: return "the car tripped";
    default: return "the car gave no reason";
  }
}

ChargeTracker::ChargeTracker(std::vector<ChargeRecord> past, Recorder recorder)
    : charges_(std::move(past)), recorder_(std::move(recorder)) {
  if (open()) last_time_ = last_flow_ = open()->end;
}

const ChargeRecord* ChargeTracker::open() const {
  return !charges_.empty() && charges_.back().ended_because.empty() ? &charges_.back() : nullptr;
}

void ChargeTracker::hear_reboot() {
  budding_.reset();
  if (open()) close("The car restarted");
}

void ChargeTracker::save() const {
  if (open()) recorder_(*open());
}

void ChargeTracker::close(const std::string& why) {
  charges_.back().ended_because = why;
  recorder_(charges_.back());
}

void ChargeTracker::hear(const Snapshot& live, const Description& car) {
  const bool already_logged = !charges_.empty() && live.time <= charges_.back().end;
  if (already_logged) return;
  if (live.status.flags.has(Flag::recovering)) recovering_at_ = live.time;
  if (recovering_at_ && live.time - *recovering_at_ > longest_step) recovering_at_.reset();
  if (!live.status.current.valid()) {
    time_to_full_.reset();
    if (open() && !may_charge(live.status)) close(reason_to_end(live, car));
    return;
  }
  if (live.time - last_time_ > longest_gap) {
    budding_.reset();
    if (open()) close("The link was lost");
  }
  const Milliamps current = live.status.current.value();
  if (car_is_charging(phase_of(live))) unbidden_ = false;
  if (current >= c_over(300, car)) last_flow_ = live.time;
  if (!open()) return look_for_a_start(live, car);

  ChargeRecord& charge = charges_.back();
  const bool new_minute = live.time.count / 60'000 != last_time_.count / 60'000;
  accumulate(charge, live, live.survey());
  follow_phase(charge, live, car);
  estimate_end(live, car);
  had_charger_ |= live.status.flags.has(Flag::charger);
  if (const std::string why = reason_to_end(live, car); !why.empty()) {
    if (phase_of(live) == ChargePhase::idle || unbidden_) charge.end = last_flow_;
    close(why);
  } else if (new_minute) {
    save();
  }
}

void ChargeTracker::look_for_a_start(const Snapshot& live, const Description& car) {
  const Milliamps current = live.status.current.value();
  // Whatever ends a charge must keep the next from beginning, or each snapshot would be one.
  const bool begins = !is_driven(live.status, car) && may_charge(live.status) &&
                      !recovery_has_ended(live.status) &&
                      (car_is_charging(phase_of(live)) || current >= c_over(50, car));
  if (!begins) return budding_.reset();
  if (!budding_) {
    budding_ = {.start = live.time, .hottest = {INT16_MIN}};
    last_time_ = last_flow_ = live.time;
    last_current_ = peak_current_ = current;
    phase_ = ChargePhase::constant_current;
    had_charger_ = unbidden_ = false;
    marks_.clear();
  }
  accumulate(*budding_, live, live.survey());
  unbidden_ |= car_has_ended(phase_of(live));
  const Millis with_a_charger = unbidden_ ? counts_unbidden_after : 0_ms;
  if (live.time - budding_->start <
      (live.status.flags.has(Flag::charger) ? with_a_charger : counts_after))
    return;
  charges_.push_back(*std::exchange(budding_, std::nullopt));
  save();
}

void ChargeTracker::accumulate(ChargeRecord& charge, const Snapshot& live, const Survey& survey) {
  const Milliamps current = live.status.current.value();
  // What went in while the link was down is unknown, and is left out.
  const Millis step = live.time - last_time_ <= longest_step ? live.time - last_time_ : Millis{};
  const double amp_hours = (current + last_current_).si() / 2 * step.si() / 3600;
  charge.amp_hours += amp_hours;
  charge.watt_hours += amp_hours * live.pack_voltage().value().si();
  charge.end = last_time_ = live.time;
  last_current_ = current;
  peak_current_ = std::max(peak_current_, current);
  if (!survey.cells.highest || !survey.sensors.highest) return;

  charge.highest_cell = std::max(charge.highest_cell, survey.cells.highest->value);
  charge.hottest = std::max(charge.hottest, survey.sensors.highest->value);
  charge.spread = survey.cells.highest->value - survey.cells.lowest->value;
  // The first minute is left out, since a current widens the spread by itself.
  least_spread_ = marks_.size() <= 6 ? charge.spread : std::min(least_spread_, charge.spread);
  if (!marks_.empty() && live.time - marks_.back().time < mark_interval) return;
  marks_.push_back({live.time, current, charge.spread, survey.sensors.highest->value});
  if (marks_.size() > marks_kept) marks_.pop_front();
}

void ChargeTracker::follow_phase(ChargeRecord& charge, const Snapshot& live,
                                 const Description& car) {
  if (car_is_charging(phase_of(live))) {
    phase_ = phase_of(live);
  } else if (const auto highest = live.survey().cells.highest) {
    const bool high = std::ranges::any_of(car.limits.voltage, [&](const Limit<Millivolts>& limit) {
      return limit.fault == Fault::over_voltage && limit.place == Place::cell &&
             highest->value >= limit.trip - near_the_top;
    });
    // The current falls, and the voltage does not.
    if (high && last_current_ > 0_mA && last_current_ < peak_current_ / 20 * 19 &&
        highest->value >= charge.highest_cell - 5_mV) {
      phase_ = ChargePhase::taper;
    }
  }
  if (charge.taper_from && phase_ == ChargePhase::constant_current) phase_ = ChargePhase::taper;
  if (phase_ != ChargePhase::constant_current && !charge.taper_from) charge.taper_from = live.time;
}

// A taper's current falls roughly exponentially, to about a fiftieth of the capacity.
void ChargeTracker::estimate_end(const Snapshot& live, const Description& car) {
  const double amperes = last_current_.si();
  const double last = c_over(50, car).si();
  const double capacity = car.capacity.si();
  time_to_full_.reset();
  if (phase_ == ChargePhase::balancing || amperes <= 0 || capacity <= 0) return;

  double decay_h = taper_share;
  double hours = 0;
  if (phase_ == ChargePhase::constant_current) {
    if (!live.status.charge.valid()) return;
    hours = std::max(
        0.0, (1 - live.status.charge.value().si() / 100) * capacity / amperes - taper_share);
  } else if (!marks_.empty() && marks_.front().time >= open()->taper_from &&
             marks_.front().current > last_current_) {
    decay_h = (live.time - marks_.front().time).si() / 3600 /
              std::log(marks_.front().current.si() / amperes);
  }
  time_to_full_ =
      Millis::from_si((hours + decay_h * std::max(0.0, std::log(amperes / last))) * 3600);
}

bool ChargeTracker::recovery_has_ended(const Status& status) const {
  return recovering_at_ && !status.flags.has(Flag::recovering) && status.state != State::closed;
}

std::string ChargeTracker::reason_to_end(const Snapshot& live, const Description& car) const {
  const Status& status = live.status;
  if (recovery_has_ended(status)) {
    return status.latched.empty() ? "The flat pack's fault was cleared"
                                  : "Charging only ended. Latched: " + titles_of(status.latched);
  }
  if (!may_charge(status)) return "Trip: " + titles_of(status.latched);
  if (!unbidden_ && phase_of(live) == ChargePhase::full) return "Full";
  if (!unbidden_ && phase_of(live) == ChargePhase::stopped) return "Stopped: " + stop_text(live);
  if (had_charger_ && !status.flags.has(Flag::charger)) return "The charger was unplugged";
  if (is_driven(status, car)) return "The car was driven";
  if (idle_for() < over_after || car_is_charging(phase_of(live))) return "";
  if (status.state != State::closed) return "The contactors opened";
  if (unbidden_) return "The current stopped. It had flowed after the car ended the charge";
  return phase_ == ChargePhase::constant_current ? "The current stopped before the pack was full"
                                                 : "The taper ended";
}

}  // namespace packwatch::ground
