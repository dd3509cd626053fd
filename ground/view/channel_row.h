#pragma once

#include <string>
#include <vector>

#include "common/records/telemetry.h"
#include "ground/series/limit_lines.h"
#include "ground/wording/urgency.h"

// Cells or sensors, held against their limits and against each other, and ready to draw.

namespace packwatch::ground {

struct ChannelBar {
  Validity validity = Validity::missing;
  double value = 0;
  std::string number;  ///< The value without its unit.
  std::string words;   ///< Everything that is known of the channel.
  std::string brief;   ///< Its number and what is the matter, if it is to be named on the chart.
  Urgency urgency = Urgency::normal;  ///< Against the limits.
  bool highest = false;
  bool lowest = false;
  bool apart = false;  ///< Further from the others than their scatter explains.
  bool balancing = false;
  bool old = false;  ///< From an earlier turn of a thin link.

  /// What stands by the bar, so that colour is never the only cue.
  std::string marks() const;
  /// A channel that stands apart is set off like one that is near a limit.
  Urgency shown_urgency() const {
    return apart && urgency == Urgency::normal ? Urgency::warning : urgency;
  }
  bool stands_out() const {
    return shown_urgency() == Urgency::warning || shown_urgency() == Urgency::fault;
  }

  bool operator==(const ChannelBar&) const = default;
};

inline constexpr const char* key_to_the_marks =
    "Bars start at the median, and a broken one goes beyond the scale.\n"
    "The gauge on their left has the pack between its limits.\n"
    "▲ highest   ▼ lowest   ! near a limit   !! at a limit\nB balancing   ? untrusted   – absent";

/// The bars of one segment of the pack.
struct BarGroup {
  std::string name;
  std::size_t first = 0;
  std::size_t count = 0;

  bool operator==(const BarGroup&) const = default;
};

struct ChannelRow {
  Place place = Place::cell;
  std::vector<ChannelBar> bars;
  std::vector<BarGroup> segments;
  std::vector<LimitLine> limits;
  double median = 0;
  std::string median_text;  ///< Empty if no bar has a value.
  std::string extremes;     ///< The highest and the lowest.
  std::string summary;      ///< The same, and the spread.
  std::string old_because;  ///< If it is not empty, no bar is live.

  const std::string& caption() const { return old_because.empty() ? summary : old_because; }
  /// How far the chart's scale goes each way from the median, if it went `so_far` until now. It
  /// holds every bar but those that stand apart, and is slow to shrink, so it seldom changes.
  double reach(double so_far = 0) const;
  /// Such as "80 mV" or "9 °C".
  std::string distance_text(double distance) const;

  bool operator==(const ChannelRow&) const = default;
};

ChannelRow cell_row(const Snapshot& snapshot, const Limits& limits,
                    const PackSegments& segments = {});
ChannelRow sensor_row(const Snapshot& snapshot, const Limits& limits, bool charging,
                      const PackSegments& segments = {});

/// The same of `whole`, in which what `latest` lacks is from earlier turns of a thin link.
ChannelRow cell_row(const Snapshot& whole, const Snapshot& latest, const Limits& limits,
                    const PackSegments& segments);
ChannelRow sensor_row(const Snapshot& whole, const Snapshot& latest, const Limits& limits,
                      bool charging, const PackSegments& segments);

}  // namespace packwatch::ground
