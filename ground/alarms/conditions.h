#pragma once

#include <vector>

#include "ground/alarms/alarm_board.h"
#include "ground/pack/live_pack.h"

namespace packwatch::ground {

/// What is wrong with the pack or the link, short of a trip.
std::vector<Condition> pack_conditions(const LivePack& pack, Moment now);

Condition trip_condition(const Trip& trip);

}  // namespace packwatch::ground
