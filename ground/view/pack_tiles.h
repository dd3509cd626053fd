#pragma once

#include <array>

#include "ground/rules/live_pack.h"
#include "ground/view/tile.h"

namespace packwatch::ground {

/// Voltage, current, power, charge, speed and the margin to the nearest trip. A value that is not
/// live is moved into the note, and called old.
std::array<Tile, 6> pack_tiles(const LivePack& pack, Moment now);

/// For a trip on a limit: the value at the trip, the limit, the worst value now, and where the
/// fault clears. `live` is null with no live link.
std::array<Tile, 4> trip_tiles(const Finding& trip, const Limits& limits, const Snapshot* live);

}  // namespace packwatch::ground
