#pragma once

#include <cmath>
#include <vector>

namespace packwatch::ground {

/// A point to draw, in seconds and volts, amperes or °C. A NaN value breaks the line.
struct PlotPoint {
  double time = 0;
  double value = 0;

  bool operator==(const PlotPoint& other) const {
    return time == other.time &&
           (value == other.value || (std::isnan(value) && std::isnan(other.value)));
  }
};

/// Gathers the points of one pixel column into its lowest and highest, in time order.
class PlotColumn {
 public:
  void add(PlotPoint point) {
    if (empty_ || point.value < lowest_.value) lowest_ = point;
    if (empty_ || point.value > highest_.value) highest_ = point;
    empty_ = false;
  }
  void flush(std::vector<PlotPoint>& points) {
    if (empty_) return;
    empty_ = true;
    points.push_back(lowest_.time < highest_.time ? lowest_ : highest_);
    if (lowest_.time != highest_.time) {
      points.push_back(lowest_.time < highest_.time ? highest_ : lowest_);
    }
  }

 private:
  PlotPoint lowest_;
  PlotPoint highest_;
  bool empty_ = true;
};

}  // namespace packwatch::ground
