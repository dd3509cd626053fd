#pragma once

#include <functional>

#include "car/sim/scrutineer/rig.h"
#include "common/inspection/rule_set.h"

namespace packwatch::sim {

using ResultSink = std::function<void(const TestResult&)>;

/// The whole inspection. `sink` gets each result as it comes. Throws InputError.
void scrutineer(Rig& rig, const ResultSink& sink);

/// Finds where each channel trips, and how fast.
TestResult find_trip_point(Rig& rig, const RuleSet& rules, const TripTest& test);
/// Latching, clearing, the lamps, the cut-off, and whatever else this car has.
void check_behaviour(Rig& rig, const RuleSet& rules, const ResultSink& sink);

}  // namespace packwatch::sim
