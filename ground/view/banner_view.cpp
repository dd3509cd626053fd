#include "ground/view/banner_view.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/rules/clearing/clearing_rule.h"
#include "ground/rules/health/health_rule.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/station/station.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::string cause(const Station& station, const Status& status) {
  const std::optional<Trip>& trip = station.rule<TripRule>().evidence().trip();
  if (!trip || !status.latched.has(trip->finding.fault)) {
    return capitalised(titles_of(status.latched));
  }
  const FaultSet others = status.latched - FaultSet{trip->finding.fault};
  return finding_text(trip->finding) + (others.empty() ? "" : ". Also " + titles_of(others));
}

/// Says no more than that BMS has.
BannerView from_other_bms(const Station& station, const Status& status) {
  const bool unknown = status.flags.has(Flag::contactors_unknown);
  if (!status.latched.empty()) {
    const char* const known =
        status.any_contactor_closed() ? "BMS FAULT, PACK NOT ISOLATED" : "BMS FAULT, PACK ISOLATED";
    return {Urgency::fault, unknown ? "BMS FAULT, CONTACTORS UNKNOWN" : known,
            cause(station, status)};
  }
  std::string detail = status.any_contactor_closed() ? "Contactors closed" : "Contactors open";
  if (unknown) detail = "Contactors unknown";
  if (status.flags.has(Flag::faults_unknown)) detail += ". The BMS's faults are unknown";
  if (station.pack().limits().size() == 0) detail += ". The map gives no limits";
  return {Urgency::normal, "NO ALARM", detail};
}

BannerView while_latched(const Station& station, const Status& status) {
  const std::string why = cause(station, status);
  if (status.flags.has(Flag::recovering))
    return {Urgency::fault, "FAULT, CHARGING ONLY", "Live, and still latched. " + why};
  return {Urgency::fault,
          status.any_contactor_closed() ? "FAULT, PACK NOT ISOLATED" : "FAULT, PACK ISOLATED",
          status.flags.has(Flag::supplemental_recovering)
              ? "Supplemental battery let in to charge. " + why
              : why};
}

const char* how_to_start(const Snapshot& latest) {
  const std::int32_t open_links = latest.gauges.count(Gauge::open_links).value_or(0);
  if ((open_links >> static_cast<int>(ShutdownLink::master_controller) & 1) != 0)
    return "The master controller has not asked to start";
  return latest.status.flags.has(Flag::main_switch) ? "To start, turn the main switch off and on"
                                                    : "The main switch is off";
}

BannerView from_status(const Station& station, const Status& status) {
  if (station.pack().systems().has(System::other_bms)) return from_other_bms(station, status);
  if (!status.latched.empty() || status.state == State::fault)
    return while_latched(station, status);
  switch (status.state) {
    case State::starting: return {Urgency::normal, "STARTING", "The car is checking its sensors"};
    case State::closing: return {Urgency::normal, "CONNECTING", "The contactors are closing"};
    case State::closed: return {Urgency::normal, "PACK OK", "Contactors closed"};
    case State::open:
      return {Urgency::normal, "PACK OK, ISOLATED", how_to_start(*station.pack().latest())};
    default:
      return {Urgency::warning, "STATE UNKNOWN",
              "The car reports no state that this station knows"};
  }
}

BannerView while_live(const Station& station, Moment now) {
  const Status& status = station.pack().latest()->status;
  BannerView line = from_status(station, status);
  const auto& clearing = station.rule<ClearingRule>();
  if (clearing.walkthrough().progress().do_not_restart()) {
    const bool latched = line.urgency == Urgency::fault;
    return {Urgency::fault, "DO NOT RESTART",
            "The inspection found something wrong" + (latched ? ". " + line.detail : "")};
  }
  if (line.urgency != Urgency::normal) return line;
  if (const RaisedAlarm* const gone = clearing.vanished_alarm()) {
    return {urgency_of(gone->severity),
            gone->severity == Severity::critical ? "LATCH LOST" : "WARNING", gone->text};
  }
  for (const Condition& condition : station.conditions(now)) {
    if (!condition.headline.empty()) return {condition.urgency, condition.headline, condition.text};
  }
  if (const RaisedAlarm* const unheard = station.rule<TripRule>().unheard_alarm())
    return {Urgency::warning, "WARNING", unheard->text};
  if (clearing.clearing().in_doubt())
    return {Urgency::warning, "WARNING", "The latch is gone, and no clear has been heard"};

  if (const std::vector<Concern>& concerns = station.rule<HealthRule>().concerns();
      !concerns.empty())
    line.detail += ". " + concerns.front().title;
  if (!station.pack().description()) line.detail += ". Waiting for the car's limits";
  return line;
}

std::string why_no_data(const Station& station, const LinkStates& links) {
  if (links.each.empty()) return "Choose the car's link below, and press Connect";
  if (!links.trouble().empty()) return links.trouble();
  if (!station.counts().other_cars.empty()) return "Only another car has been heard";
  return "Listening on " + links.names() + ". Check that the car and its radio are on";
}

std::string age_text(const LivePack& pack, Moment now) {
  switch (pack.freshness(now)) {
    case Freshness::live: return "Live, " + duration_text(pack.age(now));
    case Freshness::stale: return duration_text(pack.age(now)) + " old";
    case Freshness::recording: return "From a file";
    case Freshness::nothing_yet: break;
  }
  return "No link";
}

BannerView of_the_pack(const Station& station, const LinkStates& links, Moment now) {
  const LivePack& pack = station.pack();
  const Freshness freshness = pack.freshness(now);
  if (freshness == Freshness::nothing_yet)
    return {Urgency::idle, "NO DATA", why_no_data(station, links)};
  if (freshness == Freshness::live) return while_live(station, now);

  const BannerView last = from_status(station, pack.latest()->status);
  const std::string known =
      last.urgency == Urgency::fault ? "fault. " + last.detail : lower_case(last.detail);
  if (freshness == Freshness::recording) {
    return {Urgency::stale, "RECORDING, NOT LIVE",
            fmt::format("At {}: {}", clock_text(pack.latest()->time), known)};
  }
  if (pack.asleep()) {
    return {Urgency::stale, "CAR ASLEEP", "Plug in the charger to wake it. Last known: " + known};
  }
  return {Urgency::stale, "NO LINK FOR " + duration_text(pack.age(now)), "Last known: " + known};
}

}  // namespace

BannerView banner_view(const Station& station, const LinkStates& links, Moment now) {
  BannerView banner = of_the_pack(station, links, now);
  if (!station.log_failure().empty()) {
    banner.title += ", NOT RECORDING";
    banner.urgency = std::max(banner.urgency, Urgency::warning);
  }

  const LivePack& pack = station.pack();
  banner.age = age_text(pack, now);
  if (pack.description() && pack.latest()) banner.car = pack.description()->name;
  const auto waiting = std::ranges::count_if(
      station.alarms().alarms(), [](const Alarm& alarm) { return !alarm.acknowledged; });
  if (waiting > 0) banner.acknowledge = "Acknowledge " + counted(waiting, "alarm");
  return banner;
}

}  // namespace packwatch::ground
