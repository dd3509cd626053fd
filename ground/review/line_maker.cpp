#include "ground/review/line_maker.h"

#include <cmath>

#include "db/summariser.h"

namespace packwatch::ground {

LineMaker::LineMaker(Millis column_width, int columns) : width_(column_width) {
  points_.reserve(2 * static_cast<std::size_t>(columns) + 16);
}

void LineMaker::add(Range<Millis> time, Range<double> values) {
  if (time.low >= column_end_) {
    column_.flush(points_);
    column_end_ = db::bucket_of(time.low, width_) + width_;
  }
  // A refilled second has two extremes and one time. A line through both would be a sawtooth.
  const bool band = time.low == time.high && values.high > values.low && width_ < 1_s;
  if (band || in_band_) follow_upper_edge({time.low.si(), values.high}, band);
  if (band) {
    column_.add({time.low.si(), values.low});
  } else {
    // Which extreme came first is not stored. The one nearer to the line so far is drawn first.
    const bool falling = !points_.empty() && points_.back().value > (values.low + values.high) / 2;
    column_.add({time.low.si(), falling ? values.high : values.low});
    if (time.high > time.low || values.high > values.low)
      column_.add({time.high.si() + 1e-4, falling ? values.low : values.high});
  }
  last_ = time.high;
  last_high_ = {time.high.si(), values.high};
}

void LineMaker::follow_upper_edge(PlotPoint point, bool apart) {
  if (!in_band_) upper_edges_.push_back({point.time, NAN});
  if (!in_band_ && last_) upper_edges_.push_back(last_high_);
  upper_edges_.push_back(point);
  in_band_ = apart;
}

void LineMaker::interrupt() {
  column_.flush(points_);
  if (last_) points_.push_back({last_->si() + 1e-3, NAN});
  last_.reset();
  in_band_ = false;
}

std::vector<PlotPoint> LineMaker::finish() {
  column_.flush(points_);
  points_.insert(points_.end(), upper_edges_.begin(), upper_edges_.end());
  return std::move(points_);
}

}  // namespace packwatch::ground
