#pragma once

#include <string>

#include "ground/plot/axes.h"
#include "ground/series/lanes.h"

// A run's plots, on any QPainter: the window, a PNG or a page. Everything throws InputError.

namespace packwatch::ground {

inline PlotFrame frame_for(const QRectF& area, const PlotView& view) {
  return {area, view.span, view.lanes.size()};
}

/// All but the cursors, which move too often to be worth a redraw of the rest.
void paint_lanes(QPainter& painter, const QRectF& area, Plottable& run, const PlotView& view,
                 const PlotStyle& style);
/// The cursors, and each lane's values at them.
void paint_cursors(QPainter& painter, const QRectF& area, const Plottable& run,
                   const PlotView& view, const PlotStyle& style);
/// Both, as the bytes of a PNG file.
std::string plot_png(Plottable& run, const PlotView& view);

}  // namespace packwatch::ground
