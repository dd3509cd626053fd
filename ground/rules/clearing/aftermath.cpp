#include "ground/rules/clearing/aftermath.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "common/measures/margin.h"
#include "common/text/strings.h"
#include "ground/rules/sensors_heard.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

constexpr Millis kept_for = 3600_s;
constexpr Millis sure_after_a_boot = 5_s;
constexpr Decicelsius has_heated = 3_degC;

/// In words, if a sensor has risen from its coolest, which this keeps up to date.
std::optional<std::string> heat_in(const std::vector<Reading<Decicelsius>>& sensors,
                                   std::vector<std::optional<Decicelsius>>& coolest,
                                   const PackSegments& segments) {
  coolest.resize(std::max(coolest.size(), sensors.size()));
  for (std::size_t i = 0; i < sensors.size(); ++i) {
    if (!sensors[i].valid()) continue;
    const Decicelsius value = sensors[i].value();
    coolest[i] = std::min(value, coolest[i].value_or(value));
    if (value - *coolest[i] < has_heated) continue;
    return fmt::format("The pack heated: {} went from {} to {}.",
                       place_text(Place::sensor, static_cast<int>(i + 1), segments),
                       with_unit(*coolest[i]), with_unit(value));
  }
  return std::nullopt;
}

}  // namespace

bool Aftermath::Look::differs_from(const Look& other) const {
  if (moving || other.moving || latched != other.latched || cells_past != other.cells_past ||
      present != other.present || active != other.active)
    return true;
  for (std::size_t i = 0; i < std::min(sensors.size(), other.sensors.size()); ++i) {
    const bool both = sensors[i].valid() && other.sensors[i].valid();
    if (both && (sensors[i].value() - other.sensors[i].value()).magnitude() >= 1_degC) return true;
  }
  return false;
}

void Aftermath::Look::judge_cells(const Snapshot& snapshot, const Limits& limits) {
  for (std::size_t i = 0; i < std::min(snapshot.cells.size(), max_cells); ++i) {
    if (!snapshot.cells[i].valid()) continue;
    cells_well.set(i, limits.size() > 0);
    for (const Limit<Millivolts>& limit : limits.voltage) {
      if (limit.place != Place::cell) continue;
      if (limit.warned_by(snapshot.cells[i].value())) cells_well.reset(i);
      if (limit.reached_by(snapshot.cells[i].value())) cells_past.set(i);
    }
  }
}

bool Aftermath::hear(const Snapshot& snapshot, const Limits& limits) {
  const Status& status = snapshot.status;
  if (status.latched.empty()) return false;
  // After a boot the car takes a moment to be sure that it stands, and that its faults are gone.
  const bool starting = is_starting(snapshot.time);
  Look look{status.motion() == Motion::moving && (!starting || status.speed.value() != 0_kmh),
            status.latched, status.present,
            starting ? FaultSet{} : (status.present & status.latched) - limit_faults,
            sensors_with_hottest(snapshot)};
  for (const Margin& margin : margins(limits, snapshot.survey())) {
    if (margin.room <= 0 && status.latched.has(margin.nearest.fault))
      look.active.add(margin.nearest.fault);
  }

  look.judge_cells(snapshot, limits);

  const auto after = looks_.upper_bound(snapshot.time);
  if (after != looks_.begin()) {
    const auto& [time, before] = *std::prev(after);
    if (snapshot.time - time < 1_s && !look.differs_from(before)) return false;
  }
  looks_.insert_or_assign(after, snapshot.time, std::move(look));
  looks_.erase(looks_.begin(), looks_.lower_bound(looks_.rbegin()->first - kept_for));
  return true;
}

void Aftermath::hear(const Event& event) {
  if (event.kind == EventKind::trip || event.kind == EventKind::cleared)
    events_.emplace(event.time, event);
}

bool Aftermath::is_starting(Millis time) const {
  const auto next = std::ranges::upper_bound(boots_, time);
  return next != boots_.begin() && time - *std::prev(next) < sure_after_a_boot;
}

std::optional<Millis> Aftermath::cleared_at(Millis tripped) const {
  const Millis over = over_by(tripped);
  const auto [first, last] = events_.equal_range(over);
  const bool cleared = std::any_of(
      first, last, [](const auto& each) { return each.second.kind == EventKind::cleared; });
  return cleared ? std::optional{over} : std::nullopt;
}

Millis Aftermath::over_by(Millis tripped) const {
  const auto end = std::find_if(events_.upper_bound(tripped), events_.end(), [](const auto& each) {
    return each.second.kind == EventKind::cleared || each.second.first;
  });
  return end == events_.end() ? Millis{INT64_MAX} : end->first;
}

std::optional<Upset> Aftermath::movement_in(Range<Millis> span) const {
  for (auto look = looks_.upper_bound(span.low); look != looks_.end() && look->first < span.high;
       ++look) {
    if (look->second.moving) return Upset{look->first, "The car moved."};
  }
  return std::nullopt;
}

std::optional<Upset> Aftermath::change_in(Range<Millis> span, const PackSegments& segments) const {
  for (auto each = events_.upper_bound(span.low); each != events_.end() && each->first < span.high;
       ++each) {
    if (each->second.kind == EventKind::trip)
      return Upset{each->first, "New fault: " + titles_of({each->second.finding.fault}) + "."};
  }

  auto each = looks_.upper_bound(span.low);
  if (each != looks_.begin()) --each;  // How things stood at the start.
  std::optional<FaultSet> at_first;
  std::optional<FaultSet> throughout;
  CellMask were_well;
  std::vector<std::optional<Decicelsius>> coolest = last_read_by(span.low);
  for (; each != looks_.end() && each->first < span.high; ++each) {
    const auto& [time, look] = *each;
    if (!at_first) at_first = look.latched;
    if (const FaultSet added = look.latched - *at_first; !added.empty())
      return Upset{time, "New fault: " + titles_of(added) + "."};
    if (const FaultSet back = look.active - throughout.value_or(look.active); !back.empty())
      return Upset{time, "This came back: " + titles_of(back) + "."};
    throughout = throughout.value_or(look.present) & look.present;
    for (std::size_t i = 0; look.cells_past.any() && i < max_cells; ++i) {
      if (look.cells_past[i] && were_well[i])
        return Upset{time, capitalised(place_text(Place::cell, static_cast<int>(i + 1), segments)) +
                               " reached its limit."};
    }
    were_well |= look.cells_well;

    if (const auto why = heat_in(look.sensors, coolest, segments)) return Upset{time, *why};
  }
  return std::nullopt;
}

// A sensor that is not being read is held against what it last said.
std::vector<std::optional<Decicelsius>> Aftermath::last_read_by(Millis time) const {
  std::vector<std::optional<Decicelsius>> last;
  for (auto each = std::make_reverse_iterator(looks_.upper_bound(time)); each != looks_.rend();
       ++each) {
    const std::vector<Reading<Decicelsius>>& sensors = each->second.sensors;
    last.resize(std::max(last.size(), sensors.size()));
    for (std::size_t i = 0; i < sensors.size(); ++i) {
      if (!last[i] && sensors[i].valid()) last[i] = sensors[i].value();
    }
    if (std::ranges::all_of(last, &std::optional<Decicelsius>::has_value)) break;
  }
  return last;
}

bool Aftermath::covers(Range<Millis> span, Millis longest_gap) const {
  if (std::ranges::any_of(boots_, [&](Millis boot) { return span.contains(boot); })) return false;
  Millis last = span.low;
  for (auto look = looks_.upper_bound(span.low); look != looks_.end() && look->first < span.high;
       ++look) {
    if (look->first - last > longest_gap) return false;
    last = look->first;
  }
  return span.high - last <= longest_gap;
}

}  // namespace packwatch::ground
