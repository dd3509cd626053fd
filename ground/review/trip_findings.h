#pragma once

#include <vector>

#include "db/reader.h"
#include "ground/review/run_finding.h"
#include "ground/rules/trips/trip_tally.h"

namespace packwatch::ground {

/// Every trip, with what led up to it and who cleared it.
std::vector<RunFinding> trip_findings(const db::Reader& log);
/// Each kind of warning that the car gave of its own measurements.
std::vector<RunFinding> cross_check_findings(const db::Reader& log);

}  // namespace packwatch::ground
