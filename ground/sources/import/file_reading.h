#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "common/text/long_work.h"
#include "ground/sources/import/pack_map.h"
#include "ground/sources/import/pack_mapper.h"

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

/// Reads a file twice: once to learn the pack, and once to map it. Both throw InputError and
/// Cancelled.
class FileReading {
 public:
  /// The arguments must outlive it.
  FileReading(const std::string& file, const PackMap& map, const Pace& pace);

  const Description& car() const { return car_; }
  /// The second time, as the segment `place`.
  ImportSummary play(const Segment& place, Listener& listener);

 private:
  bool read_through(const Pace& pace);

  const std::string& file_;
  const PackMap& map_;
  const Pace& pace_;
  std::unique_ptr<Source> source_;
  PackMapper mapper_;
  Description car_;
  ImportSummary summary_;
};

/// Throws InputError and Cancelled.
ImportSummary preview_import(const std::string& file, const PackMap& map,
                             const Pace& pace = unwatched);

}  // namespace packwatch::ground
