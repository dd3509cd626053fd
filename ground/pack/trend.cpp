#include "ground/pack/trend.h"

#include <algorithm>
#include <cmath>

namespace packwatch::ground {
namespace {

/// Longer than this between two samples is a gap. A reboot leaves at least a second.
constexpr Millis longest_step = 999_ms;

template <class Q>
float plotted(const std::optional<Located<Q>>& extreme) {
  return extreme ? static_cast<float>(extreme->value.si()) : NAN;
}

/// Gathers the points of one pixel column into its lowest and highest, in time order.
class Column {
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

}  // namespace

void Trend::add(const Snapshot& snapshot) {
  const auto place = std::ranges::lower_bound(samples_, snapshot.time, {}, &Sample::time);
  if (place != samples_.end() && place->time == snapshot.time) return;

  const Survey survey = snapshot.survey();
  const float current =
      survey.current.valid() ? static_cast<float>(survey.current.value().si()) : NAN;
  samples_.insert(place,
                  {snapshot.time,
                   {plotted(survey.cells.highest), plotted(survey.cells.lowest),
                    plotted(survey.sensors.highest), plotted(survey.sensors.lowest), current}});
  while (end() - samples_.front().time > span) samples_.pop_front();
}

std::vector<PlotPoint> Trend::points(Line line, Millis from, Millis to, int columns) const {
  // Columns are fixed in time, not to the window, so that the line does not shimmer as it scrolls.
  const std::int64_t width = std::max<std::int64_t>(1, (to - from).count / std::max(1, columns));
  std::vector<PlotPoint> points;
  Column column;
  std::optional<Millis> last;
  for (auto sample = std::ranges::lower_bound(samples_, from, {}, &Sample::time);
       sample != samples_.end() && sample->time <= to; ++sample) {
    const float value = sample->values[static_cast<std::size_t>(line)];
    const bool gap = last && (std::isnan(value) || sample->time - *last > longest_step);
    if (gap || (last && sample->time.count / width != last->count / width)) column.flush(points);
    if (gap) points.push_back({(*last + 1_ms).si(), NAN});
    last = std::isnan(value) ? std::nullopt : std::optional{sample->time};
    if (last) column.add({sample->time.si(), value});
  }
  column.flush(points);
  return points;
}

}  // namespace packwatch::ground
