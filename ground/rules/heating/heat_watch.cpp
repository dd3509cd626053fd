#include "ground/rules/heating/heat_watch.h"

#include <algorithm>

namespace packwatch::ground {
namespace {

/// Heat from inside a cell goes on reaching its sensor for a degree or two after the current stops.
constexpr Decicelsius rise_when_hot = 3_degC;
constexpr Decicelsius rise_when_warm = 4_degC;
constexpr Decicelsius warm = 40_degC;
/// Below the limit, so much of a rise is put down to a car parked in the sun.
constexpr double sun_warms_per_s = 0.2 / 60;
constexpr Millis levelled_after = 120_s;

}  // namespace

bool HeatWatch::any_heating() const {
  return std::ranges::any_of(sensors_, [](const Sensor& each) { return each.spell.has_value(); });
}

void HeatWatch::hear(Millis time, const Look& look, const Marks& marks) {
  sensors_.resize(std::max(sensors_.size(), look.sensors.size()));
  for (std::size_t i = 0; i < sensors_.size(); ++i) {
    Sensor& sensor = sensors_[i];
    const Validity validity =
        i < look.sensors.size() ? look.sensors[i].validity() : Validity::missing;
    if (validity != Validity::missing) sensor.validity = validity;
    if (validity == Validity::valid) {
      follow(i, time, look, marks);
    } else if (!look.latched && (!sensor.spell || time - sensor.read_at >= levelled_after)) {
      if (sensor.spell) end_spell(sensor);
      if (sensor.last < marks.trip) sensor.low.reset();
    } else if (validity == Validity::implausible && !sensor.spell && sensor.low &&
               sensor.last >= marks.warn) {
      begin_climb(i, time);  // It was hot, and has left its scale.
    }
  }
}

void HeatWatch::follow(std::size_t number, Millis time, const Look& look, const Marks& marks) {
  Sensor& sensor = sensors_[number];
  const Decicelsius value = look.sensors[number].value();
  const Decicelsius trip = number == 0 ? marks.supplemental_trip : marks.trip;
  const double elapsed = (time - std::exchange(sensor.read_at, time)).si();
  sensor.last = value;

  if (sensor.spell) {
    sensor.spell->span.high = time;
    sensor.spell->peak = std::max(sensor.spell->peak, value);
    if (sensor.climbing && value > sensor.top) {
      sensor.top = value;
      sensor.top_at = time;
    }
    if (sensor.climbing && value <= sensor.top - clearly_hotter) {
      sensor.climbing = false;
      sensor.low.reset();
    }
    if (value < trip && (!sensor.climbing || time - sensor.top_at >= levelled_after))
      end_spell(sensor);
    if (sensor.climbing) return;
  }

  // A battery that is in use may warm up to its limit.
  const bool in_use = number == 0 || !look.latched;
  const bool excused = in_use ? look.loaded || sensor.low < trip.si() : look.loaded && value < trip;
  if (!sensor.low || (excused && !sensor.spell)) {
    sensor.low = value.si();
    sensor.lowest = value;
  }
  if (value < trip) *sensor.low += elapsed * sun_warms_per_s;
  sensor.low = std::min(*sensor.low, value.si());
  sensor.lowest = std::min(sensor.lowest, value);

  const Decicelsius rise = value - Decicelsius::from_si(*sensor.low);
  const bool hot = value >= std::min(marks.warn, trip);
  if (hot ? rise >= rise_when_hot : value >= warm && rise >= rise_when_warm)
    begin_climb(number, time);
}

void HeatWatch::begin_climb(std::size_t number, Millis time) {
  Sensor& sensor = sensors_[number];
  if (!sensor.spell) sensor.spell = {number, {time, time}, sensor.lowest, sensor.last};
  ++sensor.climbs;
  sensor.climbing = true;
  sensor.top = sensor.last;
  sensor.top_at = time;
}

void HeatWatch::end_spell(Sensor& sensor) {
  ended_.push_back(*std::exchange(sensor.spell, std::nullopt));
  sensor.climbing = false;
  sensor.low.reset();
}

}  // namespace packwatch::ground
