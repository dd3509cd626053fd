#pragma once

#include <string>

#include "ground/clearing/walkthrough.h"
#include "ground/pack/tone.h"

namespace packwatch::ground {

struct Outcome {
  Tone tone = Tone::normal;
  std::string words;  ///< Empty while there is nothing to add to the steps.
};

/// What the crew most needs to know of how the clearing stands.
Outcome outcome_of(const Walkthrough& walkthrough);

}  // namespace packwatch::ground
