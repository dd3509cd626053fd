#pragma once

#include <vector>

#include "ground/rules/live_pack.h"
#include "ground/view/tile.h"

// What a car has besides its pack, ready to draw.

namespace packwatch::ground {

struct CircuitLink {
  std::string name;
  std::optional<bool> open;  ///< Unknown without live data.
  bool culprit = false;      ///< The link that tripped the car, even if it has closed since.
  bool feeds_next = false;   ///< It and every link before it are known to be closed.
  Urgency urgency = Urgency::idle;

  /// What stands under its name.
  std::string state() const;

  bool operator==(const CircuitLink&) const = default;
};

struct SystemsView {
  std::vector<CircuitLink> circuit;  ///< Empty if the car has no shutdown circuit.
  std::vector<Tile> tiles;

  bool operator==(const SystemsView&) const = default;
};

SystemsView systems_view(const LivePack& pack, const std::optional<Trip>& trip, Moment now);

}  // namespace packwatch::ground
