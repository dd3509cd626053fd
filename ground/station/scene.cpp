#include "ground/station/scene.h"

#include "db/reader.h"

namespace packwatch::ground {

void recall(const db::Reader& log, Millis time, LivePack& pack, TripEvidence& evidence) {
  if (const std::optional<Description> car = log.description_at(time)) pack.hear(*car);
  for (const Event& event : log.events()) {
    if (event.time > time) break;
    pack.hear(event);
    evidence.hear(event);
    if (event.kind == EventKind::trip && event.first) {
      evidence.hear(Trip{event.boot_id, event.number, event.finding, event.time});
    }
  }
  if (!evidence.trip()) return;
  const Millis tripped = *evidence.trip()->time;
  log.for_each_snapshot(tripped - TripEvidence::lead_up_span, tripped,
                        [&](const Snapshot& old) { evidence.hear(old); });
  if (const std::optional<Snapshot> frame = log.freeze_frame(tripped)) evidence.hear(*frame);
  evidence.hear(GaugeReport{tripped, Origin::at_trip, gauges_of(log.samples_at(tripped))});
}

}  // namespace packwatch::ground
