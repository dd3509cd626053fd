#pragma once

#include "ground/alarms/alarm_board.h"
#include "ground/charging/charge_tracker.h"
#include "ground/pack/live_pack.h"

namespace packwatch::ground {

/// What is wrong with the charge now.
std::vector<Condition> charge_conditions(const ChargeTracker& tracker, const LivePack& pack,
                                         Moment now);

}  // namespace packwatch::ground
