#include "ground/pack/figures.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>

#include "common/text/strings.h"
#include "ground/pack/margin.h"
#include "ground/pack/wording.h"

namespace packwatch::ground {
namespace {

/// Less than this rounds to 0.0 A, and has no direction worth naming.
constexpr Milliamps least_shown = 50_mA;

Figure unknown(const std::string& name, const std::string& why) {
  return {.name = name, .note = why};
}

Figure voltage(const Snapshot& snapshot) {
  const Reading<Millivolts> pack = snapshot.pack_voltage();
  if (!pack.valid()) return unknown("Pack voltage", "a cell has no reading");
  return {"Pack voltage", fmt::format("{:.1f} V", pack.value().si()),
          fmt::format("{} cells in series", snapshot.cells.size()), Tone::normal};
}

std::string direction(Milliamps current, const char* in, const char* out) {
  if (current.magnitude() < least_shown) return "at rest";
  return current > 0_mA ? in : out;
}

Figure current(const Status& status) {
  if (!status.current.valid()) return unknown("Current", "no reading");
  const Milliamps value = status.current.value();
  return {"Current", with_unit(value.magnitude()), direction(value, "charging", "discharging"),
          Tone::normal};
}

Figure power(const Snapshot& snapshot) {
  const Reading<Millivolts> pack = snapshot.pack_voltage();
  const Reading<Milliamps> flow = snapshot.status.current;
  if (!pack.valid() || !flow.valid()) return unknown("Power", "needs voltage and current");
  const double watts = std::abs(pack.value().si() * flow.value().si());
  return {"Power",
          watts < 999.5 ? fmt::format("{:.0f} W", watts) : fmt::format("{:.2f} kW", watts / 1000),
          direction(flow.value(), "into the pack", "out of the pack"), Tone::normal};
}

Figure charge(const Snapshot& snapshot, Systems systems) {
  if (!snapshot.status.charge.valid()) return unknown("Charge", "no estimate");
  const char* const source =
      systems.has(System::other_bms) ? "as the BMS gives it" : "counted, no model";
  const auto doubt = snapshot.gauges.get<Centipercent>(Gauge::soc_uncertainty_pct);
  return {"Charge", with_unit(snapshot.status.charge.value()),
          doubt.valid() ? fmt::format("±{:.1f} points", 2 * doubt.value().si()) : source,
          Tone::normal};
}

Figure speed(const Status& status) {
  if (status.motion() == Motion::unknown) return unknown("Speed", "no reading");
  return {"Speed", with_unit(status.speed.value().magnitude()),
          status.motion() == Motion::stopped ? "stopped" : "moving", Tone::normal};
}

Tone tone_of(const Margin& margin) {
  if (margin.room <= 0) return Tone::fault;
  return margin.warned() ? Tone::warning : Tone::normal;
}

Figure margin(const LivePack& pack, const Snapshot& snapshot) {
  const char* const name = pack.systems().has(System::meters) ? "Margin to the nearest limit"
                                                              : "Margin to the nearest trip";
  if (!pack.description()) return unknown(name, "waiting for the car's limits");
  if (pack.limits().size() == 0) return unknown(name, "the map gives no limits");
  const std::optional<Margin> nearest =
      nearest_trip(pack.description()->limits, snapshot.survey(), pack.lately_charging());
  if (!nearest) return unknown(name, "no readings");
  const std::string room = with_unit(std::abs(nearest->room), *info(nearest->nearest.fault).unit);
  return {name, nearest->room < 0 ? room + " past" : room, finding_text(nearest->nearest),
          tone_of(*nearest)};
}

}  // namespace

std::array<Figure, 6> pack_figures(const LivePack& pack, Moment now) {
  const Snapshot snapshot = pack.latest().value_or(Snapshot{});
  std::array figures{voltage(snapshot),      current(snapshot.status),
                     power(snapshot),        charge(snapshot, pack.systems()),
                     speed(snapshot.status), margin(pack, snapshot)};
  if (pack.freshness(now) == Freshness::live) return figures;
  for (Figure& figure : figures) {
    figure = unknown(figure.name, figure.tone == Tone::idle ? "no data" : "was " + figure.value);
  }
  return figures;
}

std::array<Figure, 4> trip_figures(const Finding& trip, const Limits& limits,
                                   const Snapshot* live) {
  std::array figures{unknown("At the trip", ""), unknown("Limit", ""),
                     unknown("Now", live ? "no reading" : "no link"), unknown("Clears at", "")};
  Figure& at_trip = figures[0];
  Figure& limit = figures[1];
  Figure& now = figures[2];
  Figure& clears = figures[3];
  const Unit* const unit = info(trip.fault).unit;
  if (!unit) return figures;
  const auto show = [unit](Figure& figure, std::int32_t count, std::string note, Tone tone) {
    figure = {figure.name, value_text(count, *unit), std::move(note), tone};
  };
  if (trip.value) show(at_trip, *trip.value, place_text(trip.place, trip.channel), Tone::fault);
  if (trip.limit) show(limit, *trip.limit, "", Tone::normal);

  limits.for_each([&](const auto& rule) {
    if (rule.fault != trip.fault || rule.place != trip.place || rule.trip.count != trip.limit)
      return;
    limit.note = fmt::format("within {} ms", rule.deadline.count);
    show(clears, rule.clear.count, "", Tone::normal);
    const auto worst = live ? observe(rule, live->survey()).worst : std::nullopt;
    if (!worst) return;
    const bool back = rule.cleared_by(worst->value);
    show(now, worst->value.count, place_text(rule.place, worst->channel),
         back ? Tone::normal : Tone::warning);
    clears.note = back ? "reached" : "not yet reached";
  });
  return figures;
}

}  // namespace packwatch::ground
