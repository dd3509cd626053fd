#include "ground/view/pack_tiles.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>

#include "common/measures/margin.h"
#include "common/text/strings.h"
#include "ground/view/readings_now.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// Less than this rounds to 0.0 A, and has no direction worth naming.
constexpr Milliamps least_shown = 50_mA;

Tile unknown(const std::string& name, const std::string& why) {
  return {.name = name, .note = why};
}

Tile voltage(const Snapshot& snapshot) {
  const Reading<Millivolts> pack = snapshot.pack_voltage();
  if (!pack.valid()) return unknown("Pack voltage", "a cell has no reading");
  return {"Pack voltage", fmt::format("{:.1f} V", pack.value().si()),
          fmt::format("{} cells in series", snapshot.cells.size()), Urgency::normal};
}

std::string direction(Milliamps current, const char* in, const char* out) {
  if (current.magnitude() < least_shown) return "at rest";
  return current > 0_mA ? in : out;
}

Tile current(const Status& status) {
  if (!status.current.valid()) return unknown("Current", "no reading");
  const Milliamps value = status.current.value();
  return {"Current", with_unit(value.magnitude()), direction(value, "charging", "discharging"),
          Urgency::normal};
}

Tile power(const Snapshot& snapshot) {
  const Reading<Millivolts> pack = snapshot.pack_voltage();
  const Reading<Milliamps> flow = snapshot.status.current;
  if (!pack.valid() || !flow.valid()) return unknown("Power", "needs voltage and current");
  const double watts = std::abs(pack.value().si() * flow.value().si());
  return {"Power",
          watts < 999.5 ? fmt::format("{:.0f} W", watts) : fmt::format("{:.2f} kW", watts / 1000),
          direction(flow.value(), "into the pack", "out of the pack"), Urgency::normal};
}

Tile charge(const Snapshot& snapshot, Systems systems) {
  if (!snapshot.status.charge.valid()) return unknown("Charge", "no estimate");
  const char* const source =
      systems.has(System::other_bms) ? "as the BMS gives it" : "counted, no model";
  const auto doubt = snapshot.gauges.get<Centipercent>(Gauge::soc_uncertainty_pct);
  return {"Charge", with_unit(snapshot.status.charge.value()),
          doubt.valid() ? fmt::format("±{:.1f} points", 2 * doubt.value().si()) : source,
          Urgency::normal};
}

Tile speed(const Status& status) {
  if (status.motion() == Motion::unknown) return unknown("Speed", "no reading");
  return {"Speed", with_unit(status.speed.value().magnitude()),
          status.motion() == Motion::stopped ? "stopped" : "moving", Urgency::normal};
}

Urgency urgency_at(const Margin& margin) {
  if (margin.room <= 0) return Urgency::fault;
  return margin.warned() ? Urgency::warning : Urgency::normal;
}

Tile margin(const LivePack& pack, const Snapshot& snapshot) {
  const char* const name = pack.systems().has(System::meters) ? "Margin to the nearest limit"
                                                              : "Margin to the nearest trip";
  if (!pack.description()) return unknown(name, "waiting for the car's limits");
  if (pack.limits().size() == 0) return unknown(name, "the map gives no limits");
  const std::optional<Margin> nearest =
      nearest_trip(pack.description()->limits, snapshot.survey(), pack.lately_charging());
  if (!nearest) return unknown(name, "no readings");
  for (const Place place : {Place::sensor, Place::cell}) {
    const std::string blind = nearest->warned() ? "" : first_untrusted(snapshot, place);
    if (!blind.empty()) return {name, "unknown", capitalised(blind), Urgency::warning};
  }
  const std::string room = with_unit(std::abs(nearest->room), *info(nearest->nearest.fault).unit);
  // With a segment to name, there is no room for the fault's title too.
  const Finding& finding = nearest->nearest;
  const bool in_a_segment = !segment_text(finding.place, finding.channel, pack.segments()).empty();
  return {name, nearest->room < 0 ? room + " past" : room,
          in_a_segment ? capitalised(detail_text(finding, pack.segments())) : finding_text(finding),
          urgency_at(*nearest)};
}

}  // namespace

std::array<Tile, 6> pack_tiles(const LivePack& pack, Moment now) {
  const Snapshot snapshot = pack.latest().value_or(Snapshot{});
  std::array tiles{voltage(snapshot),      current(snapshot.status),
                   power(snapshot),        charge(snapshot, pack.systems()),
                   speed(snapshot.status), margin(pack, snapshot)};
  if (pack.freshness(now) == Freshness::live) return tiles;
  for (Tile& tile : tiles) {
    tile = unknown(tile.name, tile.urgency == Urgency::idle ? "no data" : "was " + tile.value);
  }
  return tiles;
}

std::array<Tile, 4> trip_tiles(const Finding& trip, const Limits& limits, const Snapshot* live) {
  std::array tiles{unknown("At the trip", ""), unknown("Limit", ""),
                   unknown("Now", live ? "no reading" : "no link"), unknown("Clears at", "")};
  Tile& at_trip = tiles[0];
  Tile& limit = tiles[1];
  Tile& now = tiles[2];
  Tile& clears = tiles[3];
  const Unit* const unit = info(trip.fault).unit;
  if (!unit) return tiles;
  const auto show = [unit](Tile& tile, std::int32_t count, std::string note, Urgency urgency) {
    tile = {tile.name, value_text(count, *unit), std::move(note), urgency};
  };
  if (trip.value) show(at_trip, *trip.value, place_text(trip.place, trip.channel), Urgency::fault);
  if (trip.limit) show(limit, *trip.limit, "", Urgency::normal);

  limits.for_each([&](const auto& rule) {
    if (rule.fault != trip.fault || rule.place != trip.place || rule.trip.count != trip.limit)
      return;
    limit.note = fmt::format("within {} ms", rule.deadline.count);
    show(clears, rule.clear.count, "", Urgency::normal);
    const auto worst = live ? observe(rule, live->survey()).worst : std::nullopt;
    if (!worst) return;
    const bool back = rule.cleared_by(worst->value);
    if (const std::string blind = first_untrusted(*live, rule.place); back && !blind.empty()) {
      now = {now.name, "unknown", blind, Urgency::warning};
      return;
    }
    show(now, worst->value.count, place_text(rule.place, worst->channel),
         rule.reached_by(worst->value) ? Urgency::fault
                                       : (back ? Urgency::normal : Urgency::warning));
    clears.note = back ? "reached" : "not yet reached";
  });
  return tiles;
}

}  // namespace packwatch::ground
