#pragma once

#include <array>
#include <deque>
#include <vector>

#include "common/records/telemetry.h"
#include "ground/series/plot_line.h"

namespace packwatch::ground {

/// The pack's extremes and current over the last while, in time order and in bounded memory.
class Trend {
 public:
  /// The two currents differ only in a refilled second.
  enum class Line { highest_cell, lowest_cell, hottest, coldest, most_current, least_current };
  static constexpr Millis span = 3600_s;

  explicit Trend(Millis kept = span) : kept_(kept) {}

  /// In any order. A time that is already there is left as it is.
  void add(Snapshot snapshot);
  /// How often live snapshots come, which decides what counts as a gap.
  void expect_every(Millis interval) { interval_ = interval; }
  void clear() { samples_.clear(); }

  bool empty() const { return samples_.empty(); }
  Millis end() const { return samples_.back().time; }
  /// The most that lies between two points of an unbroken line.
  Millis step() const;

  /// At most a lowest and a highest point in each of `columns`, so that no spike is lost and
  /// drawing costs what the pixels cost. Gaps in the data stay gaps.
  std::vector<PlotPoint> points(Line line, Millis from, Millis to, int columns) const;
  /// The gaps that the car filled afterwards, at one snapshot a second.
  std::vector<Range<Millis>> refilled(Millis from, Millis to) const;

 private:
  struct Sample {
    Millis time;
    std::array<float, 6> values;  ///< One for each line.
    Origin origin;
  };

  /// Those that are worth drawing.
  template <class Visit>
  void for_each_sample(Millis from, Millis to, Visit visit) const;

  Millis kept_;
  std::deque<Sample> samples_;
  Millis interval_ = snapshot_period;
};

}  // namespace packwatch::ground
