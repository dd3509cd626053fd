#include "car/sim/scrutineer/scrutineer.h"

namespace packwatch::sim {

void scrutineer(Rig& rig, const ResultSink& sink) {
  const RuleSet rules = rules_of(rig.profile);
  for (const TripTest& test : trip_tests(rig.profile.config.limits))
    sink(find_trip_point(rig, rules, test));
  check_behaviour(rig, rules, sink);
}

}  // namespace packwatch::sim
