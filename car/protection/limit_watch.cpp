#include "car/protection/limit_watch.h"

namespace packwatch::car {
namespace {

template <class Q>
Finding lost(Place place, std::uint16_t channel, Reading<Q> reading) {
  return {.fault = Fault::sensor_lost,
          .place = place,
          .channel = channel,
          .reason = reason_for(reading.validity())};
}

std::optional<Finding> first_lost(const Readings& readings, const Survey& survey) {
  if (const std::uint16_t cell = survey.cells.first_invalid; cell != 0) {
    return lost(Place::cell, cell, readings.cells()[cell - 1U]);
  }
  if (const std::uint16_t sensor = survey.sensors.first_invalid; sensor != 0) {
    return lost(Place::sensor, sensor, readings.sensors()[sensor - 1U]);
  }
  if (!survey.current.valid()) return lost(Place::current_sensor, 0, survey.current);
  return std::nullopt;
}

}  // namespace

void LimitWatch::check(const Readings& readings, const Survey& survey, Circumstances circumstances,
                       Millis elapsed, Verdict& verdict) {
  Overrun* overrun = overruns_.data();
  limits_.for_each([&](const auto& limit) {
    const auto seen = observe(limit, survey);
    const bool waived = limit.fault == Fault::under_voltage && circumstances.under_voltage_waived;
    const bool applies =
        !waived && (circumstances.charging || !info(limit.fault).only_while_charging);
    const bool reached = applies && seen.worst && limit.reached_by(seen.worst->value);

    // A trip stops the charging, so a charging limit clears on temperature alone.
    const bool clear = seen.complete && limit.cleared_by(seen.worst->value);
    if (!clear) verdict.mark_unclear(limit.fault);
    if (reached) verdict.mark_reached(limit.fault);

    // The deadline includes sampling, so the time allowed over the limit is what remains of it.
    const Millis allowed = limit.deadline - sampling_latency(sensing_, limit.place);
    if ((overrun++)->update(reached, elapsed, allowed)) {
      verdict.mark_due({.fault = limit.fault,
                        .place = limit.place,
                        .channel = seen.worst->channel,
                        .value = seen.worst->value.count,
                        .limit = limit.trip.count});
    }
  });
  check_sensors(readings, survey, circumstances.first_scan_awaited, elapsed, verdict);
}

void LimitWatch::check_sensors(const Readings& readings, const Survey& survey,
                               bool first_scan_awaited, Millis elapsed, Verdict& verdict) {
  const std::optional<Finding> finding = first_lost(readings, survey);
  if (finding) verdict.mark_reached(Fault::sensor_lost);
  const Millis allowed = sensing_.lost_deadline - sensing_.stale_after() - cycle_period;
  if (lost_.update(finding && !first_scan_awaited, elapsed, allowed)) verdict.mark_due(*finding);
}

}  // namespace packwatch::car
