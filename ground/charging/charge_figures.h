#pragma once

#include "ground/charging/charge_tracker.h"
#include "ground/pack/figures.h"

namespace packwatch::ground {

/// The phase, what has gone in, the time to full, the highest cell, the spread and the temperature.
std::array<Figure, 6> charge_figures(const ChargeTracker& tracker, const LivePack& pack,
                                     Moment now);

/// The charger's own status, the allowed current, and which cells bleed.
std::vector<Figure> charger_figures(const LivePack& pack, Moment now);

}  // namespace packwatch::ground
