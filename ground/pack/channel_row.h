#pragma once

#include <string>
#include <vector>

#include "ground/pack/telemetry.h"
#include "ground/pack/tone.h"

// Cells or sensors, held against their limits and ready to draw.

namespace packwatch::ground {

struct LimitLine {
  double value = 0;
  std::string label;
  bool only_while_charging = false;
};

/// The trip limits that watch `place`.
std::vector<LimitLine> limit_lines(const Limits& limits, Place place);

struct ChannelBar {
  Validity validity = Validity::missing;
  double value = 0;
  std::string number;  ///< The value without its unit.
  std::string words;   ///< Everything that is known of the channel.
  Tone tone = Tone::normal;
  bool highest = false;
  bool lowest = false;
  bool balancing = false;
  bool old = false;  ///< From an earlier turn of a thin link.
};

struct ChannelRow {
  std::vector<ChannelBar> bars;
  std::vector<LimitLine> limits;
  std::string summary;  ///< The highest, the lowest and the spread.
};

ChannelRow cell_row(const Snapshot& snapshot, const Limits& limits);
ChannelRow sensor_row(const Snapshot& snapshot, const Limits& limits, bool charging);

/// Marks the bars whose values are not from `latest`.
template <class Q>
ChannelRow marked_old(ChannelRow row, const std::vector<Reading<Q>>& latest) {
  for (std::size_t i = 0; i < row.bars.size(); ++i) {
    row.bars[i].old = row.bars[i].validity != latest[i].validity();
    if (row.bars[i].old) row.bars[i].words += ", from an earlier turn";
  }
  return row;
}

}  // namespace packwatch::ground
