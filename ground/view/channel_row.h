#pragma once

#include <string>
#include <vector>

#include "common/records/telemetry.h"
#include "ground/series/limit_lines.h"
#include "ground/wording/urgency.h"

// Cells or sensors, held against their limits and ready to draw.

namespace packwatch::ground {

struct ChannelBar {
  Validity validity = Validity::missing;
  double value = 0;
  std::string number;  ///< The value without its unit.
  std::string words;   ///< Everything that is known of the channel.
  Urgency urgency = Urgency::normal;
  bool highest = false;
  bool lowest = false;
  bool balancing = false;
  bool old = false;  ///< From an earlier turn of a thin link.

  /// What stands over the bar, so that colour is never the only cue.
  std::string marks() const;
};

inline constexpr const char* key_to_the_marks =
    "▲ highest   ▼ lowest   ! near a limit   !! at a limit\nB balancing   ? untrusted   – absent";

struct ChannelRow {
  std::vector<ChannelBar> bars;
  std::vector<LimitLine> limits;
  std::string summary;      ///< The highest, the lowest and the spread.
  std::string old_because;  ///< If it is not empty, no bar is live.

  const std::string& caption() const { return old_because.empty() ? summary : old_because; }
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
