#include "ground/sources/receiver/snapshot_fitter.h"

#include <fmt/core.h>

#include <algorithm>

namespace packwatch::ground {
namespace {

constexpr Millis parts_follow_within = 500_ms;
/// A change of state sends a scan again, so a few snapshots may share a time.
constexpr int most_at_the_same_time = 4;

/// The fields that speak of one row of channels.
struct RowFields {
  const char* steps;
  const char* total;
  const char* described;
  const char* extremes;
  std::size_t most;
};

constexpr RowFields cell_fields{"Snapshot.cell_steps_mv", "Part.cells", "Description.cells",
                                "Summary.lowest_cell or highest_cell", max_cells};
constexpr RowFields sensor_fields{"Snapshot.sensor_steps_dc", "Part.sensors", "Description.sensors",
                                  "Summary.coldest_sensor or hottest_sensor", max_sensors};

template <class Q>
struct RowFitter {
  const RowFields& fields;
  std::vector<Reading<Q>>& row;
  std::size_t& before;
  std::size_t& total;
  Breaches& breaches;

  void fit(bool has_part, std::size_t described) {
    if (has_part) {
      fit_part(described);
    } else {
      fit_whole(described);
    }
    if (total > fields.most) cut();
  }

  void fit_whole(std::size_t described) {
    total = std::max(row.size(), described);
    if (row.empty() || described == 0 || row.size() == described) return;
    breaches.push_back(
        {fields.steps,
         fmt::format("has {} items, but {} is {}", row.size(), fields.described, described),
         "Make them agree. Give a channel that cannot be read a Validity, and a packet with only "
         "some channels a Part"});
  }

  void fit_part(std::size_t described) {
    if (row.empty()) before = 0;
    const std::size_t end = before + row.size();
    if (end <= total && described <= total) return;
    if (end > 0) {
      breaches.push_back(
          {fields.total,
           fmt::format("is {}, fewer than the pack has, so {} is used", total, fields.described),
           "Send the number in the whole pack"});
    }
    // With no total, some of the cells would pass for all of them.
    total = std::max(total, described);
    before = std::min(before, total);
    row.resize(described == 0 ? 0 : std::min(row.size(), total - before));
  }

  void cut() {
    breaches.push_back(
        {fields.steps,
         fmt::format("is for {} channels, and those from {} on are left out", total, fields.most),
         fmt::format("Send {} at most", fields.most)});
    total = fields.most;
    before = std::min(before, total);
    row.resize(std::min(row.size(), total - before));
    // The last one goes missing too, so that the others do not pass for the whole pack.
    if (!row.empty() && before + row.size() == total) row.back() = Validity::missing;
  }

  void fit(std::optional<Located<Q>>& low, std::optional<Located<Q>>& high) {
    const auto exists = [this](const std::optional<Located<Q>>& extreme) {
      return extreme && extreme->channel >= 1 && extreme->channel <= total;
    };
    if ((!low && !high) || (exists(low) && exists(high))) return;
    if (total > 0) {
      breaches.push_back({fields.extremes,
                          "lacks its value or names no channel, so both are left out",
                          "Send both extremes, each with its channel counted from 1"});
    }
    low = high = std::nullopt;
  }
};

}  // namespace

void SnapshotFitter::fit(SnapshotPart& part, std::uint32_t sequence, Layout pack,
                         Breaches& breaches) {
  Snapshot& snapshot = part.snapshot;
  if (snapshot.origin == Origin::live) check_time(part, sequence, breaches);
  RowFitter<Millivolts> cells{cell_fields, snapshot.cells, part.cells_before, part.cells, breaches};
  RowFitter<Decicelsius> sensors{sensor_fields, snapshot.sensors, part.sensors_before, part.sensors,
                                 breaches};
  cells.fit(part.has_part, pack.cells);
  sensors.fit(part.has_part, pack.sensors);
  if (!snapshot.summary) return;
  cells.fit(snapshot.summary->lowest_cell, snapshot.summary->highest_cell);
  sensors.fit(snapshot.summary->coldest, snapshot.summary->hottest);
}

void SnapshotFitter::check_time(SnapshotPart& part, std::uint32_t sequence, Breaches& breaches) {
  Snapshot& snapshot = part.snapshot;
  const std::size_t first = part.cells_before + part.sensors_before;
  if (before_ && first == 0) {
    at_the_same_time_ = snapshot.time == before_->time ? at_the_same_time_ + 1 : 0;
    if (at_the_same_time_ == most_at_the_same_time) {
      breaches.push_back({"Packet.time_ms",
                          "does not rise, so only the first of these snapshots is shown and kept",
                          "Send the milliseconds since the board's start"});
    }
  }
  const bool continues = before_ && !snapshot.summary && first > 0 &&
                         sequence == before_->sequence + 1 && first == before_->channels_up_to;
  if (continues && snapshot.time != before_->time) {
    breaches.push_back({"Packet.time_ms", "differs between the parts of one snapshot",
                        "Give every part the time at which the cells were measured"});
    if (snapshot.time - before_->time <= parts_follow_within) snapshot.time = before_->time;
  }
  before_ = {sequence, snapshot.time, first + snapshot.cells.size() + snapshot.sensors.size()};
}

}  // namespace packwatch::ground
