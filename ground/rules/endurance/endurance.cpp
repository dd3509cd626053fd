#include "ground/rules/endurance/endurance.h"

#include <utility>

namespace packwatch::ground {
namespace {

constexpr Millis span = 600_s;
constexpr Millis longest_counted_step = 10_s;

}  // namespace

void Endurance::hear(const Snapshot& live) {
  const Millis step = live.time - std::exchange(now_.time, live.time);
  const Reading<Millivolts> pack = live.pack_voltage();
  if (step > 0_ms && step <= longest_counted_step && pack.valid() && live.status.current.valid()) {
    const double hours = step.si() / 3600;
    now_.so_far.hours += hours;
    now_.so_far.watt_hours -= pack.value().si() * live.status.current.value().si() * hours;
    now_.so_far.kilometres += live.status.speed.value().magnitude().si() * hours;
  }
  if (marks_.empty() || live.time - marks_.back().time >= 5_s || step < 0_ms)
    marks_.push_back(now_);
  while ((live.time - marks_.front().time).magnitude() > span) marks_.pop_front();
}

std::optional<Usage> Endurance::usage() const {
  if (marks_.empty()) return std::nullopt;
  const Usage& before = marks_.front().so_far;
  return Usage{now_.so_far.hours - before.hours, now_.so_far.watt_hours - before.watt_hours,
               now_.so_far.kilometres - before.kilometres};
}

}  // namespace packwatch::ground
