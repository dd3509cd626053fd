#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/reader.h"
#include "ground/series/episode.h"

namespace packwatch::ground {

/// Divides a run into drives and stops.
class PhaseTracker {
 public:
  /// In time order. For a car that gives no speed, drawing `driving_current` counts as driving.
  void hear(const Snapshot& snapshot, Milliamps driving_current);
  std::vector<Episode> phases() const;

 private:
  std::vector<Episode> phases_;
  std::optional<Millis> differs_since_;
};

/// Charges, outages, checklists, trips and notes: what the log's tables say outright.
std::vector<Episode> logged_episodes(const db::Reader& log);

}  // namespace packwatch::ground
