#include "ground/view/fault_view.h"

#include "ground/rules/clearing/clearing_rule.h"
#include "ground/station/station.h"

namespace packwatch::ground {

FaultView fault_view(const Station& station, Moment now) {
  const Conclusions known = conclusions_of(station, now);
  const Clearing& clearing = station.rule<ClearingRule>().clearing();
  return {systems_view(known.pack, known.evidence.trip(), now),
          trip_view(known),
          checklist_view(clearing.walkthrough()),
          {clearing.can_begin_by_hand() ? "Begin without a link" : ""}};
}

bool clearing_is_under_way(const Station& station) {
  return station.rule<ClearingRule>().walkthrough().is_open();
}

}  // namespace packwatch::ground
