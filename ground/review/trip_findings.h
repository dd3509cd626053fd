#pragma once

#include <vector>

#include "db/reader.h"
#include "ground/review/run_finding.h"

namespace packwatch::ground {

/// Every trip, with what led up to it and who cleared it.
std::vector<RunFinding> trip_findings(const db::Reader& log);

}  // namespace packwatch::ground
