#pragma once

#include <vector>

#include "ground/review/episodes.h"
#include "ground/review/run_finding.h"
#include "ground/rules/health/concern.h"

namespace packwatch::ground {

/// What one pass through a log shows.
struct Analysis {
  Millis end;
  std::vector<RunFinding> findings;  ///< Trips, then warnings, then plain facts.
  std::vector<Episode> phases;       ///< Drives and stops.
  std::vector<CellHealth> cells;
};

/// Throws InputError and Cancelled.
Analysis analyse(const db::Reader& log, const Pace& pace = unwatched);

}  // namespace packwatch::ground
