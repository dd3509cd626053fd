#pragma once

#include <optional>
#include <vector>

#include "common/config.h"
#include "ground/series/plot_line.h"

namespace packwatch::ground {

/// Joins a channel's bounds, in time order, into pixel columns. Columns are fixed in time, so a
/// line does not shimmer in a pan.
class LineMaker {
 public:
  LineMaker(Millis column_width, int columns);

  void add(Range<Millis> time, Range<double> values);
  /// Breaks the line.
  void interrupt();
  /// The end of what was last added, unless the line has been broken since.
  std::optional<Millis> last() const { return last_; }
  /// As Plottable::line() gives it.
  std::vector<PlotPoint> finish();

 private:
  void follow_upper_edge(PlotPoint point, bool apart);

  Millis width_;
  Millis column_end_;
  std::optional<Millis> last_;
  PlotPoint last_high_;
  PlotColumn column_;
  std::vector<PlotPoint> points_;
  std::vector<PlotPoint> upper_edges_;
  bool in_band_ = false;
};

}  // namespace packwatch::ground
