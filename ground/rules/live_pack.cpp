#include "ground/rules/live_pack.h"

#include <algorithm>

#include "common/records/link_records.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t events_kept = 100;
constexpr std::size_t turns_kept = 32;
constexpr Millis turns_last = 60_s;
constexpr Millis charging_memory = 10_s;
/// The banner shows stale data at once. The sound waits, so that every hill does not set it off.
constexpr Millis link_lost_after = 5_s;

void apply(const Event& trip, Snapshot& snapshot) {
  snapshot.status.state = State::fault;
  snapshot.status.flags.remove(Flag::recovering);
  snapshot.status.latched.add(trip.finding.fault);
  snapshot.status.present.add(trip.finding.fault);
}

}  // namespace

void LivePack::start_link(bool from_recording) {
  from_recording_ = from_recording;
  latest_.reset();
  gauges_ = {};
  turns_.clear();
  last_charging_.reset();
  unreflected_trip_.reset();
  asleep_ = false;
}

void LivePack::hear_reboot() {
  description_.reset();
  lag_.hear_reboot();
}

void LivePack::hear(const Snapshot& live, Moment now) {
  if (asleep_) lag_ = {};  // A board's clock may stand still while it sleeps.
  if (!from_recording_) lag_.hear(live.time, now);
  latest_ = live;
  if ((live.time - gauges_.time).magnitude() < stale_after() * 3) latest_->gauges = gauges_.gauges;
  heard_at_ = now;
  if (live.summary) turns_.push_front(live);
  while (!turns_.empty() &&
         (turns_.size() > turns_kept || live.time - turns_.back().time > turns_last))
    turns_.pop_back();
  asleep_ = !events_.empty() && events_.front().kind == EventKind::sleep &&
            events_.front().time >= live.time;
  if (live.status.flags.has(Flag::charging)) last_charging_ = live.time;
  // A trip jumps the queue, so a snapshot from just before it can arrive just after.
  if (unreflected_trip_ && live.time < unreflected_trip_->time) apply(*unreflected_trip_, *latest_);
}

void LivePack::hear(const GaugeReport& report) {
  if (report.origin == Origin::live && report.time >= gauges_.time) gauges_ = report;
}

void LivePack::hear(const Event& event) {
  const auto order = [](const Event& e) { return std::pair{e.time, e.number}; };
  events_.insert(std::ranges::lower_bound(events_, order(event), std::greater{}, order), event);
  if (events_.size() > events_kept) events_.pop_back();

  if (event.kind == EventKind::wake) lag_ = {};
  if (!latest_ || event.time < latest_->time) return;
  asleep_ = events_.front().kind == EventKind::sleep;
  if (event.kind == EventKind::trip) {
    unreflected_trip_ = event;
    apply(event, *latest_);
  }
}

Freshness LivePack::freshness(Moment now) const {
  if (!latest_) return Freshness::nothing_yet;
  if (from_recording_) return Freshness::recording;
  if (!incoming(now)) return Freshness::stale;
  // What is late by less, and then falls silent, is a link that is lost.
  if (age(now) < stale_after()) return Freshness::live;
  return lag() * 2 >= stale_after() ? Freshness::late : Freshness::stale;
}

Millis LivePack::stale_after() const {
  if (description_) return silence_for_outage(description_->live_interval);
  return silence_for_outage(latest_ && latest_->summary ? 1_s : snapshot_period);
}

bool LivePack::link_is_lost(Moment now) const {
  return latest_ && !incoming(now) && now.steady - heard_at_.steady >= link_lost_after;
}

Snapshot LivePack::with_earlier_turns() const {
  Snapshot whole = latest_.value_or(Snapshot{});
  const auto fill = [](auto& row, const auto& earlier) {
    for (std::size_t i = 0; i < std::min(row.size(), earlier.size()); ++i) {
      if (row[i].validity() == Validity::missing) row[i] = earlier[i];
    }
  };
  for (const Snapshot& turn : turns_) {
    fill(whole.cells, turn.cells);
    fill(whole.sensors, turn.sensors);
  }
  return whole;
}

const Snapshot* LivePack::live(Moment now) const {
  return freshness(now) == Freshness::live ? &*latest_ : nullptr;
}

const Snapshot* LivePack::incoming(Moment now) const {
  return latest_ && now.steady - heard_at_.steady < stale_after() ? &*latest_ : nullptr;
}

const PackSegments& LivePack::segments() const {
  static const PackSegments none;
  return description_ ? description_->segments : none;
}

const Limits& LivePack::limits() const {
  static const Limits none;
  return description_ ? description_->limits : none;
}

const Event* LivePack::latest_trip_of(Fault fault) const {
  const Event* found = nullptr;
  for (const Event& event : events_) {
    if (event.kind == EventKind::cleared) break;
    if (event.finding.fault != fault) continue;
    if (event.kind == EventKind::trip) return &event;
    if (event.kind == EventKind::still_latched) found = &event;
  }
  return found;
}

bool LivePack::lately_charging() const {
  return last_charging_ && latest_->time - *last_charging_ < charging_memory;
}

}  // namespace packwatch::ground
