#include "ground/pack/endurance.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr Millis span = 600_s;
constexpr Millis longest_step = 10_s;
constexpr double least_hours = 20.0 / 3600;
constexpr double least_kilometres = 0.1;
constexpr double most_hours_shown = 100;

std::string amount(double value, const char* unit) {
  return std::abs(value) < 1000 ? fmt::format("{:.0f} {}", value, unit)
                                : fmt::format("{:.2f} k{}", value / 1000, unit);
}

}  // namespace

void Endurance::hear(const Snapshot& live) {
  const Millis step = live.time - std::exchange(now_.time, live.time);
  const Reading<Millivolts> pack = live.pack_voltage();
  if (step > 0_ms && step <= longest_step && pack.valid() && live.status.current.valid()) {
    const double hours = step.si() / 3600;
    now_.hours += hours;
    now_.watt_hours -= pack.value().si() * live.status.current.value().si() * hours;
    now_.kilometres += live.status.speed.value().magnitude().si() * hours;
  }
  if (marks_.empty() || live.time - marks_.back().time >= 5_s || step < 0_ms)
    marks_.push_back(now_);
  while ((live.time - marks_.front().time).magnitude() > span) marks_.pop_front();
}

std::vector<Figure> Endurance::figures(const Snapshot* live) const {
  std::vector<Figure> figures{{"Energy left"}, {"Average power"}, {"Consumption"}, {"To empty"}};
  if (!live || marks_.empty()) return figures;
  const auto show = [&](std::size_t which, std::string value, std::string note = "") {
    figures[which] = {figures[which].name, std::move(value), std::move(note), Tone::normal};
  };
  const auto left = live->gauges.get<WattHours>(Gauge::energy_wh);
  if (left.valid()) show(0, amount(left.value().si(), "Wh"));

  const double hours = now_.hours - marks_.front().hours;
  const double used = now_.watt_hours - marks_.front().watt_hours;
  const double kilometres = now_.kilometres - marks_.front().kilometres;
  if (hours < least_hours) return figures;
  show(1, amount(std::abs(used) / hours, "W"),
       fmt::format("{}, over {:.0f} min", used < 0 ? "in" : "out", std::ceil(hours * 60 - 0.01)));
  if (kilometres >= least_kilometres) show(2, fmt::format("{:.1f} Wh/km", used / kilometres));
  const double spans_left = left.value().si() / used;
  if (!left.valid() || used <= 0 || spans_left * hours > most_hours_shown) return figures;
  show(3,
       duration_text(Millis::from_si(spans_left * hours * 3600)) +
           (kilometres < least_kilometres ? ""
                                          : fmt::format(", {:.0f} km", spans_left * kilometres)));
  return figures;
}

}  // namespace packwatch::ground
