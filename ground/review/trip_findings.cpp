#include "ground/review/trip_findings.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/pack/wording.h"
#include "ground/review/checklist_runs.h"

namespace packwatch::ground {
namespace {

constexpr Millis lead_up_told = 10_s;

/// What the limit was watching, in its own counts.
std::optional<std::int32_t> watched_value(const Finding& trip, const Snapshot& snapshot) {
  const auto count = [](auto reading) {
    return reading.valid() ? std::optional{reading.value().count} : std::nullopt;
  };
  const std::size_t index = trip.channel - 1U;
  if (!info(trip.fault).unit) return std::nullopt;
  if (trip.place == Place::cell && index < snapshot.cells.size())
    return count(snapshot.cells[index]);
  if (trip.place == Place::sensor && index < snapshot.sensors.size())
    return count(snapshot.sensors[index]);
  if (trip.place == Place::string) return count(snapshot.pack_voltage());
  return trip.place == Place::current_sensor ? count(snapshot.status.current) : std::nullopt;
}

std::string lead_up_text(const db::Reader& log, const Event& trip) {
  std::vector<Snapshot> before;
  log.for_each_snapshot(trip.time - lead_up_told, trip.time - 1_ms,
                        [&](const Snapshot& each) { before.push_back(each); });
  if (before.empty()) return "Nothing was heard of the seconds before.";
  std::string words;
  if (const auto value = watched_value(trip.finding, before.front())) {
    words = fmt::format(
        "{} before, it read {}. ",
        duration_text(Millis{((trip.time - before.front().time).count + 500) / 1000 * 1000}),
        value_text(*value, *info(trip.finding.fault).unit));
  }
  const Status& status = before.back().status;
  if (!status.current.valid()) return words + "The current was unknown.";
  words += fmt::format("The pack was {} {}", status.current.value() > 0_mA ? "taking" : "giving",
                       with_unit(status.current.value().magnitude()));
  return words + (status.speed.valid() ? " at " + with_unit(status.speed.value()) : "") + ".";
}

}  // namespace

std::vector<RunFinding> trip_findings(const db::Reader& log) {
  const std::vector<Event> events = log.events();
  const std::vector<ChecklistRun> runs = clearings(log.checklist_entries());
  std::vector<RunFinding> found;
  for (auto trip = events.begin(); trip != events.end(); ++trip) {
    if (trip->kind != EventKind::trip || !trip->first) continue;
    std::string detail = lead_up_text(log, *trip);
    const auto end = std::find_if(trip + 1, events.end(), [](const Event& each) {
      return each.kind == EventKind::cleared || (each.kind == EventKind::trip && each.first);
    });
    for (auto later = trip + 1; later != end; ++later) {
      if (later->kind == EventKind::trip)
        detail += " Then: " + lower_case(title_of(later->finding.fault)) + ".";
    }
    if (end != events.end() && end->kind == EventKind::cleared)
      detail += " Latched for " + duration_text(end->time - trip->time) + ".";
    const std::string key = Trip{trip->boot_id, trip->number}.key();
    const auto run = std::ranges::find_if(runs, [&](const ChecklistRun& each) {
      return each.progress.trip && each.progress.trip->item == key;
    });
    if (run != runs.end()) detail += " " + run->outcome();
    found.push_back({Tone::fault,
                     "trip",
                     trip->finding.place,
                     trip->finding.channel,
                     trip->time,
                     {trip->time - 60_s, trip->time + 30_s},
                     event_text(*trip),
                     detail});
  }
  return found;
}

}  // namespace packwatch::ground
