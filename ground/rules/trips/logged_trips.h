#pragma once

#include "db/reader.h"
#include "ground/rules/trips/trip_evidence.h"
#include "ground/rules/trips/trip_tally.h"

namespace packwatch::ground {

/// The last trip, as it stood at `time`.
TripEvidence logged_evidence(const db::Reader& log, Millis time);

/// The car's count of its trips, and the ones that were heard, through the whole log.
TripTally tally_of(const db::Reader& log);

}  // namespace packwatch::ground
