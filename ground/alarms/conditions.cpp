#include "ground/alarms/conditions.h"

#include <fmt/core.h>

#include "ground/pack/margin.h"
#include "ground/pack/wording.h"

namespace packwatch::ground {
namespace {

/// The banner shows stale data at once. The sound waits, so that every hill does not set it off.
constexpr Millis link_alarm_after = 5_s;

std::string warning_text(const Margin& margin) {
  const Fault fault = margin.nearest.fault;
  const std::string detail = detail_text(margin.nearest);
  if (margin.passive && margin.room <= 0)
    return "Tell the driver to stop. " + finding_text(margin.nearest);
  if (info(fault).only_while_charging && !is_supplemental(fault)) {
    return fmt::format("{} for charging or regeneration: {}",
                       info(fault).side == Side::high ? "Hot" : "Cold", detail);
  }
  return fmt::format("{} {}: {}", margin.room > 0 ? "Near" : "At", titles_of({fault}), detail);
}

template <class Q>
void add_untrusted(const std::vector<Reading<Q>>& row, Place place, std::vector<Condition>& found) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    // A missing reading is a packet that the radio lost, which is no fault of the pack.
    if (row[i].valid() || row[i].validity() == Validity::missing) continue;
    found.push_back(
        {fmt::format("untrusted:{}", static_cast<int>(place)), Severity::warning,
         fmt::format("Untrusted reading: {}, {}", place_text(place, static_cast<int>(i + 1)),
                     doubt_text(row[i].validity()))});
    return;
  }
}

}  // namespace

std::vector<Condition> pack_conditions(const LivePack& pack, Moment now) {
  std::vector<Condition> found;
  if (pack.freshness(now) == Freshness::stale && pack.age(now) >= link_alarm_after &&
      !pack.asleep()) {
    found.push_back({"link", Severity::warning, "Link lost: no data from the car"});
  }
  if (pack.freshness(now) != Freshness::live) return found;

  const Snapshot& latest = *pack.latest();
  if (!latest.status.latched.has(Fault::sensor_lost)) {
    add_untrusted(latest.cells, Place::cell, found);
    add_untrusted(latest.sensors, Place::sensor, found);
  }
  if (!pack.description()) return found;
  FaultSet told = latest.status.latched;  // The trip's own alarm covers these.
  for (const Margin& margin : margins(pack.description()->limits, latest.survey())) {
    const Fault fault = margin.nearest.fault;
    if (!margin.warned() || told.has(fault)) continue;
    told.add(fault);
    const bool act = margin.passive && margin.room <= 0;
    found.push_back({warning_key(fault) + (act ? ":act" : ""),
                     act ? Severity::critical : Severity::warning, warning_text(margin)});
  }
  return found;
}

std::string warning_key(Fault fault) { return fmt::format("near:{}", name_of(fault)); }

Condition trip_condition(const Trip& trip) {
  return {"trip:" + trip.key(), Severity::critical, "Trip. " + finding_text(trip.finding)};
}

}  // namespace packwatch::ground
