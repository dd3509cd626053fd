#pragma once

#include <array>
#include <string>

#include "ground/pack/live_pack.h"
#include "ground/pack/tone.h"

namespace packwatch::ground {

/// One large number and the words under it.
struct Figure {
  std::string name;
  std::string value = "–";
  std::string note;
  Tone tone = Tone::idle;
};

/// Voltage, current, power, charge, speed and the margin to the nearest trip. A value that is not
/// live is moved into the note, and called old.
std::array<Figure, 6> pack_figures(const LivePack& pack, Moment now);

/// For a trip on a limit: the value at the trip, the limit, the worst value now, and where the
/// fault clears. `live` is null with no live link.
std::array<Figure, 4> trip_figures(const Finding& trip, const Limits& limits, const Snapshot* live);

}  // namespace packwatch::ground
