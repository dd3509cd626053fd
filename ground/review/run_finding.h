#pragma once

#include <string>

#include "common/config.h"
#include "ground/wording/urgency.h"

namespace packwatch::ground {

/// The RunFinding::kind of a reading that passed its warning level.
inline constexpr const char* near_miss_kind = "near_miss";

/// Something that a review tells the engineer, with where to look for the evidence.
struct RunFinding {
  Urgency urgency = Urgency::normal;  ///< Normal for a plain fact.
  std::string kind;                   ///< As scripts see it.
  Place place = Place::none;
  int channel = 0;
  Millis time;  ///< The moment to put the cursor on.
  Range<Millis> evidence;
  std::string title;
  std::string detail;
};

}  // namespace packwatch::ground
