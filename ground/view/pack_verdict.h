#pragma once

#include <optional>
#include <vector>

#include "ground/rules/condition.h"
#include "ground/view/banner_view.h"

namespace packwatch::ground {

/// What the banner says of the pack as it was last heard: its worst condition, with the latest
/// value. There must be a snapshot. How old that is, is for the caller to say.
BannerView pack_verdict(const Station& station, Moment now);

/// The same if the worst of `conditions` is an emergency, which needs no snapshot.
std::optional<BannerView> emergency_among(const std::vector<Condition>& conditions,
                                          const Station& station);

/// The bad findings that stand, in a few words; empty if none does.
std::string standing_findings(const Station& station);

}  // namespace packwatch::ground
