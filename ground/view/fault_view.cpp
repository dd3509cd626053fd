#include "ground/view/fault_view.h"

#include <utility>

#include "ground/rules/clearing/clearing_rule.h"
#include "ground/station/station.h"

namespace packwatch::ground {

FaultView fault_view(const Station& station, Moment now) {
  const Conclusions known = conclusions_of(station, now);
  const Clearing& clearing = station.rule<ClearingRule>().clearing();
  TripView trip = trip_view(known);
  if (clearing.walkthrough().progress().do_not_restart())
    trip.way_out = {"Way out: none while the bad finding stands. Do not press the button.",
                    Urgency::fault};
  return {systems_view(known.pack, known.evidence.trip(), now),
          std::move(trip),
          checklist_view(clearing.walkthrough()),
          {clearing.can_begin_by_hand() ? "Begin without a link" : ""}};
}

bool clearing_is_under_way(const Station& station) {
  return station.rule<ClearingRule>().walkthrough().is_open();
}

}  // namespace packwatch::ground
