#pragma once

#include <optional>

#include "common/records/telemetry.h"
#include "ground/sources/receiver/breach.h"

namespace packwatch::ground {

/// The limit that a sender means, with its sign, its place, a warning and a clear. Nothing if that
/// cannot be told, or if it is of a kind that this version does not know.
std::optional<PlainLimit> mended(PlainLimit sent, int cells, Breaches& breaches);

/// A trip's values, with the sign and the place that its limit has.
Finding mended(Finding sent);

}  // namespace packwatch::ground
