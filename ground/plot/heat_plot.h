#pragma once

#include "ground/plot/axes.h"
#include "ground/series/lanes.h"

namespace packwatch::ground {

/// Cell 1 is at the top. The key to the colours goes in the lane's heading.
void paint_heat_map(QPainter& painter, const PlotFrame& frame, std::size_t lane, Plottable& run,
                    const PlotView& view, const PlotStyle& style);

}  // namespace packwatch::ground
