#pragma once

#include <string>

#include "ground/wording/urgency.h"

namespace packwatch::ground {

/// One large number and the words under it.
struct Tile {
  std::string name;
  std::string value = "–";
  std::string note;
  Urgency urgency = Urgency::idle;

  /// A note asks for no attention while all is well.
  Urgency note_urgency() const { return urgency == Urgency::normal ? Urgency::idle : urgency; }

  bool operator==(const Tile&) const = default;
};

}  // namespace packwatch::ground
