#pragma once

#include <string>
#include <vector>

#include "common/records/envelope.h"
#include "common/records/samples.h"

namespace packwatch::ground {

/// Anything in a log that can be plotted.
struct Channel {
  enum class Kind { measure, cell, sensor, signal };

  Kind kind = Kind::measure;
  std::size_t index = 0;  ///< A Measure, a cell or sensor from 0, or a signal's id.
  std::string key;        ///< Its column in a CSV export.
  std::string title;
  std::string symbol;
  double counts = 1;  ///< In one `symbol`.
  int decimals = 3;

  /// In counts. A signal has none in an envelope.
  Bounds in(const Envelope& envelope) const;
  /// Such as "3.712 V", or a dash for NaN.
  std::string text(double value) const;
};

Channel measure_channel(Measure measure);
/// Numbers count from 1.
Channel cell_channel(int number);
Channel sensor_channel(int number);
/// The pack's own, then each cell, each sensor and each signal.
std::vector<Channel> channels_of(Layout layout, const std::vector<Signal>& logged);

}  // namespace packwatch::ground
