#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/config.h"
#include "common/event.h"
#include "ground/checklists/progress.h"

namespace packwatch::ground {

/// One time through one checklist, as the log has it.
struct ChecklistRun {
  std::vector<ChecklistEntry> entries;  ///< Never empty.
  Progress progress;

  bool is_clearing() const { return entries[0].checklist == clearing_kind; }
  /// "Clearing", or "Charging test".
  std::string title() const;
  /// Nothing if the car was never heard during it.
  std::optional<Range<Millis>> span() const;
  /// Whether `event` is the trip that it is about.
  bool began_with(const Event& event) const;
  /// How it ended, and who took part, in a sentence or two.
  std::string outcome() const;
};

/// In the order in which they began.
std::vector<ChecklistRun> checklist_runs(const std::vector<ChecklistEntry>& entries);
/// Those that are clearings.
std::vector<ChecklistRun> clearings(const std::vector<ChecklistEntry>& entries);

}  // namespace packwatch::ground
