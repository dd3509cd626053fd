#include "ground/rules/trips/logged_trips.h"

#include <map>

#include "ground/checklists/progress.h"

namespace packwatch::ground {

TripEvidence logged_evidence(const db::Reader& log, Millis time) {
  TripEvidence evidence;
  for (const Event& event : log.events()) {
    if (event.time > time) break;
    evidence.hear(event);
    if (event.kind == EventKind::trip && event.first) {
      evidence.hear(Trip{event.boot_id, event.number, event.finding, event.time});
    }
  }
  if (!evidence.trip()) return evidence;
  const Millis tripped = *evidence.trip()->time;
  evidence.hear(log.description_at(tripped).value_or(Description{}));
  log.for_each_snapshot(tripped - TripEvidence::lead_up_span, tripped,
                        [&](const Snapshot& old) { evidence.hear(old); });
  if (const std::optional<Snapshot> frame = log.freeze_frame(tripped)) evidence.hear(*frame);
  evidence.hear(GaugeReport{tripped, Origin::at_trip, gauges_of(log.samples_at(tripped))});
  return evidence;
}

TripTally tally_of(const db::Reader& log) {
  std::map<Millis, Gauges> reports;
  for (const Signal& signal : log.logged_signals()) {
    for (const Gauge gauge : {Gauge::trip_count, Gauge::last_trip}) {
      if (signal.name != info(gauge).name) continue;
      log.for_each_sample(signal, {}, db::Reader::end_of_time, [&](Millis time, double value) {
        reports[time].set_count(gauge, Quantity<plain_number>::from_si(value).count);
      });
    }
  }
  TripTally tally;
  auto report = reports.begin();
  const auto hear_until = [&](Millis end) {
    for (; report != reports.end() && report->first < end; ++report)
      tally.hear(GaugeReport{report->first, Origin::live, report->second});
  };
  for (const Segment& segment : log.segments()) {
    hear_until(segment.start);
    tally.hear(segment);
  }
  hear_until(db::Reader::end_of_time);
  // Last, since the log does not say when each was heard.
  for (const Event& event : log.events()) tally.hear(event);
  for (const ChecklistEntry& entry : log.checklist_entries()) {
    if (entry.action == action::trip && entry.time && !entry.run.starts_with(unheard_run_prefix))
      tally.hear_announced(*entry.time);
  }
  return tally;
}

}  // namespace packwatch::ground
