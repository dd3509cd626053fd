#pragma once

#include <cstdint>

namespace packwatch {

/// Why a snapshot was sent. The numbers are those of the wire protocol and the log.
enum class Origin : std::uint8_t {
  live = 0,
  lead_up = 1,  ///< A repeat from the ten seconds before a trip.
  at_trip = 2,  ///< The readings on which the car tripped.
  history = 3,  ///< A repeat of one recent second, with its extremes.
};

}  // namespace packwatch
