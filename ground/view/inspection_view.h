#pragma once

#include <cstddef>
#include <vector>

#include "common/records/moment.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

class Station;

/// Inspection day: every test with its verdict, and the one in hand.
struct InspectionView {
  std::vector<Phrase> tests;
  std::size_t chosen = 0;
  Phrase identity;  ///< The digest, and its seal.
  Phrase title;
  Phrase procedure;
  Phrase channel;  ///< The one that the inspector is moving.
  Phrase value;
  Phrase tripped;
};

InspectionView inspection_view(const Station& station, Moment now);

}  // namespace packwatch::ground
