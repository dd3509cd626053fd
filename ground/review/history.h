#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/reader.h"
#include "ground/pack/plot_line.h"
#include "ground/review/channel.h"
#include "ground/review/day_clock.h"

namespace packwatch::ground {

/// Each cell's distance from the pack's median, in volts; NaN where there is no reading.
struct HeatMap {
  int columns = 0;
  int cells = 0;
  std::vector<float> volts;  ///< Cell after cell, each with all its columns.
};

/// A log, ready to draw. It reads the coarsest summaries that still fill the pixels, and keeps the
/// latest in bounded memory. Everything throws InputError.
class History {
 public:
  /// Opens a damaged log as far as it can. Only a log without sound summaries takes long.
  explicit History(const std::string& path, const Pace& pace = unwatched);

  /// Takes in what has been recorded since. False if nothing has.
  bool refresh();

  const db::Reader& log() const { return log_; }
  Range<Millis> extent() const { return extent_; }
  Layout layout() const { return layout_; }
  const std::vector<Channel>& channels() const { return channels_; }
  const DayClock& clock() const { return clock_; }
  /// The car as it last described itself.
  const Description& car() const { return car_; }
  /// They differ from car()'s before a change of firmware.
  Limits limits_at(Millis time) const { return log_.description_at(time).value_or(car_).limits; }

  /// At most a lowest and a highest point in each of `columns`. A gap in the data breaks the line.
  std::vector<PlotPoint> line(const Channel& channel, Range<Millis> span, int columns);
  HeatMap heat_map(Range<Millis> span, int columns);
  /// The stretches that the car sent afterwards.
  std::vector<Range<Millis>> refilled(Range<Millis> span, int columns);

  /// The one at or just before `time`; nothing in a gap.
  std::optional<Snapshot> snapshot_at(Millis time) const;
  /// NaN in a gap.
  double value_at(const Channel& channel, Millis time) const;

 private:
  struct Band {
    Millis first;
    Millis last;
    double low = 0;
    double high = 0;
  };

  /// A run of buckets of one width: the pack's envelopes, or one signal's bands.
  struct Tile {
    std::vector<Envelope> envelopes;
    std::vector<Band> bands;
    std::uint64_t used = 0;
  };

  struct TileKey {
    std::size_t signal = 0;  ///< 0 for the pack.
    Millis width;
    Millis start;

    auto operator<=>(const TileKey&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  void survey();
  template <class Visit>
  void for_each_tile(std::size_t signal, Range<Millis> span, int columns, Visit visit);
  Tile load(TileKey key) const;
  Millis longest_step(const Envelope& before, const Envelope& after) const;
  Millis longest_step(const Channel& signal) const;

  db::Reader log_;
  std::int64_t changes_ = 0;
  Range<Millis> extent_;
  Layout layout_;
  Description car_;
  DayClock clock_;
  std::vector<Channel> channels_;
  Millis live_step_;
  std::map<TileKey, Tile> tiles_;
  mutable std::map<std::size_t, Millis> signal_steps_;
  std::uint64_t uses_ = 0;
};

}  // namespace packwatch::ground
