#pragma once

#include <string>

#include "ground/view/channel_row.h"
#include "ground/view/conclusions.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

/// The pack that the inspector is about to walk up to.
struct PresentView {
  Phrase title;
  Phrase cells_heading;  ///< Where they are going, as in "Lowest cell 3.412 V, steady".
  Phrase sensors_heading;
  ChannelRow cells;
  ChannelRow sensors;
  Range<Millis> span;  ///< The stretch of Conclusions::trend to plot.
};

PresentView present_view(const Conclusions& known);

}  // namespace packwatch::ground
