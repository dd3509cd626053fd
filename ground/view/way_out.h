#pragma once

#include <string>

#include "ground/view/conclusions.h"

namespace packwatch::ground {

/// What the car still needs before its button will clear it, and what comes then. Empty if nothing
/// is latched.
std::string way_out(const Conclusions& known);

}  // namespace packwatch::ground
