#include "ground/view/pack_verdict.h"

#include <algorithm>

#include "common/text/strings.h"
#include "ground/rules/clearing/clearing_rule.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/station/station.h"
#include "ground/view/channel_row.h"
#include "ground/view/readings_now.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// The trip, with what its channel reads now, and the faults that have joined it.
std::string cause(const Station& station, const Status& status, Fault said = Fault::none) {
  const LivePack& pack = station.pack();
  const std::optional<Trip>& trip = station.rule<TripRule>().evidence().trip();
  FaultSet others = status.latched - FaultSet{said};
  if (!trip || !others.has(trip->finding.fault)) {
    if (others.empty()) return "";
    return said == Fault::none ? capitalised(titles_of(others)) : "Also " + titles_of(others);
  }
  others.remove(trip->finding.fault);
  std::string words = finding_text(trip->finding, pack.segments());
  if (said != Fault::none) words = "Tripped on " + titles_of({trip->finding.fault});
  if (const std::string now = reading_now(trip->finding, pack); said == Fault::none && !now.empty())
    words = "Tripped. " + words + ". Now " + now;
  return words + (others.empty() ? "" : ". Also " + titles_of(others));
}

std::string latched_title(const Status& status, bool other_bms) {
  if (status.flags.has(Flag::recovering)) return "FAULT, CHARGING ONLY";
  const std::string fault = other_bms ? "BMS FAULT" : "FAULT";
  if (status.flags.has(Flag::contactors_unknown)) return fault + ", CONTACTORS UNKNOWN";
  return fault + (status.any_contactor_closed() ? ", PACK NOT ISOLATED" : ", PACK ISOLATED");
}

BannerView while_latched(const Station& station, const Status& status,
                         const std::vector<Condition>& conditions) {
  // A fault with no value, while it is present, is worse than a value that is only near a limit.
  const bool other_fault = !((status.present & status.latched) - limit_faults).empty();
  const auto leading = std::ranges::find_if(conditions, [&](const Condition& each) {
    const Fault fault = each.about.fault;
    // An isolated pack takes no charge.
    const bool of_a_limit =
        fault != Fault::none && (!info(fault).only_while_charging || status.latched.has(fault));
    return each.severity == Severity::critical ||
           (of_a_limit && !other_fault && !each.only_close());
  });
  std::string detail = cause(station, status);
  const auto lead_with = [&](const std::string& words, Fault fault) {
    const std::string rest = cause(station, status, fault);
    detail = words + (rest.empty() ? "" : ". " + rest);
  };
  const std::optional<Trip>& trip = station.rule<TripRule>().evidence().trip();
  if (leading != conditions.end() && leading->severity == Severity::critical) {
    lead_with(leading->text, leading->about.fault);
  } else if (leading != conditions.end()) {
    // The cause has the live value of its own channel, which is on its way back.
    const Finding& near = leading->about;
    if (!trip || near.fault != trip->finding.fault || near.channel != trip->finding.channel)
      detail = leading->text + ". Latched: " + titles_of(status.latched);
  } else if (const FaultSet shock = status.present & status.latched & shock_faults;
             !shock.empty()) {
    const Fault fault = *shock.begin();
    const Event* const event = station.pack().latest_trip_of(fault);
    const std::string now = reading_now({fault}, station.pack());
    lead_with(now.empty() ? finding_text(event ? event->finding : Finding{fault})
                          : title_of(fault) + ": " + now,
              fault);
  }
  if (status.flags.has(Flag::recovering)) detail = "Live, and still latched. " + detail;
  if (status.flags.has(Flag::supplemental_recovering))
    detail = "Supplemental battery let in to charge. " + detail;
  return {Urgency::fault, latched_title(status, station.pack().systems().has(System::other_bms)),
          detail};
}

/// Says no more than that BMS has.
BannerView from_other_bms(const LivePack& pack, const Status& status) {
  std::string detail = status.any_contactor_closed() ? "Contactors closed" : "Contactors open";
  if (status.flags.has(Flag::contactors_unknown)) detail = "Contactors unknown";
  if (status.flags.has(Flag::faults_unknown)) detail += ". The BMS's faults are unknown";
  if (pack.limits().size() == 0) detail += ". The map gives no limits";
  return {Urgency::normal, "NO ALARM", detail};
}

const char* how_to_start(const Snapshot& latest) {
  const std::int32_t open_links = latest.gauges.count(Gauge::open_links).value_or(0);
  if ((open_links >> static_cast<int>(ShutdownLink::master_controller) & 1) != 0)
    return "The master controller has not asked to start";
  return latest.status.flags.has(Flag::main_switch) ? "To start, turn the main switch off and on"
                                                    : "The main switch is off";
}

/// The first cell or sensor that the charts set off from the rest, in words; or nothing.
std::string channel_apart(const LivePack& pack) {
  const Snapshot& latest = *pack.latest();
  for (const ChannelRow& row :
       {cell_row(latest, {}, pack.segments()), sensor_row(latest, {}, false, pack.segments())}) {
    const auto apart = std::ranges::find_if(row.bars, &ChannelBar::apart);
    if (apart != row.bars.end()) return apart->words;
  }
  return "";
}

BannerView from_status(const LivePack& pack, const Status& status) {
  if (pack.systems().has(System::other_bms)) return from_other_bms(pack, status);
  // With no limits to hold it against, nobody can say that a pack is all right.
  const std::string ok = pack.limits().size() == 0 ? "NO ALARM" : "PACK OK";
  switch (status.state) {
    case State::starting: return {Urgency::normal, "STARTING", "The car is checking its sensors"};
    case State::closing: return {Urgency::normal, "CONNECTING", "The contactors are closing"};
    case State::closed: return {Urgency::normal, ok, "Contactors closed"};
    case State::open: return {Urgency::normal, ok + ", ISOLATED", how_to_start(*pack.latest())};
    default:
      return {Urgency::warning, "STATE UNKNOWN",
              "The car reports no state that this station knows"};
  }
}

/// Of a pack that is not latched.
bool is_over(const Alarm& alarm) {
  return alarm.cause == Alarm::Cause::gone || alarm.raised.kind() == "trip";
}

const Alarm* worst_waiting(const AlarmBoard& board) {
  const auto standing = std::ranges::find_if(
      board.alarms(), [](const Alarm& each) { return !each.acknowledged && !is_over(each); });
  return standing == board.alarms().end() ? board.waiting() : &*standing;
}

BannerView while_unlatched(const Station& station, const Status& status, const Condition* worst,
                           const Alarm* waiting) {
  const bool outranked = waiting && !waiting->present() && worst &&
                         (worst->voice == Condition::Voice::quiet ||
                          (!is_over(*waiting) && waiting->raised.severity > worst->severity));
  if (worst && !outranked) return {worst->urgency, worst->headline, worst->text};
  if (!waiting) {
    const BannerView line = from_status(station.pack(), status);
    const std::string apart = line.urgency == Urgency::normal ? channel_apart(station.pack()) : "";
    return apart.empty() ? line
                         : BannerView{Urgency::normal, "NO ALARM", apart + ". " + line.detail};
  }

  const RaisedAlarm& alarm = waiting->raised;
  if (is_over(*waiting))
    return {Urgency::warning, "ALARM TO ACKNOWLEDGE", "It is over: " + alarm.text};
  if (alarm.kind() == "vanished" && alarm.severity == Severity::critical)
    return {Urgency::fault, "LATCH LOST", alarm.text};
  return {urgency_of(alarm.severity), alarm.severity == Severity::critical ? "ALARM" : "WARNING",
          alarm.text};
}

}  // namespace

std::string standing_findings(const Station& station) {
  std::vector<std::string> items;
  for (const ChecklistEntry* const bad :
       station.rule<ClearingRule>().walkthrough().progress().bad_findings())
    items.push_back(bad->item);
  return items.empty() ? "" : "The inspection found something wrong (" + joined(items) + ")";
}

std::optional<BannerView> emergency_among(const std::vector<Condition>& conditions,
                                          const Station& station) {
  if (conditions.empty() || conditions.front().voice != Condition::Voice::emergency)
    return std::nullopt;
  const Condition& worst = conditions.front();
  return BannerView{worst.urgency, worst.headline,
                    worst.text + (standing_findings(station).empty() ? "" : ". DO NOT RESTART"),
                    worst.advice};
}

BannerView pack_verdict(const Station& station, Moment now) {
  const LivePack& pack = station.pack();
  const Status& status = pack.latest()->status;
  std::vector<Condition> conditions = station.conditions(pack.live(now) ? now : pack.heard_at());
  std::erase_if(conditions, [](const Condition& each) { return each.headline.empty(); });
  const Condition* const worst = conditions.empty() ? nullptr : &conditions.front();
  const std::string findings = standing_findings(station);

  if (const std::optional<BannerView> emergency = emergency_among(conditions, station))
    return *emergency;
  const bool latched = !status.latched.empty() || status.state == State::fault;
  BannerView line =
      latched ? while_latched(station, status, conditions)
              : while_unlatched(station, status, worst,
                                pack.live(now) ? worst_waiting(station.alarms()) : nullptr);
  if (findings.empty()) return line;
  return {Urgency::fault, "DO NOT RESTART",
          findings +
              (line.urgency == Urgency::normal || (!latched && !worst) ? "" : ". " + line.detail)};
}

}  // namespace packwatch::ground
