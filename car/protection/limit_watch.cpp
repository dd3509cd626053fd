#include "car/protection/limit_watch.h"

namespace packwatch::car {
namespace {

Finding lost(Place place, std::uint16_t channel, Validity why) {
  return {
      .fault = Fault::sensor_lost, .place = place, .channel = channel, .reason = reason_for(why)};
}

/// Notes which channels of `row` were over the limit when each was last read. True if none was.
template <class Q>
bool all_were_inside(const Limit<Q>& limit, std::span<const Reading<Q>> row, ChannelMask& beyond) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i].valid()) beyond[i] = limit.reached_by(row[i].value());
  }
  return beyond.none();
}

bool excess_has_gone(const Limit<Millivolts>& limit, const Readings& readings, ChannelMask& mask) {
  return limit.place == Place::cell && all_were_inside(limit, readings.cells(), mask);
}
bool excess_has_gone(const Limit<Decicelsius>& limit, const Readings& readings, ChannelMask& mask) {
  return limit.place == Place::sensor && all_were_inside(limit, readings.sensors(), mask);
}
bool excess_has_gone(const Limit<Milliamps>& /*limit*/, const Readings& /*readings*/,
                     ChannelMask& /*mask*/) {
  return false;
}

}  // namespace

// Flattened, so that what it hands to time() and judge() for each limit can stay in registers.
[[gnu::flatten]] void LimitWatch::check(const Readings& readings, const Survey& survey,
                                        const Circumstances& circumstances, Millis elapsed,
                                        Verdict& verdict) {
  const Cycle cycle{readings, survey, circumstances, elapsed, verdict};
  driver_must_act_ = false;
  LimitTimer* timer = timers_.data();
  ChannelMask* beyond = beyond_.data();
  config_.limits.for_each([&](const auto& limit) {
    const auto seen = observe(limit, survey);
    const auto worst = seen.worst.value_or(Located<decltype(limit.trip)>{});
    const bool reached = seen.worst && limit.reached_by(worst.value);
    const bool gone = (reached || timer->excess()) && excess_has_gone(limit, readings, *beyond);
    ++beyond;
    const Standing standing{
        .worst = {limit.fault, limit.place, worst.channel, worst.value.count, limit.trip.count},
        .deadline = limit.deadline,
        .passive = limit.passive,
        .reached = reached,
        .inside = seen.complete || gone,
        // A trip stops the charging, so a charging limit clears on temperature alone.
        .clear = seen.complete && limit.cleared_by(worst.value)};
    time(cycle, standing, *timer);
    judge(cycle, standing, *timer++);
  });
  check_sensors(cycle);
}

void LimitWatch::empty_timers() {
  LimitTimer* timer = timers_.data();
  config_.limits.for_each([&](const auto& limit) {
    if (!limit.passive) timer->empty();
    ++timer;
  });
  lost_ = {};
}

void LimitWatch::time(const Cycle& cycle, const Standing& standing, LimitTimer& timer) const {
  const Circumstances& now = cycle.circumstances;
  // The deadline includes sampling, so the time allowed over the limit is what remains of it.
  const Millis latency = sampling_latency(config_.sensing, standing.worst.place);
  const LimitTimer::Clock clock{now.now, cycle.elapsed, latency,
                                now.backup_tripped ? 0_ms : standing.deadline - latency};
  if (now.first_scan_awaited || now.latched_open) timer.excuse_gap(now.now);

  const std::optional<bool> applicable = applies(cycle, standing.worst.fault);
  if (!applicable.value_or(true)) return timer.saw_inside(now.now, clock);
  if (standing.reached) {
    return applicable.has_value() ? timer.saw_beyond(standing.worst, clock)
                                  : timer.saw_nothing(clock);
  }
  if (standing.inside)
    return timer.saw_inside(cycle.readings.measured_at(standing.worst.place), clock);
  timer.saw_nothing(clock);
}

void LimitWatch::judge(const Cycle& cycle, const Standing& standing, const LimitTimer& timer) {
  if (standing.passive) {
    driver_must_act_ |= timer.overdue();
    return;
  }
  const Fault fault = standing.worst.fault;
  if (!standing.clear) cycle.verdict.mark_unclear(fault);
  // Its timer runs on under the waiver, so the trip comes as soon as that ends.
  if (fault == Fault::under_voltage && cycle.circumstances.under_voltage_waived) return;
  if (timer.excess()) cycle.verdict.mark(true, timer.overdue(), *timer.excess());
}

/// Nothing if that depends on a current that cannot be read.
std::optional<bool> LimitWatch::applies(const Cycle& cycle, Fault fault) const {
  if (!info(fault).only_while_charging) return true;
  const bool small = is_supplemental(fault);
  if (!small && cycle.circumstances.charger) return true;
  const Reading<Milliamps> current =
      small ? cycle.survey.supplemental.current : cycle.survey.current;
  if (!current.valid()) return std::nullopt;
  return current.value() >= config_.sensing.charging_from;
}

std::optional<Finding> LimitWatch::first_lost(const Cycle& cycle) const {
  const Survey& survey = cycle.survey;
  if (const std::uint16_t cell = survey.cells.first_invalid; cell != 0) {
    return lost(Place::cell, cell, cycle.readings.cells()[cell - 1U].validity());
  }
  if (const std::uint16_t sensor = survey.sensors.first_invalid; sensor != 0) {
    return lost(Place::sensor, sensor, cycle.readings.sensors()[sensor - 1U].validity());
  }
  if (!survey.current.valid()) return lost(Place::current_sensor, 0, survey.current.validity());
  if (cycle.circumstances.current_will_not_zero)
    return lost(Place::current_sensor, 0, Validity::implausible);
  if (!config_.supplemental) return std::nullopt;
  const SupplementalReadings& small = survey.supplemental;
  for (const Validity validity :
       {small.voltage.validity(), small.current.validity(), small.temperature.validity()}) {
    if (validity != Validity::valid) return lost(Place::supplemental, 0, validity);
  }
  return std::nullopt;
}

void LimitWatch::check_sensors(const Cycle& cycle) {
  const Circumstances& now = cycle.circumstances;
  const std::optional<Finding> finding = first_lost(cycle);
  if (finding) cycle.verdict.mark_reached(Fault::sensor_lost);
  const Sensing& sensing = config_.sensing;
  const Millis allowed = sensing.lost_deadline - sensing.stale_after() - cycle_period;
  if (lost_.update(finding && !now.first_scan_awaited, cycle.elapsed,
                   now.backup_tripped ? 0_ms : allowed)) {
    cycle.verdict.mark_due(*finding);
  }
}

}  // namespace packwatch::car
