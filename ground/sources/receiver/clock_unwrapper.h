#pragma once

#include <map>
#include <optional>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// The latest time, up to `latest`, at which a clock that wraps at `period` showed `shown`.
Millis unwrapped(Millis shown, Millis period, Millis latest);

/// Keeps a sender's time rising when it is counted in 16 or 32 bits.
class ClockUnwrapper {
 public:
  void unwrap(Packet& packet);

 private:
  struct Clock {
    std::uint32_t sequence = 0;
    Millis uptime;
    std::optional<Millis> period;
  };

  std::map<std::pair<std::uint32_t, std::uint32_t>, Clock> clocks_;  ///< By car and boot.
};

}  // namespace packwatch::ground
