#pragma once

#include <array>
#include <vector>

#include "ground/view/channel_row.h"
#include "ground/view/conclusions.h"
#include "ground/view/systems_view.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

/// The pack as it is now.
struct LiveView {
  std::array<Tile, 6> tiles;
  std::vector<Tile> endurance;
  SystemsView systems;
  ChannelRow cells;
  ChannelRow sensors;
  std::vector<Phrase> alarms;
  std::vector<Phrase> events;  ///< Newest first.
};

LiveView live_view(const Conclusions& known);

/// The stretch of Conclusions::trend that a plot of that length shows.
Range<Millis> trend_span(const Conclusions& known, Millis length);

}  // namespace packwatch::ground
