#pragma once

#include <array>

#include "ground/rules/charging/charge_tracker.h"
#include "ground/rules/live_pack.h"
#include "ground/view/tile.h"

namespace packwatch::ground {

/// The phase, what has gone in, the time to full, the highest cell, the spread and the temperature.
std::array<Tile, 6> charge_tiles(const ChargeTracker& tracker, const LivePack& pack, Moment now);

/// The charger's own status, the allowed current, and which cells bleed.
std::vector<Tile> charger_tiles(const LivePack& pack, Moment now);

}  // namespace packwatch::ground
