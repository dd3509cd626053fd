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

  // These two come once.
  bool asks_for_the_meter = false;  ///< A trip has just chosen its test.
  std::string trouble;
};

/// Brings the tests up to date first.
InspectionView inspection_view(Station& station, Moment now);

}  // namespace packwatch::ground
