#pragma once

#include <cstdint>
#include <optional>

#include "car/management/charge_memo.h"
#include "common/config.h"
#include "common/limit.h"

namespace packwatch::car {

/// The charge at which a cell rests at `voltage`, between the profile's points.
Centipercent charge_at_rest(const CellModel& cell, Millivolts voltage);

/// State of charge, counted from the current. It starts from what was stored, unless the mean cell
/// voltage is far from that.
class ChargeCounter {
 public:
  ChargeCounter(const Config& config, std::optional<ChargeMemo> stored)
      : config_(config), stored_(stored) {}

  void update(const Survey& survey, Millis now);
  Reading<Centipercent> charge() const;

 private:
  std::int64_t full() const;

  const Config& config_;
  std::optional<ChargeMemo> stored_;
  std::optional<std::int64_t> held_;  ///< In milliampere-milliseconds.
  Millis last_update_;
};

}  // namespace packwatch::car
