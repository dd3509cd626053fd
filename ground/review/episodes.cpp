#include "ground/review/episodes.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "common/text/strings.h"
#include "ground/review/checklist_runs.h"
#include "ground/review/trip_findings.h"
#include "ground/rules/trips/logged_trips.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// A red light is not a stop, and a push across the pit is not a drive.
constexpr Millis shortest_stop = 30_s;
constexpr Millis shortest_drive = 3_s;
constexpr Millis longest_silence_in_a_phase = 90_s;

}  // namespace

void PhaseTracker::hear(const Snapshot& snapshot, Milliamps driving_current) {
  const Status& status = snapshot.status;
  const bool driving = status.motion() == Motion::unknown
                           ? status.current.value() < -driving_current
                           : status.motion() == Motion::moving;
  const Episode::Kind kind = driving ? Episode::Kind::drive : Episode::Kind::stop;
  if (phases_.empty() || snapshot.time - phases_.back().span.high > longest_silence_in_a_phase) {
    phases_.push_back({kind, {snapshot.time, snapshot.time}});
  }
  differs_since_ = kind == phases_.back().kind
                       ? std::nullopt
                       : std::optional{differs_since_.value_or(snapshot.time)};
  if (differs_since_ &&
      snapshot.time - *differs_since_ >= (driving ? shortest_drive : shortest_stop)) {
    phases_.back().span.high = *differs_since_;
    phases_.push_back({kind, {*std::exchange(differs_since_, std::nullopt)}});
  }
  phases_.back().span.high = snapshot.time;
}

std::vector<Episode> PhaseTracker::phases() const {
  std::vector<Episode> all = phases_;
  for (Episode& phase : all)
    phase.text = (phase.kind == Episode::Kind::drive ? "Drive, " : "Stop, ") +
                 duration_text(phase.span.high - phase.span.low);
  return all;
}

std::vector<Episode> logged_episodes(const db::Reader& log) {
  using enum Episode::Kind;
  std::vector<Episode> all;
  for (const ChargeRecord& each : log.charges())
    all.push_back(
        {charge, {each.start, each.end}, fmt::format("Charge, {:.1f} Ah", each.amp_hours)});
  for (const Outage& each : log.outages())
    all.push_back({outage, {each.from, each.to}, "Outage, " + duration_text(each.to - each.from)});
  for (const ChecklistRun& run : checklist_runs(log.checklist_entries())) {
    if (run.span()) all.push_back({checklist, *run.span(), run.title() + ". " + run.outcome()});
  }
  const TripTally tally = tally_of(log);
  const std::vector<Event>& events = tally.events();
  for (const std::size_t i : tally.latch_starts())
    all.push_back({trip, {events[i].time, events[i].time}, event_text(events[i])});
  for (const UnheardTrips& each : tally.unheard())
    all.push_back({trip, {each.span.high, each.span.high}, each.text()});
  for (const Note& each : log.notes())
    all.push_back({note, {each.time, each.time}, each.person + ": " + each.text});
  return all;
}

}  // namespace packwatch::ground
