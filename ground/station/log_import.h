#pragma once

#include <string>

#include "ground/sources/import/file_reading.h"

namespace packwatch::ground {

/// Adds another maker's file after whatever the log holds: all of it, or nothing. Throws InputError
/// and Cancelled.
ImportSummary import_file(const std::string& file, const PackMap& map, const std::string& log,
                          const Pace& pace = unwatched);

}  // namespace packwatch::ground
