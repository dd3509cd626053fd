#pragma once

#include <string>

#include "ground/rules/live_pack.h"

namespace packwatch::ground {

/// What the car still needs before its button will clear it, and what comes then. Empty if nothing
/// is latched.
std::string way_out(const LivePack& pack, Moment now);

}  // namespace packwatch::ground
