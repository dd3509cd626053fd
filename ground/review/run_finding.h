#pragma once

#include <string>

#include "common/config.h"
#include "ground/pack/tone.h"

namespace packwatch::ground {

/// Something that a review tells the engineer, with where to look for the evidence.
struct RunFinding {
  Tone tone = Tone::normal;  ///< Normal for a plain fact.
  std::string kind;          ///< As scripts see it.
  Place place = Place::none;
  int channel = 0;
  Millis time;  ///< The moment to put the cursor on.
  Range<Millis> evidence;
  std::string title;
  std::string detail;
};

}  // namespace packwatch::ground
