#include "ground/rules/trips/trip_rule.h"

#include <fmt/core.h>

#include "common/text/names.h"
#include "ground/rules/trips/logged_trips.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// A fault's own event, with its place and value, comes within this unless it was lost.
constexpr Millis event_awaited = 1200_ms;

constexpr Millis latch_comes_within = 1_s;
/// A snapshot bears the time of its scan, so it may show a trip from just after that.
constexpr Millis scan_leads_by = 500_ms;

std::string alarm_key(const Trip& trip) { return "trip:" + trip.key(); }

/// Whether the car has ended the charge of a flat battery by itself.
bool ends_recovery_unasked(const Event& event) {
  const Reason why = event.finding.reason;
  return event.kind == EventKind::recovery_ended && why != Reason::button &&
         why != Reason::charger && why != Reason::main_switch;
}

}  // namespace

TripRule::TripRule(RuleContext& context, const db::Reader& past)
    : Rule(context), evidence_(logged_evidence(past, past.end())), tally_(tally_of(past)) {
  tally_.take_news();  // These have had their alarms. The latest may have too.
  for (const RaisedAlarm& alarm : past.alarms()) {
    alarmed_before_.insert(alarm.key);
    if (alarm.kind() == "trip" && pack().latest_trip_of(alarm.about.fault))
      told_[alarm.about.fault] = {alarm.key, alarm.time.value_or(Millis{})};
  }
}

std::vector<std::string> TripRule::lingering(const Snapshot& latest) const {
  std::vector<std::string> keys;
  for (const auto& [fault, told] : told_) {
    if (latest.status.latched.has(fault)) keys.push_back(told.key);
  }
  return keys;
}

void TripRule::on_newest(const Snapshot& snapshot) {
  const FaultSet latched = snapshot.status.latched;
  std::erase_if(told_, [&](const auto& each) {
    return !latched.has(each.first) && snapshot.time > each.second.time;
  });
  std::erase_if(untold_since_, [&](const auto& each) {
    return !latched.has(each.first) || told_.contains(each.first);
  });
  for (const Fault fault : latched) {
    if (told_.contains(fault)) continue;
    const Millis since = untold_since_.try_emplace(fault, snapshot.time).first->second;
    if (snapshot.time - since < event_awaited) continue;
    const Event* const known = pack().latest_trip_of(fault);
    raise(fmt::format("trip:{}-{}", name_of(fault), since.count),
          known ? known->finding : Finding{fault}, since);
    told_without_its_event_[fault] = since;
  }
}

void TripRule::on_gauges(const GaugeReport& report) {
  evidence_.hear(report);
  tally_.hear(report);
  // A latch that stands has been counted too, and must first say which trip it is.
  const bool latched = !pack().latest() || !pack().latest()->status.latched.empty();
  if (!latched || (latch_heard_at_ &&
                   (context_.now().steady - *latch_heard_at_).magnitude() <= latch_comes_within))
    tell_of(tally_.take_news());
}

// A live car will be heard again, and so may a latch that still stands.
void TripRule::finish() {
  if (context_.from_recording() && pack().latest() && pack().latest()->status.latched.empty())
    tell_of(tally_.take_the_rest());
}

void TripRule::tell_of(const std::vector<UnheardTrips>& news) {
  for (const UnheardTrips& trips : news) {
    const std::string key = "unheard:" + std::to_string(trips.span.high.count);
    if (!alarmed_before_.contains(key))
      context_.raise({.key = key, .text = trips.text(), .about = trips.last});
    unheard_.push_back(trips);
    counted_until_ = trips.span.high;
  }
}

void TripRule::on_event(const Event& event) {
  evidence_.hear(event);
  tally_.hear(event);
  if (event.kind == EventKind::trip && !event.first)
    raise(alarm_key({event.boot_id, event.number}), event.finding, event.time);

  const Snapshot* const latest = pack().incoming(context_.now());
  if (ends_recovery_unasked(event) && latest && latest->status.latched.has(event.finding.fault)) {
    context_.raise({fmt::format("recovery_ended:{}-{}", event.boot_id, event.number),
                    Severity::warning, event_text(event)});
  }
}

void TripRule::announce(const Trip& trip) {
  tally_.hear_announced(tally_.time_of(trip));
  raise(alarm_key(trip), trip.finding, tally_.time_of(trip));
}

void TripRule::raise(const std::string& key, const Finding& finding, Millis time) {
  if (const auto early = told_without_its_event_.find(finding.fault);
      early != told_without_its_event_.end() && time <= early->second + scan_leads_by) {
    told_without_its_event_.erase(early);
    return;
  }
  const auto told = told_.try_emplace(finding.fault, Told{key, time}).first;
  if (time > told->second.time) told->second = {key, time};
  context_.raise({.key = key,
                  .severity = Severity::critical,
                  .text = "Trip. " + finding_text(finding, pack().segments()),
                  .about = finding},
                 time);
}

std::optional<TripRule::Outlasted> TripRule::outlasted_latch() const {
  const Event* carried = nullptr;
  Millis since{-1};  // The clear before.
  for (const Event& event : tally_.events()) {
    if (event.kind == EventKind::still_latched && event.first && !carried) carried = &event;
    if (event.kind != EventKind::cleared) continue;
    if (carried && carried->time > counted_until_ && !tally_.announced_in({since, event.time}))
      return Outlasted{{carried->boot_id, carried->number, carried->finding, carried->time}, event};
    carried = nullptr;
    since = event.time;
  }
  return std::nullopt;
}

}  // namespace packwatch::ground
