#include "ground/view/charge_tiles.h"

#include <fmt/core.h>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

Tile phase(const ChargeTracker& tracker, const Snapshot& live) {
  const char* const name = "Phase";
  const std::string current = with_unit(live.status.current.value());
  if (tracker.flows_unbidden())
    return {name, "Still flowing", current + ". Switch the charger off", Urgency::fault};
  if (phase_of(live) == ChargePhase::stopped)
    return {name, "Stopped", stop_text(live), Urgency::fault};
  if (phase_of(live) == ChargePhase::full)
    return {name, "Full", "at its highest cell. Switch the charger off", Urgency::normal};
  if (live.status.flags.has(Flag::recovering))
    return {name, "Charging only", current + ", fault still latched", Urgency::warning};
  if (!live.status.latched.empty()) return {name, "Not charging", "a fault is latched"};
  switch (tracker.phase()) {
    case ChargePhase::constant_current: return {name, "Constant current", current, Urgency::normal};
    case ChargePhase::taper: return {name, "Taper", current, Urgency::normal};
    case ChargePhase::balancing: return {name, "Balancing", current, Urgency::normal};
    default: return {name, "Not charging", "plug in, with the main switch on"};
  }
}

Tile gone_in(const ChargeTracker& tracker) {
  if (tracker.charges().empty()) return {"Charged"};
  const ChargeRecord& last = tracker.charges().back();
  return {tracker.open() ? "Charged" : "Last charge", fmt::format("{:.2f} Ah", last.amp_hours),
          fmt::format("{:.0f} Wh in {}", last.watt_hours, duration_text(last.end - last.start)),
          Urgency::normal};
}

Tile time_to_full(const ChargeTracker& tracker, const Status& status) {
  const std::string now = status.charge.valid() ? with_unit(status.charge.value()) + " now" : "";
  if (!tracker.time_to_full()) return {.name = "Time to full", .note = now};
  const std::int64_t minutes = tracker.time_to_full()->count / 60'000 + 1;
  return {"Time to full, roughly",
          minutes < 100 ? fmt::format("{} min", minutes)
                        : fmt::format("{:.1f} h", static_cast<double>(minutes) / 60),
          now, Urgency::normal};
}

template <class Q, class Rules>
Tile against_limit(const char* name, const char* channel, const std::optional<Located<Q>>& worst,
                   const Rules& rules, Fault fault) {
  if (!worst) return {name};
  Tile tile{name, with_unit(worst->value), fmt::format("{} {}", channel, worst->channel),
            Urgency::normal};
  for (const Limit<Q>& limit : rules) {
    if (limit.fault != fault || limit.place == Place::string) continue;
    tile.note += ", limit " + with_unit(limit.trip);
    if (limit.warned_by(worst->value))
      tile.urgency = limit.reached_by(worst->value) ? Urgency::fault : Urgency::warning;
    break;
  }
  return tile;
}

Tile charger(const Gauges& gauges) {
  const std::optional<std::int32_t> flags = gauges.count(Gauge::charger_flags);
  if (!flags) return {"Charger", "not reporting"};
  constexpr std::array problems{"hardware failure", "too hot", "bad mains voltage",
                                "sees no battery", "gets no commands"};
  std::vector<std::string> words;
  for (std::size_t bit = 0; bit < problems.size(); ++bit) {
    if ((*flags >> bit & 1) != 0) words.emplace_back(problems[bit]);
  }
  return {"Charger",
          fmt::format("{:.1f} V, {}", gauges.get<Millivolts>(Gauge::charger_v).value().si(),
                      with_unit(gauges.get<Milliamps>(Gauge::charger_a).value())),
          joined(words), words.empty() ? Urgency::normal : Urgency::warning};
}

Tile allowed_currents(const Gauges& gauges) {
  const char* const name = "The car allows";
  const auto in = gauges.get<Milliamps>(Gauge::allowed_current_a);
  const auto out = gauges.get<Milliamps>(Gauge::allowed_discharge_a);
  if (!in.valid()) return {name};
  return {name, with_unit(in.value()),
          out.valid() ? "in, and " + with_unit(out.value()) + " out" : "", Urgency::normal};
}

}  // namespace

std::array<Tile, 6> charge_tiles(const ChargeTracker& tracker, const LivePack& pack, Moment now) {
  const Snapshot* const live = pack.live(now);
  if (!live)
    return {Tile{.name = "Phase", .note = "no live data"},
            gone_in(tracker),
            {"Time to full"},
            {"Highest cell"},
            {"Spread"},
            {"Hottest"}};
  const Survey survey = live->survey();
  Tile spread{"Spread"};
  if (survey.cells.highest) {
    spread = {
        "Spread",
        fmt::format("{} mV", (survey.cells.highest->value - survey.cells.lowest->value).count),
        fmt::format("lowest is cell {}", survey.cells.lowest->channel), Urgency::normal};
  }
  return {phase(tracker, *live),
          gone_in(tracker),
          time_to_full(tracker, live->status),
          against_limit("Highest cell", "cell", survey.cells.highest, pack.limits().voltage,
                        Fault::over_voltage),
          spread,
          against_limit("Hottest", "sensor", survey.sensors.highest, pack.limits().temperature,
                        Fault::over_temperature_charge)};
}

std::vector<Tile> charger_tiles(const LivePack& pack, Moment now) {
  const Snapshot* const live = pack.live(now);
  if (!live) return {{"Charger"}, {"The car allows"}, {"Bleeding"}};
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < live->cells.size(); ++i) {
    if (live->is_bleeding(i)) cells.push_back(std::to_string(i + 1));
  }
  std::vector<Tile> tiles{
      charger(live->gauges),
      allowed_currents(live->gauges),
      {"Bleeding", cells.empty() ? "no cell" : joined(cells), "", Urgency::normal}};
  if (const std::optional<std::int32_t> fan = live->gauges.count(Gauge::fan))
    tiles.push_back({"Fan", *fan != 0 ? "on" : "off", "", Urgency::normal});
  return tiles;
}

}  // namespace packwatch::ground
