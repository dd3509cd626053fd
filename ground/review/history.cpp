#include "ground/review/history.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "common/measures/median.h"
#include "db/summariser.h"
#include "ground/review/line_maker.h"
#include "ground/series/refills.h"

namespace packwatch::ground {
namespace {

/// Those that the log does not store are made from the snapshots. The first keeps every one.
constexpr std::array bucket_widths{1_ms, 250_ms, 1_s, 4_s, 16_s, 64_s, 256_s, 1024_s};
constexpr std::size_t most_blocks = 160;
/// A car refills the minutes before its latest snapshot, so blocks so near the end may yet change.
constexpr Millis unsettled = 900_s;
/// A channel that is sent in turn has had its turn within this time.
constexpr Millis longest_round = 60_s;

constexpr Millis block_span(Millis width) { return std::max(width * 256, 32_s); }

Millis column_width(Range<Millis> span, int columns) {
  return std::max(1_ms, (span.high - span.low) / std::max(1, columns));
}

Millis bucket_width(Millis column) {
  return *std::prev(std::ranges::upper_bound(bucket_widths, column * 3 / 2));
}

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

void keep_furthest(std::span<float> dots, double distance) {
  for (float& shown : dots) {
    if (std::isnan(shown) || std::abs(distance) > std::abs(shown))
      shown = static_cast<float>(distance);
  }
}

}  // namespace

void History::Bucket::include(const Snapshot& snapshot) {
  envelope.include(snapshot);
  fills_a_gap = envelope.refilled;
  if (!is_in_turns(snapshot)) return;
  in_turns = true;
  const auto note_doubts = [this](const auto& readings, Channel::Kind kind) {
    for (std::size_t i = 0; i < readings.size(); ++i) {
      if (!readings[i].valid() && readings[i].validity() != Validity::missing)
        doubted.emplace_back(kind, i);
    }
  };
  note_doubts(snapshot.cells, Channel::Kind::cell);
  note_doubts(snapshot.sensors, Channel::Kind::sensor);
}

bool History::Bucket::passes_over(Channel::Kind kind, std::size_t index) const {
  return in_turns && kind != Channel::Kind::measure &&
         std::ranges::count(doubted, std::pair{kind, index}) == 0;
}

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
  const std::optional<Snapshot> last = log_.latest_snapshot({}, extent_.high);
  const std::optional<Snapshot> live = last ? live_at(last->time) : std::nullopt;
  thin_link_ = live && is_in_turns(*live);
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

std::optional<Snapshot> History::live_at(Millis time) const {
  const Millis from = time - longest_step(car_.live_interval);
  std::optional<Snapshot> found = log_.latest_snapshot(from, time);
  while (found && found->origin == Origin::history)
    found = log_.latest_snapshot(from, found->time - 1_ms);
  return found;
}

std::vector<Snapshot> History::snapshots_in(Range<Millis> span) const {
  const Millis margin = longest_step(car_.live_interval, true) * 2;
  std::vector<Snapshot> rows;
  log_.for_each_snapshot(span.low - margin, span.high + margin,
                         [&](const Snapshot& snapshot) { rows.push_back(snapshot); });
  std::vector<Snapshot> kept;
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    if (!span.contains(row->time) || is_needless_refill(rows, row, car_.live_interval)) continue;
    if (row->summary && is_amid_live_rows(rows, row, car_.live_interval)) keep_to_its_instant(*row);
    kept.push_back(std::move(*row));  // It leaves the time and the origin, for later rows to go by.
  }
  return kept;
}

History::Block History::load(BlockKey key) const {
  Block block;
  const Millis end = key.start + block_span(key.width) - 1_ms;
  const auto starts_after = [&](Millis first, Millis time) {
    return db::bucket_of(time, key.width) > first;
  };
  if (key.signal != 0) {
    log_.for_each_sample(
        {static_cast<std::int64_t>(key.signal)}, key.start, end, [&](Millis time, double value) {
          if (block.bands.empty() || starts_after(block.bands.back().first, time))
            block.bands.push_back({time, time, value, value});
          Band& band = block.bands.back();
          band = {band.first, time, std::min(band.low, value), std::max(band.high, value)};
        });
  } else if (key.width >= db::summary_widths[0]) {
    // A stored envelope does not say whether its refills were needed, so its middle decides.
    for (Envelope& stored : log_.envelopes(key.width, key.start, end)) {
      const bool fills_a_gap = stored.refilled && !live_at((stored.first + stored.last) / 2);
      block.buckets.push_back({std::move(stored), fills_a_gap, fills_a_gap || thin_link_});
    }
  } else {
    for (const Snapshot& snapshot : snapshots_in({key.start, end})) {
      if (block.buckets.empty() || starts_after(block.buckets.back().envelope.first, snapshot.time))
        block.buckets.emplace_back();
      block.buckets.back().include(snapshot);
    }
  }
  return block;
}

template <class Visit>
void History::for_each_block(std::size_t signal, Range<Millis> span, Millis column, Visit visit) {
  const Millis width = bucket_width(column);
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

Range<Millis> History::with_margins(Range<Millis> span) const {
  const Millis margin = thin_link_ ? longest_round : longest_step(car_.live_interval, true);
  return {span.low - margin, span.high + margin};
}

bool History::joins(const Envelope& before, const Envelope& after) const {
  return after.first <=
         before.last + longest_step(car_.live_interval, before.refilled || after.refilled);
}

// A signal does not say how often it comes, so its first samples decide.
Millis History::signal_step(const Channel& signal) const {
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

std::vector<PlotPoint> History::signal_line(const Channel& signal, Range<Millis> span,
                                            int columns) {
  const Millis column = column_width(span, columns);
  const Millis step = signal_step(signal);
  const Millis margin = std::min(step, span.high - span.low);
  const Range<Millis> reach{span.low - margin, span.high + margin};
  LineMaker line{column, columns};
  for_each_block(signal.index, reach, column, [&](const Block& block) {
    for (const Band& band : block.bands) {
      if (band.last < reach.low || band.first > reach.high) continue;
      if (line.last() && band.first - *line.last() > step) line.interrupt();
      line.add({band.first, band.last}, {band.low, band.high});
    }
  });
  return line.finish();
}

std::vector<PlotPoint> History::line(const Channel& channel, Range<Millis> span, int columns) {
  if (channel.kind == Channel::Kind::signal) return signal_line(channel, span, columns);
  const Millis column = column_width(span, columns);
  const Range<Millis> reach = with_margins(span);
  const double unit = 1 / channel.counts;
  LineMaker line{column, columns};
  Envelope before;
  for_each_block(0, reach, column, [&](const Block& block) {
    for (const Bucket& bucket : block.buckets) {
      const Envelope& envelope = bucket.envelope;
      if (envelope.last < reach.low || envelope.first > reach.high) continue;
      if (!joins(before, envelope)) line.interrupt();
      before.last = envelope.last;
      before.refilled = envelope.refilled;
      if (const Bounds bounds = channel.in(envelope); bounds.known()) {
        line.add({envelope.first, envelope.last}, {bounds.low * unit, bounds.high * unit});
      } else if (line.last() && (!bucket.passes_over(channel.kind, channel.index) ||
                                 envelope.last - *line.last() > longest_round)) {
        line.interrupt();
      }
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
  const Range<Millis> reach = with_margins(span);
  Envelope before;
  // A reading colours the time since the cell's last one.
  std::vector<Millis> since(layout_.cells);
  for_each_block(0, reach, column_width(span, columns), [&](const Block& block) {
    for (const Bucket& bucket : block.buckets) {
      const Envelope& envelope = bucket.envelope;
      if (envelope.last < reach.low || envelope.first > reach.high) continue;
      if (!joins(before, envelope)) std::ranges::fill(since, envelope.first);
      before.last = envelope.last;
      before.refilled = envelope.refilled;
      std::vector<double> distances = distances_from_median(envelope);
      distances.resize(layout_.cells, NAN);
      const std::size_t end = column_at(envelope.last);
      for (std::size_t cell = 0; cell < distances.size(); ++cell) {
        const bool known = !std::isnan(distances[cell]);
        if (!known && bucket.passes_over(Channel::Kind::cell, cell) &&
            envelope.last - since[cell] <= longest_round)
          continue;
        const Millis from = std::exchange(since[cell], envelope.last + 1_ms);
        if (!known || envelope.last < span.low || from > span.high) continue;
        keep_furthest(std::span{map.volts}.subspan(cell * width, end + 1).subspan(column_at(from)),
                      distances[cell]);
      }
    }
  });
  return map;
}

std::vector<Range<Millis>> History::refilled(Range<Millis> span, int columns) {
  std::vector<Range<Millis>> spans;
  for_each_block(0, span, column_width(span, columns), [&](const Block& block) {
    for (const Bucket& bucket : block.buckets) {
      if (!bucket.fills_a_gap) continue;
      if (spans.empty() || bucket.envelope.first - spans.back().high > 1_s)
        spans.push_back({bucket.envelope.first});
      spans.back().high = bucket.envelope.last;
    }
  });
  std::erase_if(spans, [](Range<Millis> each) { return each.low == each.high; });
  return spans;
}

std::optional<Snapshot> History::snapshot_at(Millis time) const {
  const Millis from = time - longest_step(car_.live_interval, true);
  std::optional<Snapshot> latest = log_.latest_snapshot(from, time);
  if (!latest || !latest->summary) return latest;
  const std::vector<Snapshot> drawn = snapshots_in({from, time});
  return drawn.empty() ? latest : drawn.back();
}

double History::value_at(const Channel& channel, Millis time) const {
  double value = NAN;
  if (channel.kind == Channel::Kind::signal) {
    log_.for_each_sample({static_cast<std::int64_t>(channel.index)}, time - signal_step(channel),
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
