#include "ground/rules/charging/charging_rule.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/text/strings.h"
#include "db/reader.h"

namespace packwatch::ground {
namespace {

constexpr Millis stalled_after = 60_s;
constexpr Millis warming_span = 120_s;
constexpr Decicelsius fast_warming = 2_degC;
constexpr Millivolts spread_growth = 50_mV;

/// Only while the current is steady, since the charger's figures are up to two seconds old.
std::optional<Condition> disagreement(const ChargeTracker& tracker, const Snapshot& live) {
  const auto volts = live.gauges.get<Millivolts>(Gauge::charger_v);
  const auto amperes = live.gauges.get<Milliamps>(Gauge::charger_a);
  const Milliamps current = live.status.current.value();
  const Millivolts pack = live.pack_voltage().value();
  const auto& marks = tracker.marks();
  const auto differ = [](Milliamps one, Milliamps other) {
    return (one - other).magnitude() > 1_A + std::max(one, other) / 5;
  };
  if (!volts.valid() || !live.pack_voltage().valid() || marks.size() < 2 ||
      differ(marks[marks.size() - 2].current, current) || differ(marks.back().current, current)) {
    return std::nullopt;
  }
  const bool volts_differ = current > 1_A && (volts.value() - pack).magnitude() > pack / 25;
  if (!volts_differ && !differ(amperes.value(), current)) return std::nullopt;
  return Condition{
      "charge:disagrees", Severity::warning,
      fmt::format("The charger says {:.1f} V and {}, but the pack has {:.1f} V and {}",
                  volts.value().si(), with_unit(amperes.value()), pack.si(), with_unit(current))};
}

std::vector<Condition> troubles_of(const ChargeTracker& tracker, const LivePack& pack, Moment now) {
  std::vector<Condition> found;
  const Snapshot* const live = pack.incoming(now);
  const ChargeRecord* const charge = tracker.open();
  if (charge && pack.link_is_lost(now)) {
    found.push_back(
        {"charge:link", Severity::critical, "Link lost during a charge. Go and look at the pack"});
  }
  if (live && tracker.flows_unbidden()) {
    const std::string why =
        phase_of(*live) == ChargePhase::full ? "the pack is full" : stop_text(*live);
    found.push_back(
        {"charge:unbidden", Severity::critical,
         fmt::format("Switch the charger off: {} still flows in. The car ended the charge: {}",
                     with_unit(live->status.current.value()), why)});
  }
  if (live && phase_of(*live) == ChargePhase::stopped && may_charge(live->status)) {
    found.push_back(
        {"charge:stopped", Severity::critical, "The car stopped the charge: " + stop_text(*live)});
  }
  if (!live || !charge || tracker.marks().empty()) return found;

  if (tracker.phase() == ChargePhase::constant_current && !tracker.is_unbidden() &&
      tracker.idle_for() >= stalled_after) {
    found.push_back({"charge:stalled", Severity::warning,
                     "The charge has stalled: no current, and the pack is not full"});
  }
  const auto& marks = tracker.marks();
  const auto earlier = std::ranges::find_if(
      marks, [&](const auto& mark) { return marks.back().time - mark.time <= warming_span; });
  if (const Decicelsius rise = marks.back().hottest - earlier->hottest; rise >= fast_warming) {
    found.push_back(Condition{"charge:warming", Severity::critical}.with(
        {{{.value = rise.count}, fast_warming.count}}, [rise](const Finding& /*rise*/) {
          return "The pack is warming fast on charge: " + with_unit(rise) + " within two minutes";
        }));
  }
  const Millivolts least = tracker.least_spread();
  if (const Millivolts spread = charge->spread; spread - least >= spread_growth) {
    found.push_back(Condition{"charge:spread"}.with(
        {{{.value = spread.count}, spread_growth.count}}, [=](const Finding& /*spread*/) {
          return fmt::format("The cells are drifting apart: from {} to {}", with_unit(least),
                             with_unit(spread));
        }));
  }
  if (const std::optional<Condition> differs = disagreement(tracker, *live))
    found.push_back(*differs);
  return found;
}

}  // namespace

ChargingRule::ChargingRule(RuleContext& context, const db::Reader& past)
    : Rule(context),
      tracker_(past.charges(), [this](const ChargeRecord& charge) { context_.log().add(charge); }) {
}

std::vector<Condition> ChargingRule::conditions(Moment now) const {
  std::vector<Condition> found = troubles_of(tracker_, pack(), now);
  for (Condition& each : found) {
    each.headline = "CHECK THE CHARGE";
    each.urgency = Urgency::warning;
  }
  return found;
}

void ChargingRule::finish() {
  // Nothing ever carries on from the end of an imported file.
  if (context_.from_recording() && pack().systems().has(System::other_bms)) tracker_.hear_reboot();
  tracker_.save();
}

void ChargingRule::on_newest(const Snapshot& snapshot) {
  if (pack().description()) tracker_.hear(snapshot, *pack().description());
}

}  // namespace packwatch::ground
