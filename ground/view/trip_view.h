#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ground/view/channel_row.h"
#include "ground/view/conclusions.h"
#include "ground/view/present_view.h"
#include "ground/view/tile.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

/// Every reading at the trip.
struct FreezeFrameView {
  std::string title;
  std::string load;  ///< The current and the speed then, or why there is no frame.
  ChannelRow cells;
  ChannelRow sensors;
  Range<Millis> lead_up;  ///< The stretch of TripEvidence::lead_up() to plot.
};

/// What tripped, where and by how much, and what to look for.
struct TripView {
  std::string title;
  Phrase what;              ///< The worst fault that is present or, with none, the first.
  std::vector<Tile> tiles;  ///< Only for a trip on a limit.
  Phrase other_faults;
  Phrase advice;
  Phrase way_out;
  std::optional<FreezeFrameView> freeze_frame;  ///< With any trip.
  PresentView present;
};

TripView trip_view(const Conclusions& known);

}  // namespace packwatch::ground
