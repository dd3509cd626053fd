#include "ground/series/trend.h"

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

float plotted(Reading<Milliamps> current) {
  return current.valid() ? static_cast<float>(current.value().si()) : NAN;
}

}  // namespace

void Trend::add(const Snapshot& snapshot) {
  const auto place = std::ranges::lower_bound(samples_, snapshot.time, {}, &Sample::time);
  if (place != samples_.end() && place->time == snapshot.time) return;

  const Summary ends = snapshot.extremes();
  samples_.insert(place,
                  {snapshot.time,
                   {plotted(ends.highest_cell), plotted(ends.lowest_cell), plotted(ends.hottest),
                    plotted(ends.coldest), plotted(ends.least_current), plotted(ends.most_current)},
                   snapshot.origin == Origin::history});
  while (end() - samples_.front().time > kept_) samples_.pop_front();
}

std::vector<PlotPoint> Trend::points(Line line, Millis from, Millis to, int columns) const {
  // Columns are fixed in time, not to the window, so that the line does not shimmer as it scrolls.
  const std::int64_t width = std::max<std::int64_t>(1, (to - from).count / std::max(1, columns));
  std::vector<PlotPoint> points;
  PlotColumn column;
  std::optional<Millis> last;
  bool after_refill = false;
  for (auto sample = std::ranges::lower_bound(samples_, from, {}, &Sample::time);
       sample != samples_.end() && sample->time <= to; ++sample) {
    const float value = sample->values[static_cast<std::size_t>(line)];
    const Millis step =
        std::max(sample->refilled || after_refill ? 1_s : longest_step, interval_ * 3 / 2);
    const bool gap = last && (std::isnan(value) || sample->time - *last > step);
    after_refill = sample->refilled;
    if (gap || (last && sample->time.count / width != last->count / width)) column.flush(points);
    if (gap) points.push_back({(*last + 1_ms).si(), NAN});
    last = std::isnan(value) ? std::nullopt : std::optional{sample->time};
    if (last) column.add({sample->time.si(), value});
    if (last && line == Line::current)
      column.add({(sample->time + 1_ms).si(), sample->values.back()});
  }
  column.flush(points);
  return points;
}

std::vector<Range<Millis>> Trend::refilled(Millis from, Millis to) const {
  std::vector<Range<Millis>> spans;
  bool continues = false;
  for (auto sample = std::ranges::lower_bound(samples_, from, {}, &Sample::time);
       sample != samples_.end() && sample->time <= to; ++sample) {
    if (sample->refilled && continues && sample->time - spans.back().high <= 1_s) {
      spans.back().high = sample->time;
    } else if (sample->refilled) {
      spans.push_back({sample->time, sample->time});
    }
    continues = sample->refilled;
  }
  std::erase_if(spans, [](const Range<Millis>& each) { return each.low == each.high; });
  return spans;
}

}  // namespace packwatch::ground
