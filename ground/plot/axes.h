#pragma once

#include <QRectF>

#include <optional>

#include "ground/plot/plot_style.h"
#include "ground/series/day_clock.h"

class QPainter;

namespace packwatch::ground {

/// Where the parts of a plot lie.
struct PlotFrame {
  static constexpr double left_margin = 52;
  static constexpr double right_margin = 10;
  static constexpr double heading_height = 18;
  static constexpr double axis_height = 30;

  QRectF area;
  Range<Millis> span;
  std::size_t lanes = 1;

  /// All the lanes with their headings.
  QRectF body() const { return area.adjusted(left_margin, 0, -right_margin, -axis_height); }
  QRectF lane(std::size_t index) const;
  QRectF heading(std::size_t index) const;
  std::optional<std::size_t> lane_at(double y) const;
  double x(Millis time) const;
  Millis time(double x) const;
};

/// The least of 1, 2 and 5 times a power of ten that is `least` or more.
double round_step(double least);

/// The grid through every lane, and below it car time and the time of day.
void paint_time_axis(QPainter& painter, const PlotFrame& frame, const DayClock& clock,
                     const PlotStyle& style);
void paint_value_axis(QPainter& painter, const QRectF& lane, Range<double> values,
                      const PlotStyle& style);

}  // namespace packwatch::ground
