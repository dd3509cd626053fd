#include "ground/view/banner_view.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/station/station.h"
#include "ground/view/pack_verdict.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::string why_no_data(const Station& station, const LinkStates& links) {
  if (links.each.empty()) return "Choose the car's link below, and press Connect";
  if (!links.trouble().empty()) return links.trouble();
  if (!station.counts().other_cars.empty())
    return "Only another car has been heard. This log is not of that car. To follow it anyway, "
           "press Connect";
  return "Listening on " + links.names() + ". Check that the car and its radio are on";
}

std::string age_text(const LivePack& pack, Moment now) {
  switch (pack.freshness(now)) {
    case Freshness::live: return "Live, " + duration_text(pack.age(now));
    case Freshness::late:
    case Freshness::stale: return duration_text(pack.age(now)) + " old";
    case Freshness::recording: return "From a file";
    case Freshness::nothing_yet: break;
  }
  return "No link";
}

std::string why_not_live(const LivePack& pack, Moment now) {
  if (pack.freshness(now) == Freshness::late) return "LINK LAGGING BY " + duration_text(pack.lag());
  return pack.asleep() ? "CAR ASLEEP" : "NO LINK FOR " + duration_text(pack.age(now));
}

BannerView of_the_pack(const Station& station, const LinkStates& links, Moment now) {
  const LivePack& pack = station.pack();
  const Freshness freshness = pack.freshness(now);
  const std::string findings = standing_findings(station);
  if (freshness == Freshness::nothing_yet) {
    if (const auto last = emergency_among(station.conditions(now), station))
      return {Urgency::stale, last->title + ". NO LINK", "Last known: " + last->detail,
              last->advice};
    if (findings.empty()) return {Urgency::idle, "NO DATA", why_no_data(station, links)};
    return {Urgency::fault, "DO NOT RESTART, NO LINK",
            findings + ". " + why_no_data(station, links)};
  }
  BannerView last = pack_verdict(station, now);
  if (freshness == Freshness::live) return last;

  std::string known = last.urgency == Urgency::normal ? lower_case(last.detail) : last.detail;
  if (pack.latest()->status.state == State::fault) known = "fault. " + known;
  if (freshness == Freshness::recording) {
    return {Urgency::stale, "RECORDING, NOT LIVE",
            fmt::format("At {}: {}", clock_text(pack.latest()->time), known)};
  }
  // Losing the link makes a pack that was heating, or was found damaged, no safer.
  const bool still_holds = !last.advice.empty() || !findings.empty();
  return {Urgency::stale, (still_holds ? last.title + ". " : "") + why_not_live(pack, now),
          (pack.asleep() ? "Plug in the charger to wake it. Last known: " : "Last known: ") + known,
          last.advice};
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
