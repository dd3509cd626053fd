#include "ground/review/history.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/measures/median.h"
#include "db/summariser.h"

namespace packwatch::ground {
namespace {

/// Those that the log does not store are made from the snapshots. The first keeps every one.
constexpr std::array bucket_widths{1_ms, 250_ms, 1_s, 4_s, 16_s, 64_s, 256_s, 1024_s};
constexpr std::size_t most_blocks = 160;
/// A car refills the minutes before its latest snapshot, so blocks so near the end may yet change.
constexpr Millis unsettled = 900_s;

constexpr Millis block_span(Millis width) { return std::max(width * 256, 32_s); }

Millis column_width(Range<Millis> span, int columns) {
  return std::max(1_ms, (span.high - span.low) / std::max(1, columns));
}

Millis bucket_width(Millis column) {
  return *std::prev(std::ranges::upper_bound(bucket_widths, column * 3 / 2));
}

/// Joins buckets into pixel columns. Columns are fixed in time, so a line does not shimmer in a
/// pan.
class LineMaker {
 public:
  LineMaker(Range<Millis> span, int columns) : width_(column_width(span, columns)) {
    points_.reserve(2 * static_cast<std::size_t>(columns) + 16);
  }

  void add(Millis first, Millis last, double low, double high, Millis longest_step) {
    if (last_ && first - *last_ > longest_step) interrupt();
    if (first >= column_end_) {
      column_.flush(points_);
      column_end_ = db::bucket_of(first, width_) + width_;
    }
    // Which extreme came first is not stored. The one nearer to the line so far is drawn first.
    const bool falling = !points_.empty() && points_.back().value > (low + high) / 2;
    column_.add({first.si(), falling ? high : low});
    if (last > first || high > low) column_.add({last.si() + 1e-4, falling ? low : high});
    last_ = last;
  }
  void interrupt() {
    column_.flush(points_);
    if (last_) points_.push_back({last_->si() + 1e-3, NAN});
    last_.reset();
  }
  std::vector<PlotPoint> finish() {
    column_.flush(points_);
    return std::move(points_);
  }

 private:
  Millis width_;
  Millis column_end_;
  std::optional<Millis> last_;
  PlotColumn column_;
  std::vector<PlotPoint> points_;
};

/// All cells carry one current, so their lows come together, and so do their highs. Of a cell's
/// two distances from the median, this gives the greater.
std::vector<double> distances_from_median(const Envelope& envelope) {
  std::vector<double> lows;
  std::vector<double> highs;
  for (const Bounds cell : envelope.cells) {
    lows.push_back(cell.known() ? Millivolts{cell.low}.si() : NAN);
    highs.push_back(cell.known() ? Millivolts{cell.high}.si() : NAN);
  }
  const double low = median_of(lows);
  const double high = median_of(highs);
  for (std::size_t i = 0; i < lows.size(); ++i)
    lows[i] = std::abs(lows[i] - low) > std::abs(highs[i] - high) ? lows[i] - low : highs[i] - high;
  return lows;
}

}  // namespace

History::History(const std::string& path, const Pace& pace)
    : log_(path, db::Reader::IfDamaged::read_the_rest) {
  changes_ = log_.changes();
  if (log_.has_summaries()) survey();
  if (log_.has_summaries()) return;  // The survey found no damage either.
  log_.summarise(pace);
  survey();
}

void History::survey() {
  const std::vector<Envelope> coarsest =
      log_.envelopes(db::summary_widths.back(), {}, db::Reader::end_of_time);
  extent_ = {coarsest.empty() ? 0_ms : coarsest.front().first, log_.end()};
  extent_.high = std::max(extent_.high, extent_.low);
  layout_ = log_.widest_layout();
  car_ = log_.description_at(extent_.high).value_or(Description{});
  clock_ = DayClock{log_.segments()};
  channels_ = channels_of(layout_, log_.logged_signals());
  live_step_ = car_.live_interval * 3 / 2;
}

bool History::refresh() {
  if (const std::int64_t now = log_.changes(); std::exchange(changes_, now) == now) return false;
  std::erase_if(blocks_, [&](const auto& entry) {
    return entry.first.start + block_span(entry.first.width) + unsettled > extent_.high;
  });
  signal_steps_.clear();
  survey();
  return true;
}

History::Block History::load(BlockKey key) const {
  Block block;
  const Millis end = key.start + block_span(key.width) - 1_ms;
  const auto in_last = [&](const auto& buckets, Millis time) {
    return !buckets.empty() && db::bucket_of(time, key.width) <= buckets.back().first;
  };
  if (key.signal != 0) {
    log_.for_each_sample(
        {static_cast<std::int64_t>(key.signal)}, key.start, end, [&](Millis time, double value) {
          if (!in_last(block.bands, time)) block.bands.push_back({time, time, value, value});
          Band& band = block.bands.back();
          band = {band.first, time, std::min(band.low, value), std::max(band.high, value)};
        });
  } else if (key.width >= db::summary_widths[0]) {
    block.envelopes = log_.envelopes(key.width, key.start, end);
  } else {
    log_.for_each_snapshot(key.start, end, [&](const Snapshot& snapshot) {
      (in_last(block.envelopes, snapshot.time) ? block.envelopes.back()
                                               : block.envelopes.emplace_back())
          .include(snapshot);
    });
  }
  return block;
}

template <class Visit>
void History::for_each_block(std::size_t signal, Range<Millis> span, int columns, Visit visit) {
  const Millis width = bucket_width(column_width(span, columns));
  const Millis last = std::min(span.high, extent_.high);
  for (Millis start = db::bucket_of(std::max(span.low, 0_ms), block_span(width)); start <= last;
       start += block_span(width)) {
    const BlockKey key{signal, width, start};
    if (!blocks_.contains(key)) {
      if (blocks_.size() >= most_blocks)
        blocks_.erase(std::ranges::min_element(
            blocks_, {}, [](const auto& entry) { return entry.second.used; }));
      blocks_.emplace(key, load(key));
    }
    Block& block = blocks_.at(key);
    block.used = ++uses_;
    visit(block);
  }
}

Millis History::longest_step(const Envelope& before, const Envelope& after) const {
  return std::max(before.refilled || after.refilled ? 1_s : 999_ms, live_step_);
}

// A signal does not say how often it comes, so its first samples decide.
Millis History::longest_step(const Channel& signal) const {
  const auto [known, is_new] = signal_steps_.try_emplace(signal.index);
  if (!is_new) return known->second;
  std::vector<double> steps{1};
  std::optional<Millis> before;
  log_.for_each_sample(
      {static_cast<std::int64_t>(signal.index)}, {}, extent_.high,
      [&](Millis time, double /*value*/) {
        steps.push_back((time - std::exchange(before, time).value_or(time)).si());
      },
      50);
  return known->second = Millis::from_si(std::max(2.5 * median_of(steps), 2.5));
}

std::vector<PlotPoint> History::line(const Channel& channel, Range<Millis> span, int columns) {
  LineMaker line{span, columns};
  const bool is_signal = channel.kind == Channel::Kind::signal;
  // A step beyond each edge, so that the line runs to it.
  const Millis step = is_signal ? longest_step(channel) : std::max(1_s, live_step_);
  const Range<Millis> reach{span.low - std::min(step, span.high - span.low),
                            span.high + std::min(step, span.high - span.low)};
  const auto in_reach = [&](const auto& bucket) {
    return bucket.last >= reach.low && bucket.first <= reach.high;
  };
  const double unit = 1 / channel.counts;
  Envelope before;
  for_each_block(is_signal ? channel.index : 0, span, columns, [&](const Block& block) {
    for (const Band& band : block.bands) {
      if (in_reach(band)) line.add(band.first, band.last, band.low, band.high, step);
    }
    for (const Envelope& envelope : block.envelopes) {
      if (!in_reach(envelope)) continue;
      const Bounds bounds = channel.in(envelope);
      if (!bounds.known()) line.interrupt();
      if (bounds.known())
        line.add(envelope.first, envelope.last, bounds.low * unit, bounds.high * unit,
                 longest_step(before, envelope));
      before.refilled = envelope.refilled;
    }
  });
  return line.finish();
}

HeatMap History::heat_map(Range<Millis> span, int columns) {
  const auto width = static_cast<std::size_t>(columns);
  HeatMap map{columns, layout_.cells, std::vector<float>(width * layout_.cells, NAN)};
  const auto column_at = [&](Millis time) {
    return static_cast<std::size_t>(std::clamp(
        (time - span.low).si() / (span.high - span.low).si() * columns, 0.0, columns - 1.0));
  };
  Envelope before{.last = span.low - 3600_s};
  for_each_block(0, span, columns, [&](const Block& block) {
    for (const Envelope& envelope : block.envelopes) {
      const bool joins = envelope.first - before.last <= longest_step(before, envelope);
      const Millis from = joins ? before.last + 1_ms : envelope.first;
      before.last = envelope.last;
      before.refilled = envelope.refilled;
      if (envelope.last < span.low || from > span.high) continue;
      const std::vector<double> distances = distances_from_median(envelope);
      for (std::size_t cell = 0; cell < std::min<std::size_t>(distances.size(), layout_.cells);
           ++cell) {
        for (std::size_t x = column_at(from), end = column_at(envelope.last); x <= end; ++x) {
          float& shown = map.volts[cell * width + x];
          if (std::isnan(shown) || std::abs(distances[cell]) > std::abs(shown))
            shown = static_cast<float>(distances[cell]);
        }
      }
    }
  });
  return map;
}

std::vector<Range<Millis>> History::refilled(Range<Millis> span, int columns) {
  std::vector<Range<Millis>> spans;
  for_each_block(0, span, columns, [&](const Block& block) {
    for (const Envelope& envelope : block.envelopes) {
      if (!envelope.refilled) continue;
      if (spans.empty() || envelope.first - spans.back().high > 1_s)
        spans.push_back({envelope.first});
      spans.back().high = envelope.last;
    }
  });
  std::erase_if(spans, [](Range<Millis> each) { return each.low == each.high; });
  return spans;
}

std::optional<Snapshot> History::snapshot_at(Millis time) const {
  return log_.latest_snapshot(time - std::max(1_s, live_step_), time);
}

double History::value_at(const Channel& channel, Millis time) const {
  double value = NAN;
  if (channel.kind == Channel::Kind::signal) {
    log_.for_each_sample({static_cast<std::int64_t>(channel.index)}, time - longest_step(channel),
                         time, [&](Millis /*time*/, double sample) { value = sample; });
  } else if (std::optional<Snapshot> snapshot = snapshot_at(time)) {
    if (snapshot->summary)
      snapshot->summary->least_current = snapshot->summary->most_current = snapshot->status.current;
    Envelope instant;
    instant.include(*snapshot);
    if (channel.in(instant).known()) value = channel.in(instant).low / channel.counts;
  }
  return value;
}

}  // namespace packwatch::ground
