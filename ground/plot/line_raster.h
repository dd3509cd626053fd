#pragma once

#include <QImage>

#include <cstdint>
#include <vector>

#include "common/config.h"
#include "ground/series/plot_line.h"

namespace packwatch::ground {

/// Draws lines whose time only rises. Such a line covers one run of dots in each column, so only
/// the ends of each run are noted, and one pass fills them all in. A noisy line then costs no more
/// than a flat one.
class LineRaster {
 public:
  /// `thickness` is in dots.
  LineRaster(QSize size, Range<double> seconds, Range<double> values, int thickness);

  void add(const std::vector<PlotPoint>& line);
  /// Clear where there is no line, and strongest where several lie on one another, unless `solid`.
  QImage image(const QColor& colour, bool solid) const;

 private:
  void join(QPointF from, QPointF to);
  void upright(double x, double y, double other_y);
  void cover(int column, int row, int other_row);
  int row_at(double y) const;

  QSize size_;
  Range<double> seconds_;
  Range<double> values_;
  int thickness_;
  std::vector<Range<int>> runs_;     ///< Of the line in hand, by column.
  std::vector<std::int16_t> edges_;  ///< Row after row: runs that start here, less those that end.
};

}  // namespace packwatch::ground
