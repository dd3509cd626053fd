#include "ground/view/conclusions.h"

#include "ground/review/replay.h"
#include "ground/rules/endurance/endurance_rule.h"
#include "ground/rules/trend/trend_rule.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/station/station.h"

namespace packwatch::ground {

Conclusions conclusions_of(const Station& station, Moment now) {
  return {station.pack(),
          station.rule<TrendRule>().trend(),
          station.rule<TripRule>().evidence(),
          station.rule<EnduranceRule>().endurance(),
          station.alarms().alarms(),
          now};
}

Conclusions conclusions_of(const Replay& replay) {
  return {replay.pack(),      replay.trend(),  replay.evidence(),
          replay.endurance(), replay.alarms(), replay.now()};
}

}  // namespace packwatch::ground
