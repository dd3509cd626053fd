#pragma once

#include <vector>

#include "db/reader.h"
#include "ground/review/run_finding.h"

namespace packwatch::ground {

/// The places in `events` at which a latch begins: its first trip or, if that was never heard, the
/// car's word that it is still latched.
std::vector<std::size_t> latch_starts(const std::vector<Event>& events);

/// Every trip, with what led up to it and who cleared it.
std::vector<RunFinding> trip_findings(const db::Reader& log);

}  // namespace packwatch::ground
