#pragma once

#include <cstdint>
#include <optional>

#include "common/config.h"
#include "common/limit.h"

namespace packwatch::car {

/// The charge at which a cell rests at `voltage`, between the profile's points.
Centipercent charge_at_rest(const CellModel& cell, Millivolts voltage);

/// State of charge: read from the mean cell voltage at boot, then counted from the current.
class ChargeCounter {
 public:
  explicit ChargeCounter(const Config& config) : config_(config) {}

  void update(const Survey& survey, Millis now);
  Reading<Centipercent> charge() const;

 private:
  std::int64_t full() const;

  const Config& config_;
  std::optional<std::int64_t> held_;  ///< In milliampere-milliseconds.
  Millis last_update_;
};

}  // namespace packwatch::car
