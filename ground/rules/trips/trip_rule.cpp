#include "ground/rules/trips/trip_rule.h"

#include <fmt/core.h>

#include "ground/rules/trips/logged_trips.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

constexpr const char* unheard_key_prefix = "unheard:";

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
  for (const RaisedAlarm& alarm : past.alarms()) alarmed_before_.insert(alarm.key);
}

std::vector<std::string> TripRule::lingering(const Snapshot& live) const {
  if (!evidence_.trip() || live.status.latched.empty()) return {};
  return {alarm_key(*evidence_.trip())};
}

void TripRule::on_gauges(const GaugeReport& report) {
  evidence_.hear(report);
  tally_.hear(report);
  for (const UnheardTrips& trips : tally_.take_news()) {
    const std::string key = unheard_key_prefix + std::to_string(trips.span.high.count);
    if (!context_.from_recording() && !alarmed_before_.contains(key))
      context_.raise({key, Severity::warning, trips.text()});
  }
}

void TripRule::on_event(const Event& event) {
  evidence_.hear(event);
  tally_.hear(event);
  const Snapshot* const live = pack().live(context_.now());
  if (ends_recovery_unasked(event) && live && live->status.latched.has(event.finding.fault)) {
    context_.raise({fmt::format("recovery_ended:{}-{}", event.boot_id, event.number),
                    Severity::warning, event_text(event)});
  }
}

void TripRule::announce(const Trip& trip) {
  tally_.hear_announced(tally_.time_of(trip));
  if (!context_.from_recording())
    context_.raise({alarm_key(trip), Severity::critical, "Trip. " + finding_text(trip.finding)});
}

const RaisedAlarm* TripRule::unheard_alarm() const {
  return context_.alarms().unacknowledged(unheard_key_prefix);
}

}  // namespace packwatch::ground
