#include "ground/rules/clearing/clearing_rule.h"

#include "db/reader.h"
#include "ground/rules/trips/trip_rule.h"

namespace packwatch::ground {
namespace {

constexpr const char* vanished_key_prefix = "vanished:";

}  // namespace

ClearingRule::ClearingRule(RuleContext& context, const db::Reader& past)
    : Rule(context),
      clearing_(
          context.settings().checklist ? *context.settings().checklist : load_clearing_checklist(),
          past.checklist_entries(), context.rule<TripRule>().tally(),
          [this](const ChecklistEntry& entry) { context_.log().add(entry); }) {
  clearing_.hear(pack().systems());
}

// A bad finding takes the banner whatever else is wrong, so these need no headline.
std::vector<Condition> ClearingRule::conditions(Moment now) const {
  std::vector<Condition> found;
  const Progress& progress = walkthrough().progress();
  const Snapshot* const live = pack().live(now);
  if (!live || !progress.do_not_restart()) return found;
  if (progress.clear) {
    found.push_back({"restart:" + progress.run, Severity::critical,
                     "The fault was cleared although the inspection said: do not restart",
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

const RaisedAlarm* ClearingRule::vanished_alarm() const {
  return context_.alarms().unacknowledged(vanished_key_prefix);
}

void ClearingRule::observe(const Snapshot* live) {
  // To the checklist, a BMS that reports no fault flags is as good as no link.
  const bool tells_of_faults = live && !live->status.flags.has(Flag::faults_unknown);
  clearing_.observe(tells_of_faults ? live : nullptr, context_.now());
  for (const ChecklistEntry& end : clearing_.take_vanished()) {
    const Severity severity =
        end.item == ending::latch_lost ? Severity::critical : Severity::warning;
    if (!context_.from_recording())
      context_.raise({vanished_key_prefix + end.run, severity, end.note});
  }
}

}  // namespace packwatch::ground
