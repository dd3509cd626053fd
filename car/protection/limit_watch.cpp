#include "car/protection/limit_watch.h"

namespace packwatch::car {
namespace {

Finding lost(Place place, std::uint16_t channel, Validity why) {
  return {
      .fault = Fault::sensor_lost, .place = place, .channel = channel, .reason = reason_for(why)};
}

}  // namespace

void LimitWatch::check(const Readings& readings, const Survey& survey, Circumstances circumstances,
                       Millis elapsed, Verdict& verdict) {
  driver_must_act_ = false;
  Overrun* overrun = overruns_.data();
  config_.limits.for_each([&](const auto& limit) {
    const auto seen = observe(limit, survey);
    const bool reached = seen.worst && limit.reached_by(seen.worst->value) &&
                         applies(limit.fault, survey, circumstances);
    // The deadline includes sampling, so the time allowed over the limit is what remains of it.
    const Millis allowed = limit.deadline - sampling_latency(config_.sensing, limit.place);
    const bool overdue =
        (overrun++)->update(reached, elapsed, circumstances.backup_tripped ? Millis{} : allowed);

    // A trip stops the charging, so a charging limit clears on temperature alone.
    const bool clear = seen.complete && limit.cleared_by(seen.worst->value);
    const auto worst = seen.worst.value_or(Located<decltype(limit.trip)>{});
    judge({.fault = limit.fault,
           .place = limit.place,
           .channel = worst.channel,
           .value = worst.value.count,
           .limit = limit.trip.count},
          {limit.passive, clear, reached, overdue}, verdict);
  });
  check_sensors(readings, survey, circumstances, elapsed, verdict);
}

void LimitWatch::judge(const Finding& finding, Standing standing, Verdict& verdict) {
  if (standing.passive) {
    driver_must_act_ |= standing.overdue;
    return;
  }
  if (!standing.clear) verdict.mark_unclear(finding.fault);
  verdict.mark(standing.reached, standing.overdue, finding);
}

bool LimitWatch::applies(Fault fault, const Survey& survey, Circumstances circumstances) const {
  if (fault == Fault::under_voltage) return !circumstances.under_voltage_waived;
  if (!info(fault).only_while_charging) return true;
  if (!is_supplemental(fault)) return circumstances.charging;
  return survey.supplemental.current.value() >= config_.sensing.charging_from;
}

std::optional<Finding> LimitWatch::first_lost(const Readings& readings,
                                              const Survey& survey) const {
  if (const std::uint16_t cell = survey.cells.first_invalid; cell != 0) {
    return lost(Place::cell, cell, readings.cells()[cell - 1U].validity());
  }
  if (const std::uint16_t sensor = survey.sensors.first_invalid; sensor != 0) {
    return lost(Place::sensor, sensor, readings.sensors()[sensor - 1U].validity());
  }
  if (!survey.current.valid()) return lost(Place::current_sensor, 0, survey.current.validity());
  if (!config_.supplemental) return std::nullopt;
  const SupplementalReadings& small = survey.supplemental;
  for (const Validity validity :
       {small.voltage.validity(), small.current.validity(), small.temperature.validity()}) {
    if (validity != Validity::valid) return lost(Place::supplemental, 0, validity);
  }
  return std::nullopt;
}

void LimitWatch::check_sensors(const Readings& readings, const Survey& survey,
                               Circumstances circumstances, Millis elapsed, Verdict& verdict) {
  const std::optional<Finding> finding = first_lost(readings, survey);
  if (finding) verdict.mark_reached(Fault::sensor_lost);
  const Sensing& sensing = config_.sensing;
  const Millis allowed = sensing.lost_deadline - sensing.stale_after() - cycle_period;
  if (lost_.update(finding && !circumstances.first_scan_awaited, elapsed,
                   circumstances.backup_tripped ? Millis{} : allowed)) {
    verdict.mark_due(*finding);
  }
}

}  // namespace packwatch::car
