#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/config.h"
#include "common/event.h"
#include "common/gauges.h"
#include "common/origin.h"
#include "common/records/pack_segments.h"
#include "common/status.h"
#include "common/summary.h"

// What the ground knows of a car. Past the receiver, every time is log time: car time, continued
// so that it keeps rising across reboots.

namespace packwatch {

struct Snapshot {
  Millis time;
  Origin origin = Origin::live;
  Status status;
  std::vector<Reading<Millivolts>> cells;
  std::vector<Reading<Decicelsius>> sensors;
  std::vector<std::uint8_t> bleeding;  ///< One bit for each cell, as on the wire.
  Gauges gauges;  ///< These come apart from snapshots. LivePack and TripEvidence fill them in.
  std::optional<Summary> summary;

  /// On a thin link, the summary speaks for the channels that were not sent.
  Survey survey() const;
  /// The sum of the cells, if every one of them is known.
  Reading<Millivolts> pack_voltage() const;
  /// The summary if there is one, and otherwise this instant's extremes.
  Summary extremes() const;

  bool is_bleeding(std::size_t index) const {
    return index / 8 < bleeding.size() && (bleeding[index / 8] >> (index % 8) & 1) != 0;
  }

  bool operator==(const Snapshot&) const = default;
};

struct GaugeReport {
  Millis time;
  Origin origin = Origin::live;
  Gauges gauges;
};

struct Description {
  std::string name;
  std::uint64_t digest = 0;
  Layout layout;
  MilliampHours capacity;
  bool charger_resets_under_voltage = false;
  Systems systems;
  Millis live_interval = snapshot_period;
  Limits limits;
  PackSegments segments;
};

/// A limit with its unit left to the fault table, as it is sent and stored.
struct PlainLimit {
  Fault fault = Fault::none;
  Place place = Place::none;
  std::int32_t trip = 0;
  std::int32_t warn = 0;
  std::int32_t clear = 0;
  Millis deadline;
  bool passive = false;

  /// A limit of a kind that this version does not know is left out.
  void add_to(Limits& limits) const {
    const Unit* const unit = info(fault).side == Side::none ? nullptr : info(fault).unit;
    const auto add = [this](auto& list) {
      list.push_back({fault, place, {trip}, {warn}, {clear}, deadline, passive});
    };
    if (unit == &volt) add(limits.voltage);
    if (unit == &ampere) add(limits.current);
    if (unit == &celsius) add(limits.temperature);
  }
};

/// A stretch of log time that one boot of one car fills. It lasts until the next one starts.
struct Segment {
  Millis start;
  Millis car_start;  ///< The car's own time at `start`.
  std::uint32_t car_id = 0;
  std::uint32_t boot_id = 0;
  std::optional<Millis> wall_start;  ///< Since 1970, if the segment was heard live.
};

/// The trip that began a latch.
struct Trip {
  std::uint32_t boot_id = 0;
  std::uint32_t number = 0;
  Finding finding;
  std::optional<Millis> time;  ///< Unknown if it happened in a boot that was never heard.

  /// The same in every station that hears of this trip.
  std::string key() const {
    return std::to_string(boot_id).append("-").append(std::to_string(number));
  }
};

}  // namespace packwatch
