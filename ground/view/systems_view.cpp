#include "ground/view/systems_view.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include "common/measures/margin.h"
#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::optional<ShutdownLink> culprit_of(const Finding& trip) {
  if (trip.fault == Fault::insulation) return ShutdownLink::insulation;
  if (trip.place == Place::link && trip.fault != Fault::safety_hardware) {
    return static_cast<ShutdownLink>(trip.channel);
  }
  return ShutdownLink::bms;
}

std::vector<CircuitLink> circuit(const Snapshot& live, const std::optional<Trip>& trip) {
  const std::optional<std::int32_t> bits = live.gauges.count(Gauge::open_links);
  const bool tripped = trip && live.status.latched.has(trip->finding.fault);
  std::vector<CircuitLink> links;
  bool supplied = true;
  for (int number = 1; number <= shutdown_link_count; ++number) {
    const auto link = static_cast<ShutdownLink>(number);
    CircuitLink& view = links.emplace_back(CircuitLink{capitalised(link_text(link))});
    view.culprit = tripped && culprit_of(trip->finding) == link;
    if (bits) view.open = (*bits >> number & 1) != 0;
    view.feeds_next = supplied = supplied && view.open == false;
    const bool start_request =
        link == ShutdownLink::tractive_master || link == ShutdownLink::master_controller;
    if (bits) view.urgency = *view.open && !start_request ? Urgency::warning : Urgency::normal;
    if (view.culprit) view.urgency = Urgency::fault;
  }
  return links;
}

Tile insulation(const Gauges& gauges) {
  const char* const name = "Insulation";
  if (const auto known = gauges.get<Kilohms>(Gauge::insulation_kohm); known.valid()) {
    const int kilohms = known.value().count;
    return {name,
            kilohms >= 1000 ? fmt::format("{:.1f} MΩ", kilohms / 1000.0) : with_unit(known.value()),
            "", Urgency::normal};
  }
  switch (static_cast<InsulationState>(gauges.count(Gauge::insulation_state).value_or(UINT8_MAX))) {
    case InsulationState::estimated_good: return {name, "good", "first estimate", Urgency::normal};
    case InsulationState::estimated_bad: return {name, "BAD", "first estimate", Urgency::fault};
    case InsulationState::device_error: return {name, "monitor error", "", Urgency::fault};
    case InsulationState::chassis_lead_open: return {name, "chassis lead open", "", Urgency::fault};
    case InsulationState::silent: return {name, "no signal", "", Urgency::fault};
    default: return {name};
  }
}

Tile light(const Snapshot& live) {
  const char* const name = "Tractive system light";
  const std::optional<std::int32_t> light = live.gauges.count(Gauge::light);
  const std::string bus =
      live.status.bus.valid() ? fmt::format("bus {:.0f} V", live.status.bus.value().si()) : "";
  if (!light) return {name};
  if (Light{static_cast<std::uint8_t>(*light)} == Light::green)
    return {name, "green, safe", bus, Urgency::normal};
  if (Light{static_cast<std::uint8_t>(*light)} == Light::red)
    return {name, "red, live", bus, Urgency::normal};
  return {name, "FAILED, treat as live", bus, Urgency::fault};
}

/// The urgency of the nearest limit that `matches`.
template <class Predicate>
Urgency worst_urgency(const std::vector<Margin>& margins, Predicate matches) {
  for (const Margin& margin : margins) {
    if (!matches(margin.nearest) || !margin.warned()) continue;
    return margin.room <= 0 && !info(margin.nearest.fault).only_while_charging ? Urgency::fault
                                                                               : Urgency::warning;
  }
  return Urgency::normal;
}

template <class Q>
Tile supplemental(const char* name, Reading<Q> reading, const std::vector<Margin>& margins) {
  if (!reading.valid()) return {name};
  const Urgency urgency = worst_urgency(margins, [](const Finding& near) {
    return is_supplemental(near.fault) && info(near.fault).unit == &Q::unit;
  });
  const int decimals = &Q::unit == &volt ? 2 : 1;
  const char* const doubt = urgency == Urgency::fault ? "past its limit" : "near a limit";
  return {name, fmt::format("{:.{}f} {}", reading.value().si(), decimals, Q::unit.symbol),
          urgency == Urgency::normal ? "" : doubt, urgency};
}

template <class Q>
Tile meter(const Limit<Q>& limit, const Survey& survey) {
  const auto worst = observe(limit, survey).worst;
  const char* const side = info(limit.fault).side == Side::high ? "above" : "below";
  Tile tile{.name = "Meter: " + (worst ? place_text(limit.place, worst->channel) : ""),
            .note = fmt::format("driver must stop at {:g} {} or {}", limit.trip.si(),
                                Q::unit.symbol, side)};
  if (!worst) return tile;
  tile.value = fmt::format("{:.1f} {}", worst->value.si(), Q::unit.symbol);
  tile.urgency = limit.warned_by(worst->value) ? Urgency::warning : Urgency::normal;
  if (limit.reached_by(worst->value)) tile.urgency = Urgency::fault;
  return tile;
}

}  // namespace

std::string CircuitLink::state() const {
  if (culprit) return open == false ? "TRIPPED, closed" : "TRIPPED";
  if (!open) return "?";
  return *open ? "open" : "";
}

SystemsView systems_view(const LivePack& pack, const std::optional<Trip>& trip, Moment now) {
  const Snapshot live = pack.live(now) ? *pack.live(now) : Snapshot{};
  const Survey survey = live.survey();
  SystemsView view;
  if (pack.systems().has(System::shutdown_circuit)) {
    view.circuit = circuit(live, trip);
    view.tiles = {light(live), insulation(live.gauges)};
  }
  if (pack.systems().has(System::supplemental)) {
    const std::vector<Margin> near = margins(pack.limits(), survey);
    view.tiles.push_back(supplemental("Supplemental battery", survey.supplemental.voltage, near));
    view.tiles.push_back(supplemental("Current in", survey.supplemental.current, near));
    view.tiles.push_back(supplemental("Temperature", survey.supplemental.temperature, near));
  }
  if (pack.systems().has(System::other_bms)) return view;
  pack.limits().for_each([&](const auto& limit) {
    if (limit.passive) view.tiles.push_back(meter(limit, survey));
  });
  return view;
}

}  // namespace packwatch::ground
