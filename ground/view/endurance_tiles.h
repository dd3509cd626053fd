#pragma once

#include <vector>

#include "ground/rules/endurance/endurance.h"
#include "ground/view/tile.h"

namespace packwatch::ground {

/// Energy left, average power, consumption, and time and distance to empty. `live` may be null.
std::vector<Tile> endurance_tiles(const Endurance& endurance, const Snapshot* live);

}  // namespace packwatch::ground
