#pragma once

#include <vector>

#include "ground/plot/axes.h"
#include "ground/series/episode.h"

namespace packwatch::ground {

/// A whole run in one strip: drives, stops and charges in a band, outages and checklists below
/// it, and trips and notes above.
class TimelinePlot {
 public:
  static constexpr double height = 46;

  /// `episodes` must outlive it.
  TimelinePlot(const QRectF& area, Range<Millis> span, const std::vector<Episode>& episodes);

  void paint(QPainter& painter, const PlotStyle& style) const;
  /// The topmost one at that place, or null.
  const Episode* episode_at(QPointF place) const;
  const PlotFrame& frame() const { return frame_; }

 private:
  QRectF shape_of(const Episode& episode) const;

  PlotFrame frame_;
  const std::vector<Episode>& episodes_;
};

}  // namespace packwatch::ground
