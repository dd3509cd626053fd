#pragma once

#include <vector>

#include "ground/pack/figures.h"

// What a car has besides its pack, ready to draw.

namespace packwatch::ground {

struct LinkView {
  std::string name;
  std::optional<bool> open;  ///< Unknown without live data.
  bool culprit = false;      ///< The link that tripped the car, even if it has closed since.
  Tone tone = Tone::idle;
};

struct SystemsView {
  std::vector<LinkView> circuit;  ///< Empty if the car has no shutdown circuit.
  std::vector<Figure> figures;
};

SystemsView systems_view(const LivePack& pack, const std::optional<Trip>& trip, Moment now);

}  // namespace packwatch::ground
