#pragma once

#include <vector>

#include "common/measures/margin.h"
#include "ground/rules/condition.h"
#include "ground/rules/live_pack.h"

namespace packwatch::ground {

/// Every channel that is past the warning of a limit of `fault`, or close to it. The worst comes
/// first. `all` are the margins of the pack's latest snapshot.
std::vector<Symptom> symptoms_of(Fault fault, const std::vector<Margin>& all, const LivePack& pack);

/// A warning holds until the value is back by this share of the way from the warning to the trip.
inline constexpr double close_bands = 0.2;

}  // namespace packwatch::ground
