#include "ground/rules/clearing/clearing_rule.h"

#include "db/reader.h"
#include "ground/rules/heating/heating_rule.h"
#include "ground/rules/trips/trip_rule.h"

namespace packwatch::ground {
ClearingRule::ClearingRule(RuleContext& context, const db::Reader& past)
    : Rule(context),
      clearing_(
          context.settings().checklist ? *context.settings().checklist : load_clearing_checklist(),
          past.checklist_entries(), context.rule<TripRule>().tally(), pack(),
          [this](const ChecklistEntry& entry) { context_.log().add(entry); }) {
  clearing_.hear(pack().systems());
  for (const Segment& boot : past.segments()) clearing_.logged().hear(boot);
  for (const Event& event : past.events()) clearing_.logged().hear(event);
}

// A bad finding takes the banner whatever else is wrong, so its alarms need no headline.
std::vector<Condition> ClearingRule::conditions(Moment now) const {
  std::vector<Condition> found;
  if (clearing_.in_doubt()) {
    found.push_back({.key = "latch_in_doubt",
                     .text = "The latch is gone, and no clear has been heard",
                     .voice = Condition::Voice::quiet});
  }
  const Progress& progress = walkthrough().progress();
  const Snapshot* const live = pack().incoming(now);
  if (!live || !progress.do_not_restart()) return found;
  if (progress.clear && progress.clear->action == action::cleared_against_finding) {
    found.push_back({"restart:" + progress.run, Severity::critical,
                     "The fault was cleared although the inspection said: do not restart",
                     no_headline});
  }
  if (live->status.latched.empty() && live->status.any_contactor_closed()) {
    found.push_back({"in_use", Severity::critical,
                     "The pack is live although something was found wrong with it. Switch it off",
                     no_headline});
  }
  if (live->status.flags.has(Flag::recovering)) {
    found.push_back(
        {"recovery:" + progress.run, Severity::critical,
         "The pack is charging although the inspection found something wrong. Switch it off",
         no_headline});
  }
  return found;
}

void ClearingRule::on_description(const Segment& /*segment*/, const Description& car) {
  clearing_.hear(car.systems);
}

// The checklists in the log say which trips are old news, so a trip's alarm starts here.
void ClearingRule::on_trip(const Trip& trip) {
  if (clearing_.hear(trip)) context_.rule<TripRule>().announce(trip);
}

void ClearingRule::on_newest(const Snapshot& snapshot) {
  const Moment now = context_.now();
  const Millis lag = pack().measured_lag();
  clearing_.set_clock(snapshot.time, {now.steady - lag, now.wall - lag});
  observe(context_.from_recording() ? &snapshot : pack().live(now));
}

void ClearingRule::on_event(const Event& event) {
  clearing_.hear(event);
  if (event.kind != EventKind::still_latched && event.kind != EventKind::cleared) return;
  auto& trips = context_.rule<TripRule>();
  while (const std::optional<TripRule::Outlasted> latch = trips.outlasted_latch()) {
    if (!clearing_.hear(latch->trip)) return;
    trips.announce(latch->trip);
    clearing_.hear(latch->clear);
  }
}

void ClearingRule::record_the_unheard() {
  for (const UnheardTrips& trips : context_.rule<TripRule>().take_unheard()) clearing_.hear(trips);
}

void ClearingRule::observe(const Snapshot* live) {
  // To the checklist, a BMS that reports no fault flags is as good as no link.
  const bool tells_of_faults = live && !live->status.flags.has(Flag::faults_unknown);
  clearing_.hear_heating(context_.rule<HeatingRule>().any_heating());
  clearing_.observe(tells_of_faults ? live : nullptr, context_.now());
  for (const ChecklistEntry& end : clearing_.take_vanished()) {
    const Severity severity =
        end.item == ending::latch_lost ? Severity::critical : Severity::warning;
    context_.raise({"vanished:" + end.run, severity, end.note});
  }
}

}  // namespace packwatch::ground
