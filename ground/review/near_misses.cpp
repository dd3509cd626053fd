#include "ground/review/near_misses.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// Warnings closer together than this are one approach.
constexpr Millis between_approaches = 30_s;

}  // namespace

void NearMisses::merge(const Approach& approach, std::map<Fault, Approach>& into) {
  const auto [known, is_new] = into.try_emplace(approach.nearest.nearest.fault, approach);
  if (is_new) return;
  const int count = known->second.count + 1;
  if (approach.nearest.warning_bands < known->second.nearest.warning_bands)
    known->second = approach;
  known->second.count = count;
}

void NearMisses::hear(const Snapshot& snapshot, const SupplementalReadings& supplemental,
                      const Limits& limits) {
  const Millis now = snapshot.time;
  for (const Fault fault : snapshot.status.latched) {
    under_way_.erase(fault);  // No miss.
    latched_at_[fault] = now;
  }
  std::erase_if(under_way_, [&](const auto& entry) {
    const bool ended = now - entry.second.last > between_approaches;
    if (ended) merge(entry.second, over_);
    return ended;
  });

  Survey survey = snapshot.survey();
  survey.supplemental = supplemental;
  judge(survey, snapshot, limits);
  if (!snapshot.summary) return;

  // What happened between the snapshots that were sent.
  const Summary& between = *snapshot.summary;
  survey.cells.lowest = between.lowest_cell;
  survey.cells.highest = between.highest_cell;
  survey.sensors.lowest = between.coldest;
  survey.sensors.highest = between.hottest;
  for (const Reading<Milliamps> current : {between.least_current, between.most_current}) {
    survey.current = current;
    judge(survey, snapshot, limits);
  }
}

void NearMisses::judge(const Survey& survey, const Snapshot& snapshot, const Limits& limits) {
  const Millis now = snapshot.time;
  bool warned = false;
  limits.for_each([&](const auto& limit) {
    const auto worst = observe(limit, survey).worst;
    warned = warned || (worst && limit.warned_by(worst->value));
  });
  if (!warned) return;
  for (const Margin& margin : margins(limits, survey)) {
    const Fault fault = margin.nearest.fault;
    if (!margin.warned() || !applies(fault, survey, snapshot.status.flags.has(Flag::charging)))
      continue;
    // Nor is the way back from a trip.
    if (const auto latched = latched_at_.find(fault);
        latched != latched_at_.end() && now - latched->second <= between_approaches) {
      latched->second = now;
      continue;
    }
    Approach& approach = under_way_.try_emplace(fault, Approach{margin, now}).first->second;
    if (margin.warning_bands < approach.nearest.warning_bands) approach = {margin, now};
    approach.last = now;
  }
}

std::vector<RunFinding> NearMisses::findings() const {
  std::map<Fault, Approach> all = over_;
  for (const auto& [fault, approach] : under_way_) merge(approach, all);
  std::vector<RunFinding> found;
  for (const auto& [fault, approach] : all) {
    const Finding& nearest = approach.nearest.nearest;
    const std::int32_t room = approach.nearest.room;
    const Unit* const unit = info(fault).unit;
    found.push_back(
        {Urgency::warning,
         near_miss_kind,
         nearest.place,
         nearest.channel,
         approach.time,
         {approach.time - 60_s, approach.time + 60_s},
         (room > 0 ? "Near miss: " : "Limit reached: ") + titles_of({fault}),
         fmt::format(
             "{}: {}. Past the warning level {}.", capitalised(detail_text(nearest)),
             room > 0 && unit ? with_unit(room, *unit) + " to spare" : "no fault was latched",
             counted(approach.count, "time"))});
  }
  return found;
}

}  // namespace packwatch::ground
