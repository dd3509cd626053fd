#pragma once

#include <string>

#include "common/config.h"

namespace packwatch::ground {

/// Something on the timeline. A moment has a span of no length.
struct Episode {
  enum class Kind { drive, stop, charge, outage, checklist, trip, note };

  Kind kind = Kind::stop;
  Range<Millis> span;
  std::string text;
};

}  // namespace packwatch::ground
