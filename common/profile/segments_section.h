#pragma once

#include <string>

#include "common/config.h"
#include "common/records/pack_segments.h"

namespace packwatch {

class TomlTable;

/// How a profile or a map divides its pack. A map's pack is known only once it has been heard.
struct SegmentPlan {
  std::size_t equal_parts = 0;  ///< From `segments = 5`.
  PackSegments listed;          ///< From [[segment]] tables.
  std::string file;
  std::size_t line = 0;

  bool empty() const { return equal_parts == 0 && listed.empty(); }
  /// Throws InputError if the counts do not add up to the pack's.
  PackSegments segments_of(const Layout& pack) const;
};

/// `top` holds any [[segment]] tables, and `pack` any count, up to `most`. Throws InputError.
SegmentPlan read_segment_plan(const std::string& file, const TomlTable& top, const TomlTable& pack,
                              std::size_t most = max_cells);

/// The same for a profile, within what the car has room for.
void read_segments(const std::string& file, const TomlTable& top, Config& config);

}  // namespace packwatch
