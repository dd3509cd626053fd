#include "car/sim/world/driver.h"

#include <algorithm>
#include <cmath>

namespace packwatch::sim {
namespace {

constexpr double cruise_kmh = 70;
constexpr double acceleration_kmh_per_s = 6;
constexpr double braking_kmh_per_s = 9;

}  // namespace

double sustained_limit(const Config& config, Fault direction) {
  std::optional<Milliamps> least;
  for (const auto& limit : config.limits.current) {
    if (limit.fault != direction) continue;
    least = std::min(limit.trip.magnitude(), least.value_or(limit.trip.magnitude()));
  }
  return least ? least->si() : config.cell.capacity.si();
}

Driver::Driver(const Config& config)
    : cruise_current_(0.2 * sustained_limit(config, Fault::over_current_discharge)),
      most_regeneration_(
          std::min(cruise_current_, 0.3 * sustained_limit(config, Fault::over_current_charge))) {}

void Driver::advance(double seconds, bool go) {
  time_ += seconds;
  const double wanted = go ? cruise_kmh + 7 * std::sin(time_ / 19) + 4 * std::sin(time_ / 7.3) : 0;
  const double change =
      std::clamp(wanted - speed_, -braking_kmh_per_s * seconds, acceleration_kmh_per_s * seconds);
  speed_ += change;

  const double pace = speed_ / cruise_kmh;
  const double slope = 0.55 * std::sin(time_ / 31) + 0.25 * std::sin(time_ / 4.1);
  const double push = change / seconds / acceleration_kmh_per_s;
  const double load = pace * (0.3 + 0.6 * pace * pace + slope + 1.6 * push);
  const double target = std::min(-load * cruise_current_, most_regeneration_);
  current_ += (target - current_) * std::min(1.0, seconds / 0.4);
}

}  // namespace packwatch::sim
