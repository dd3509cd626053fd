#pragma once

#include <vector>

#include "ground/rules/alarm_board.h"
#include "ground/rules/endurance/endurance.h"
#include "ground/rules/live_pack.h"
#include "ground/rules/trips/trip_evidence.h"

namespace packwatch::ground {

class Replay;
class Station;

/// What the rules have concluded of the pack at one moment, now or in a replay. The Live and Fault
/// views are made of it. It refers to its source, so make it afresh for each view.
struct Conclusions {
  const LivePack& pack;
  const Trend& trend;
  const TripEvidence& evidence;
  const Endurance& endurance;
  const std::vector<Alarm>& alarms;
  Moment now;
};

Conclusions conclusions_of(const Station& station, Moment now);
Conclusions conclusions_of(const Replay& replay);

}  // namespace packwatch::ground
