#pragma once

#include <string>
#include <vector>

#include "ground/series/channel.h"
#include "ground/series/day_clock.h"
#include "ground/series/plot_line.h"

namespace packwatch::ground {

/// Each cell's distance from the pack's median, in volts; NaN where there is no reading.
struct HeatMap {
  int columns = 0;
  int cells = 0;
  std::vector<float> volts;  ///< Cell after cell, each with all its columns.
};

/// A run, as much as a plot needs to know of it. Everything may throw InputError.
class Plottable {
 public:
  /// Its file, for a message.
  virtual const std::string& path() const = 0;
  virtual Range<Millis> extent() const = 0;
  virtual Layout layout() const = 0;
  virtual const PackSegments& segments() const = 0;
  virtual const std::vector<Channel>& channels() const = 0;
  virtual const DayClock& clock() const = 0;
  /// They differ before and after a change of firmware.
  virtual Limits limits_at(Millis time) const = 0;

  /// At most a lowest and a highest point in each of `columns`. A gap in the data breaks the line.
  /// Refilled seconds are a band: the line is its lower edge, and the upper ones follow a break.
  virtual std::vector<PlotPoint> line(const Channel& channel, Range<Millis> span, int columns) = 0;
  virtual HeatMap heat_map(Range<Millis> span, int columns) = 0;
  /// The gaps that the car filled afterwards.
  virtual std::vector<Range<Millis>> refilled(Range<Millis> span, int columns) = 0;
  /// NaN in a gap.
  virtual double value_at(const Channel& channel, Millis time) const = 0;

 protected:
  ~Plottable() = default;
};

}  // namespace packwatch::ground
