#pragma once

#include <string>

#include "ground/rules/live_pack.h"

namespace packwatch::ground {

/// What the channel of a finding read when the pack was last heard, such as "25.0 °C". Empty if
/// that is not known.
std::string reading_now(const Finding& finding, const LivePack& pack);

/// The first channel of a row that cannot be trusted, such as "sensor 5, lead open"; or nothing.
std::string first_untrusted(const Snapshot& snapshot, Place place);

/// After these, someone who touches the car may get a shock.
inline constexpr FaultSet shock_faults{Fault::contactor_welded, Fault::insulation,
                                       Fault::discharge_timeout, Fault::safety_hardware};

}  // namespace packwatch::ground
