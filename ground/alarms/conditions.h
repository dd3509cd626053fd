#pragma once

#include <vector>

#include "ground/alarms/alarm_board.h"
#include "ground/pack/live_pack.h"

namespace packwatch::ground {

/// What is wrong with the pack or the link, short of a trip.
std::vector<Condition> pack_conditions(const LivePack& pack, Moment now);

Condition trip_condition(const Trip& trip);
/// The key of the warning that comes before this fault.
std::string warning_key(Fault fault);

}  // namespace packwatch::ground
