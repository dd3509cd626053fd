#pragma once

#include <string>

#include "ground/wording/urgency.h"

namespace packwatch::ground {

/// Words for a label or a line of a list. They are never markup.
struct Phrase {
  std::string text;
  Urgency urgency = Urgency::normal;

  bool operator==(const Phrase&) const = default;
};

/// For someone who cannot tell the colours apart.
constexpr const char* symbol_of(Urgency urgency) {
  switch (urgency) {
    case Urgency::normal: return "✓";
    case Urgency::warning: return "▲";
    case Urgency::fault: return "✕";
    default: return "?";
  }
}

}  // namespace packwatch::ground
