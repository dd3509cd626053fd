#pragma once

#include <map>
#include <optional>
#include <string>

#include "common/can_frame.h"
#include "common/config.h"

namespace packwatch::sim {

/// The DBC file of the frames that this car sends to its driver's display.
std::string display_dbc(const Config& config);

/// A display that knows the car only by those frames.
class DriverDisplay {
 public:
  explicit DriverDisplay(const Config& config) : config_(config) {}

  void hear(const CanFrame& frame);
  /// By the DBC's signal name. Nothing if it is unheard or unknown.
  std::optional<double> value(const std::string& signal) const;
  /// Every value, in lines. Each passive limit is a label beside its meter.
  std::string text() const;

 private:
  std::string shown(const std::string& signal, const Unit& unit) const;

  const Config& config_;
  std::map<std::string, std::optional<double>> values_;
};

}  // namespace packwatch::sim
