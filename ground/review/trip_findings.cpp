#include "ground/review/trip_findings.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "common/text/names.h"
#include "common/text/strings.h"
#include "ground/review/checklist_runs.h"
#include "ground/rules/trips/logged_trips.h"
#include "ground/wording/wording.h"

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

/// What an event adds to the story of the latch that `start` began, with a space before it.
std::string sequel_text(const Event& start, const Event& later) {
  const bool heard = start.kind == EventKind::trip;
  const bool latched_with_it =
      !heard && later.kind == EventKind::still_latched && later.time == start.time;
  if (later.kind == EventKind::trip || latched_with_it)
    return " Then: " + lower_case(title_of(later.finding.fault)) + ".";
  if (later.kind == EventKind::recovery_began) return " Then: let in for charging only.";
  if (later.kind == EventKind::recovery_ended) return " " + event_text(later) + ".";
  if (later.kind != EventKind::cleared) return "";
  return heard ? " Latched for " + duration_text(later.time - start.time) + "."
               : " Cleared at " + clock_text(later.time) + ".";
}

/// A trip that was never heard has no key in the log, so its checklist is known by its time.
bool clears(const ChecklistRun& run, const Event& trip, Range<Millis> latch) {
  if (trip.kind == EventKind::trip) return run.began_with(trip);
  const std::optional<Range<Millis>> span = run.span();
  return run.progress.trip && span && span->low >= latch.low && span->low < latch.high;
}

RunFinding unheard_finding(const UnheardTrips& trips) {
  return {Urgency::fault,
          "unheard_trip",
          trips.last.place,
          trips.last.channel,
          trips.span.high,
          {trips.span.low - 60_s, trips.span.high + 30_s},
          trips.text(),
          fmt::format(
              "The car's count of trips rose between {} and {}, by {} more than this log "
              "holds. No checklist was begun, so nobody is on record as having inspected the pack.",
              clock_text(trips.span.low), clock_text(trips.span.high), trips.count)};
}

}  // namespace

std::vector<RunFinding> trip_findings(const db::Reader& log) {
  const TripTally tally = tally_of(log);
  const std::vector<Event>& events = tally.events();
  const std::vector<ChecklistRun> runs = clearings(log.checklist_entries());
  const std::vector<std::size_t> starts = tally.latch_starts();
  std::vector<RunFinding> found;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const Event& trip = events[starts[i]];
    const bool heard = trip.kind == EventKind::trip;
    std::string detail = heard ? lead_up_text(log, trip) : "The trip itself is not in this log.";
    const std::size_t next = i + 1 < starts.size() ? starts[i + 1] : events.size();
    Range<Millis> latch{trip.time, next < events.size() ? events[next].time : log.end()};
    for (std::size_t k = starts[i] + 1; k < next; ++k) {
      const Event& later = events[k];
      if (later.kind == EventKind::last_trip) break;
      detail += sequel_text(trip, later);
      if (later.kind != EventKind::cleared) continue;
      latch.high = later.time;
      break;
    }
    const auto run = std::ranges::find_if(
        runs, [&](const ChecklistRun& each) { return clears(each, trip, latch); });
    detail += " " + (run != runs.end() ? run->outcome() : "No checklist is on record for it.");
    found.push_back({Urgency::fault,
                     "trip",
                     trip.finding.place,
                     trip.finding.channel,
                     trip.time,
                     {trip.time - 60_s, trip.time + 30_s},
                     event_text(trip),
                     detail});
  }
  std::ranges::transform(tally.unheard(), std::back_inserter(found), unheard_finding);
  std::ranges::stable_sort(found, {}, &RunFinding::time);
  return found;
}

std::vector<RunFinding> cross_check_findings(const db::Reader& log) {
  std::map<Reason, std::vector<Millis>> times;
  for (const Event& event : log.events()) {
    if (event.kind == EventKind::warning) times[event.finding.reason].push_back(event.time);
  }
  std::vector<RunFinding> found;
  found.reserve(times.size());
  for (const auto& [reason, all] : times) {
    found.push_back(
        {.urgency = Urgency::warning,
         .kind = std::string{name_of(reason)},
         .time = all.front(),
         .evidence = {all.front() - 60_s, all.front() + 30_s},
         .title = cross_check_text(reason),
         .detail = fmt::format("The car warned of it {}, last at {}. It does not trip on this.",
                               counted(std::ssize(all), "time"), clock_text(all.back()))});
  }
  return found;
}

}  // namespace packwatch::ground
