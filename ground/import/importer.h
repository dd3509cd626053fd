#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "common/text/long_work.h"
#include "ground/import/pack_map.h"
#include "ground/pack/telemetry.h"

namespace packwatch::ground {

/// What a map makes of a file.
struct ImportSummary {
  Layout layout;
  Millis length;
  std::int64_t snapshots = 0;
  std::set<std::string> other_signals;
  Snapshot fullest;  ///< The first with the most readings.
  Summary extremes;
  std::vector<std::string> remarks;  ///< What was left out, and why.
  bool was_there = false;            ///< The log held the file already, and is unchanged.

  /// Such as "26 cells, 3.698 to 3.705 V; ...".
  std::string text() const;
};

/// These throw InputError and Cancelled.
ImportSummary preview_import(const std::string& file, const PackMap& map,
                             const Pace& pace = unwatched);
/// Adds the file after whatever the log holds: all of it, or nothing.
ImportSummary import_file(const std::string& file, const PackMap& map, const std::string& log,
                          const Pace& pace = unwatched);

}  // namespace packwatch::ground
