#pragma once

#include "common/units.h"

namespace packwatch::car {

/// The state of charge, as it is kept through a power cut.
struct ChargeMemo {
  Centipercent charge;
  Centipercent uncertainty;  ///< One standard deviation.

  constexpr bool operator==(const ChargeMemo&) const = default;
};

}  // namespace packwatch::car
