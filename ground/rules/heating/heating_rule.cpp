#include "ground/rules/heating/heating_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/text/strings.h"
#include "ground/rules/sensors_heard.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// Heat from inside a cell goes on reaching its sensor for a degree or two after the current stops.
constexpr Decicelsius rise_when_hot = 3_degC;
constexpr Decicelsius rise_when_warm = 4_degC;
constexpr Decicelsius warm = 40_degC;
constexpr Decicelsius clearly_hotter = 2_degC;
/// Below the limit, a rise that is no quicker is put down to a car parked in the sun.
constexpr double sun_warms_per_s = 0.5 / 60;
constexpr Millis levelled_after = 120_s;

}  // namespace

std::vector<Condition> HeatingRule::conditions(Moment now) const {
  if (!pack().incoming(now)) return {};
  std::vector<Symptom> heating;
  for (std::size_t i = 0; i < sensors_.size(); ++i) {
    if (!sensors_[i].peak) continue;
    heating.push_back({{Fault::over_temperature_discharge, Place::sensor,
                        static_cast<std::uint16_t>(i + 1), sensors_[i].last.count},
                       clearly_hotter.count});
  }
  if (heating.empty()) return {};
  std::ranges::stable_sort(heating, std::greater{},
                           [](const Symptom& each) { return each.finding.value; });
  return {Condition{.key = "heating",
                    .severity = Severity::critical,
                    .headline = "PACK HEATING, KEEP BACK",
                    .voice = Condition::Voice::emergency,
                    .advice =
                        "Treat it as a fire. Get everyone away and upwind, leave the box shut, "
                        "and call the officials"}
              .with(heating, [this](const Finding& finding) { return words_for(finding); })};
}

std::string HeatingRule::words_for(const Finding& finding) const {
  const Sensor& sensor = sensors_[finding.channel - 1U];
  const std::string where = place_text(Place::sensor, finding.channel, pack().segments());
  if (sensor.validity != Validity::valid) {
    return fmt::format("Heating after the trip: {} reached {}, and then: {}", where,
                       with_unit(sensor.last), doubt_text(sensor.validity));
  }
  return fmt::format("Heating after the trip: {} at {}, up {}", where, with_unit(sensor.last),
                     with_unit(sensor.last - Decicelsius::from_si(*sensor.low)));
}

// A trip in an outage has had time to heat before its first snapshot.
void HeatingRule::on_snapshot(const Snapshot& snapshot) {
  if (snapshot.origin != Origin::at_trip || snapshot.time <= unlatched_at_ ||
      snapshot.time != context_.rule<TripRule>().evidence().trip().value_or(Trip{}).time)
    return;
  for (std::size_t i = 0; i < snapshot.sensors.size(); ++i) {
    if (snapshot.sensors[i].valid()) hear_at_trip(i + 1, snapshot.sensors[i].value());
  }
}

void HeatingRule::on_trip(const Trip& trip) {
  const Finding& finding = trip.finding;
  const bool in_hand = trip.key() == context_.rule<TripRule>().evidence().trip()->key();
  if (in_hand && finding.place == Place::sensor && finding.value &&
      info(finding.fault).unit == &celsius)
    hear_at_trip(finding.channel, {*finding.value});
}

void HeatingRule::hear_at_trip(std::size_t number, Decicelsius value) {
  if (number < 1 || number > sensors_.size()) return;
  Sensor& sensor = sensors_[number - 1];
  // Below the limit, nobody knows how slowly it has warmed.
  if (sensor.low && !sensor.has_cooled && sensor.last >= marks().trip)
    sensor.low = std::min(*sensor.low, value.si());
}

HeatingRule::Marks HeatingRule::marks() const {
  for (const Limit<Decicelsius>& limit : pack().limits().temperature) {
    if (limit.fault == Fault::over_temperature_discharge) return {limit.warn, limit.trip};
  }
  return {55_degC, 60_degC};
}

void HeatingRule::hear(const Snapshot& snapshot) {
  const Status& status = snapshot.status;
  if (status.latched.empty()) {
    unlatched_at_ = snapshot.time;
    return sensors_.clear();
  }
  const bool connected =
      status.any_contactor_closed() || status.flags.has(Flag::contactors_unknown);
  const bool loaded =
      connected && (!status.current.valid() || status.current.value().magnitude() >= 1_A);
  const Marks limit = marks();
  const std::vector<Reading<Decicelsius>> readings = sensors_with_hottest(snapshot);
  sensors_.resize(std::max(sensors_.size(), readings.size()));
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (readings[i].validity() != Validity::missing) sensors_[i].validity = readings[i].validity();
    if (readings[i].valid()) follow(sensors_[i], readings[i].value(), snapshot.time, limit, loaded);
  }
}

void HeatingRule::follow(Sensor& sensor, Decicelsius value, Millis time, Marks marks, bool loaded) {
  const double elapsed = (time - std::exchange(sensor.read_at, time)).si();
  sensor.last = value;
  if (sensor.peak) {
    if (value > *sensor.peak) {
      sensor.peak = value;
      sensor.peak_at = time;
    }
    const bool cooling = value <= *sensor.peak - clearly_hotter;
    if (!cooling && (value >= marks.trip || time - sensor.peak_at < levelled_after)) return;
    sensor = {.last = value, .read_at = time, .has_cooled = true};
  }

  double low = sensor.low.value_or(value.si());
  if (value < marks.trip) low = loaded ? value.si() : low + elapsed * sun_warms_per_s;
  sensor.low = std::min(low, value.si());
  const Decicelsius rise = value - Decicelsius::from_si(*sensor.low);
  if (value >= marks.warn ? rise >= rise_when_hot : value >= warm && rise >= rise_when_warm) {
    sensor.peak = value;
    sensor.peak_at = time;
  }
}

}  // namespace packwatch::ground
