#pragma once

#include <algorithm>
#include <iterator>

#include "common/records/telemetry.h"

// How the seconds that a car repeats go together with its live snapshots in a plot.

namespace packwatch::ground {

/// Longer than this between two snapshots is a gap. A reboot leaves at least a second, and a refill
/// has a row for each second.
constexpr Millis longest_step(Millis live_interval, bool beside_a_refill = false) {
  return std::max(beside_a_refill ? 1_s : 999_ms, live_interval * 3 / 2);
}

/// Whether live snapshots ran on unbroken past `row`. `rows` are in time order, and reach a step
/// beyond `row` if the run does.
template <class Rows>
bool is_amid_live_rows(const Rows& rows, const typename Rows::const_iterator& row,
                       Millis live_interval) {
  const Millis step = longest_step(live_interval);
  const auto ends_search = [&](const auto& other) {
    return other.origin != Origin::history || (other.time - row->time).magnitude() > step;
  };
  const auto before = std::find_if(std::make_reverse_iterator(row), rows.rend(), ends_search);
  const auto after = std::find_if(row, rows.end(), ends_search);
  if (before == rows.rend()) return false;
  return (after == rows.end() ? rows.back().time : after->time) - before->time <= step;
}

/// A refill has the extremes of a whole second, and only some of the channels. Where it fills no
/// gap it would draw teeth and holes.
template <class Rows>
bool is_needless_refill(const Rows& rows, const typename Rows::const_iterator& row,
                        Millis live_interval) {
  return row->origin == Origin::history && is_amid_live_rows(rows, row, live_interval);
}

/// Whether it has a summary in place of some of its channels.
inline bool is_in_turns(const Snapshot& snapshot) {
  const auto missing = [](const auto& reading) { return reading.validity() == Validity::missing; };
  return snapshot.summary && (std::ranges::any_of(snapshot.cells, missing) ||
                              std::ranges::any_of(snapshot.sensors, missing));
}

/// In the log, a live snapshot takes on the extremes of a refill of the same time. This takes them
/// off, as far as the snapshot's own readings can stand in.
inline void keep_to_its_instant(Snapshot& snapshot) {
  if (snapshot.origin == Origin::history || !snapshot.summary || snapshot.cells.empty()) return;
  snapshot.summary->least_current = snapshot.summary->most_current = snapshot.status.current;
  if (!is_in_turns(snapshot)) snapshot.summary.reset();
}

}  // namespace packwatch::ground
