#include "ground/rules/trips/trip_evidence.h"

#include <algorithm>

namespace packwatch::ground {
namespace {

constexpr std::size_t snapshots_kept = 150;
constexpr std::size_t trips_kept = 64;

}  // namespace

void TripEvidence::hear(const Trip& trip) {
  if (trip_ && trip_->key() == trip.key()) return;
  if (trip_ && trip_->time && trip.time && *trip.time < *trip_->time) return;
  trip_ = trip;
  lead_up_.clear();
  for (const Snapshot& snapshot : recent_) add_to_lead_up(snapshot);
  if (at_trip()) add_to_lead_up(*at_trip_);
}

void TripEvidence::hear(const Event& event) {
  if (event.kind != EventKind::trip || event.first) return;
  trips_.push_back(event);
  if (trips_.size() > trips_kept) trips_.pop_front();
}

void TripEvidence::hear(const Snapshot& snapshot) {
  add_to_lead_up(snapshot);
  if (snapshot.origin == Origin::at_trip) {
    if (!at_trip_ || snapshot.time >= at_trip_->time) at_trip_ = snapshot;
    if (at_trip_->time == gauges_at_trip_.time) at_trip_->gauges = gauges_at_trip_.gauges;
    return;
  }
  recent_.push_back(snapshot);
  if (recent_.size() > snapshots_kept) recent_.pop_front();
}

void TripEvidence::hear(const GaugeReport& report) {
  if (report.origin != Origin::at_trip) return;
  gauges_at_trip_ = report;
  if (at_trip_ && at_trip_->time == report.time) at_trip_->gauges = report.gauges;
}

void TripEvidence::add_to_lead_up(const Snapshot& snapshot) {
  if (!trip_ || !trip_->time) return;
  const Millis before = *trip_->time - snapshot.time;
  if (before >= 0_ms && before <= lead_up_span) lead_up_.add(snapshot);
}

std::vector<Event> TripEvidence::later_faults() const {
  std::vector<Event> later;
  for (const Event& event : trips_) {
    if (trip_ && event.time >= trip_->time.value_or(event.time)) later.push_back(event);
  }
  std::ranges::stable_sort(later, {}, &Event::time);
  return later;
}

const Snapshot* TripEvidence::at_trip() const {
  return trip_ && at_trip_ && trip_->time == at_trip_->time ? &*at_trip_ : nullptr;
}

}  // namespace packwatch::ground
