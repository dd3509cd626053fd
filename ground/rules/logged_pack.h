#pragma once

#include "db/reader.h"
#include "ground/rules/live_pack.h"

namespace packwatch::ground {

/// The car's description and its events, as they stood at `time`. It has no snapshot.
LivePack logged_pack(const db::Reader& log, Millis time);

}  // namespace packwatch::ground
