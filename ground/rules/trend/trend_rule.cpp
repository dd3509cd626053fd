#include "ground/rules/trend/trend_rule.h"

namespace packwatch::ground {

void TrendRule::on_description(const Segment& /*segment*/, const Description& car) {
  trend_.expect_every(car.live_interval);
}

void TrendRule::on_snapshot(const Snapshot& snapshot) {
  if (snapshot.origin != Origin::at_trip) trend_.add(snapshot);
}

void TrendRule::on_logged(const Snapshot& snapshot) { trend_.add(snapshot); }

}  // namespace packwatch::ground
