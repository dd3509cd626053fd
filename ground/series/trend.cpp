#include "ground/series/trend.h"

#include <algorithm>
#include <cmath>

#include "ground/series/refills.h"

namespace packwatch::ground {
namespace {

template <class Q>
float plotted(const std::optional<Located<Q>>& extreme) {
  return extreme ? static_cast<float>(extreme->value.si()) : NAN;
}

float plotted(Reading<Milliamps> current) {
  return current.valid() ? static_cast<float>(current.value().si()) : NAN;
}

}  // namespace

void Trend::add(Snapshot snapshot) {
  const auto place = std::ranges::lower_bound(samples_, snapshot.time, {}, &Sample::time);
  if (place != samples_.end() && place->time == snapshot.time) return;

  keep_to_its_instant(snapshot);
  const Summary ends = snapshot.extremes();
  samples_.insert(place,
                  {snapshot.time,
                   {plotted(ends.highest_cell), plotted(ends.lowest_cell), plotted(ends.hottest),
                    plotted(ends.coldest), plotted(ends.most_current), plotted(ends.least_current)},
                   snapshot.origin});
  while (end() - samples_.front().time > kept_) samples_.pop_front();
}

Millis Trend::step() const { return longest_step(interval_, true); }

template <class Visit>
void Trend::for_each_sample(Millis from, Millis to, Visit visit) const {
  for (auto sample = std::ranges::lower_bound(samples_, from, {}, &Sample::time);
       sample != samples_.end() && sample->time <= to; ++sample) {
    if (!is_needless_refill(samples_, sample, interval_)) visit(*sample);
  }
}

std::vector<PlotPoint> Trend::points(Line line, Millis from, Millis to, int columns) const {
  // Columns are fixed in time, not to the window, so that the line does not shimmer as it scrolls.
  const std::int64_t width = std::max<std::int64_t>(1, (to - from).count / std::max(1, columns));
  std::vector<PlotPoint> points;
  PlotColumn column;
  std::optional<Millis> last;
  bool after_refill = false;
  for_each_sample(from, to, [&](const Sample& sample) {
    const float value = sample.values[static_cast<std::size_t>(line)];
    const bool refilled = sample.origin == Origin::history;
    const Millis step = longest_step(interval_, refilled || after_refill);
    const bool gap = last && (std::isnan(value) || sample.time - *last > step);
    after_refill = refilled;
    if (gap || (last && sample.time.count / width != last->count / width)) column.flush(points);
    if (gap) points.push_back({(*last + 1_ms).si(), NAN});
    last = std::isnan(value) ? std::nullopt : std::optional{sample.time};
    if (last) column.add({sample.time.si(), value});
  });
  column.flush(points);
  return points;
}

std::vector<Range<Millis>> Trend::refilled(Millis from, Millis to) const {
  std::vector<Range<Millis>> spans;
  bool continues = false;
  for_each_sample(from, to, [&](const Sample& sample) {
    const bool refilled = sample.origin == Origin::history;
    if (refilled && continues && sample.time - spans.back().high <= 1_s) {
      spans.back().high = sample.time;
    } else if (refilled) {
      spans.push_back({sample.time, sample.time});
    }
    continues = refilled;
  });
  std::erase_if(spans, [](const Range<Millis>& each) { return each.low == each.high; });
  return spans;
}

}  // namespace packwatch::ground
