#include "ground/view/status_view.h"

#include <fmt/core.h>

#include "common/text/data_files.h"
#include "common/text/strings.h"
#include "ground/sources/import/mapped_bus.h"
#include "ground/station/station.h"

namespace packwatch::ground {
namespace {

Phrase log_status(const Station& station) {
  if (const std::string failure = station.log_failure(); !failure.empty())
    return {"NOT RECORDING. " + failure, Urgency::fault};
  if (station.log_is_behind())
    return {"NOT SAVED YET. The disk is slow to take the last step.", Urgency::warning};
  return {"Recording to " + home_shortened(station.log_path()), Urgency::idle};
}

std::string links_health(const Station& station, const LinkStates& links, Moment now) {
  const MappedBus* const bus = station.bus();
  std::vector<std::string> parts;
  for (const LinkState& link : links.each) {
    std::string words = link.trouble;
    if (words.empty() && bus && bus->map().describes_a_pack()) words = bus->summary();
    if (words.empty()) {
      words = link.name.substr(0, link.name.find(':')) + ": " +
              station.receiver().meter(parts.size()).summary(now);
    }
    parts.push_back(link.detail.empty() ? words : words + ", " + link.detail);
  }
  for (const auto& [id, car] : station.counts().other_cars)
    parts.push_back(fmt::format("Ignoring {}car {} {}", car.twin ? "a second " : "", id, car.name));
  if (!links.forwarding_trouble.empty()) parts.push_back(links.forwarding_trouble);
  return joined(parts, "   |   ");
}

}  // namespace

StatusView status_view(const Station& station, const LinkStates& links, Moment now) {
  return {.log = log_status(station),
          .links = {links_health(station, links, now),
                    links.trouble().empty() ? Urgency::idle : Urgency::warning},
          .unconnected = links.each.empty() && !station.pack().latest(),
          .sounding = station.alarms().sounding(),
          .emergency = station.alarms().waiting() && station.alarms().waiting()->emergency};
}

}  // namespace packwatch::ground
