#pragma once

#include <string>

#include "ground/pack/tone.h"
#include "ground/station/station.h"

namespace packwatch::ground {

/// The banner's answer to "is the pack all right?".
struct Headline {
  Tone tone = Tone::idle;
  std::string title;
  std::string detail;
};

/// `link_note` says how the link stands, for when there is no data to speak of.
Headline headline(const Station& station, const std::string& link_note, Moment now);

}  // namespace packwatch::ground
