#pragma once

#include "ground/view/banner_view.h"

namespace packwatch::ground {

/// What the banner says of the pack as it was last heard: its worst condition, with the latest
/// value. There must be a snapshot. How old that is, is for the caller to say.
BannerView pack_verdict(const Station& station, Moment now);

/// The bad findings that stand, in a few words; empty if none does.
std::string standing_findings(const Station& station);

}  // namespace packwatch::ground
