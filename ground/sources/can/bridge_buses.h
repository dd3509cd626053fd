#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ground/sources/can/bus_frame.h"

namespace packwatch::ground {

/// Tritium bridges share one multicast group, and keep their CAN buses apart by number. This
/// follows one of them: the chosen one, or else the first that carries a frame.
class BridgeBuses {
 public:
  explicit BridgeBuses(std::optional<std::uint16_t> chosen)
      : followed_(chosen), chosen_(chosen.has_value()) {}

  /// The datagram's frames, if it is of the followed bus.
  std::vector<BusFrame> read(Bytes datagram);
  /// Names the other buses, if one of them may be the one that is wanted.
  std::string warning() const;
  /// Names them otherwise.
  std::string detail() const;

 private:
  bool in_doubt() const { return !chosen_ || !heard_; }
  std::string ignored() const;

  std::optional<std::uint16_t> followed_;
  bool chosen_;
  bool heard_ = false;
  std::set<std::uint16_t> others_;
};

}  // namespace packwatch::ground
