#include "ground/rules/limits/limit_rule.h"

#include <fmt/core.h>

#include "common/measures/margin.h"
#include "common/text/names.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// Of the warning that comes before this fault.
std::string warning_key(Fault fault) { return fmt::format("near:{}", name_of(fault)); }

std::string warning_text(const Margin& margin) {
  const Fault fault = margin.nearest.fault;
  const std::string detail = detail_text(margin.nearest);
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

void add_near_limits(const Description& car, const Snapshot& latest,
                     std::vector<Condition>& found) {
  FaultSet told = latest.status.latched;  // The trip's own alarm covers these.
  for (const Margin& margin : margins(car.limits, latest.survey())) {
    const Fault fault = margin.nearest.fault;
    if (!margin.warned() || told.has(fault)) continue;
    told.add(fault);
    if (margin.passive && margin.room <= 0) {
      found.push_back({warning_key(fault) + ":act", Severity::critical,
                       "Tell the driver to stop. " + finding_text(margin.nearest),
                       car.systems.has(System::other_bms) ? "LIMIT CROSSED" : "DRIVER MUST ACT"});
    } else {
      found.push_back({warning_key(fault), Severity::warning, warning_text(margin)});
    }
  }
}

void add_flagged(const Status& status, std::vector<Condition>& found) {
  for (const auto& [flag, reason] :
       {std::pair{Flag::current_reads_nothing, Reason::current_reads_nothing},
        {Flag::pack_voltage_disagrees, Reason::pack_voltage_disagrees}}) {
    if (status.flags.has(flag))
      found.push_back({std::string{name_of(reason)}, Severity::warning, cross_check_text(reason)});
  }
  if (status.flags.has(Flag::recovering)) {
    found.push_back({"recovering", Severity::warning,
                     "The flat pack is live, for charging only. Its fault is still latched"});
  }
}

}  // namespace

std::vector<Condition> LimitRule::conditions(Moment now) const {
  std::vector<Condition> found;
  const Snapshot* const live = pack().live(now);
  if (!live) return found;
  if (!live->status.latched.has(Fault::sensor_lost)) {
    add_untrusted(live->cells, Place::cell, found);
    add_untrusted(live->sensors, Place::sensor, found);
  }
  if (pack().description()) add_near_limits(*pack().description(), *live, found);
  add_flagged(live->status, found);
  return found;
}

// A warning is not gone just because its trip has come.
std::vector<std::string> LimitRule::lingering(const Snapshot& live) const {
  std::vector<std::string> keys;
  for (const Fault fault : live.status.present) keys.push_back(warning_key(fault));
  return keys;
}

}  // namespace packwatch::ground
