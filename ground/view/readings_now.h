#pragma once

#include <string>

#include "ground/rules/live_pack.h"

namespace packwatch::ground {

/// What the channel of a finding read when the pack was last heard, such as "25.0 °C". Empty if
/// that is not known.
std::string reading_now(const Finding& finding, const LivePack& pack);

}  // namespace packwatch::ground
