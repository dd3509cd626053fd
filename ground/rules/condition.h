#pragma once

#include <string>

#include "common/records/crew_records.h"
#include "ground/wording/urgency.h"

namespace packwatch::ground {

constexpr Urgency urgency_of(Severity severity) {
  return severity == Severity::critical ? Urgency::fault : Urgency::warning;
}

/// Something that is wrong now. It raises an alarm, unless one with its key still stands.
struct Condition {
  std::string key;  ///< The same for as long as it is the same trouble. It goes into the log.
  Severity severity = Severity::warning;
  std::string text;
  /// The first condition with a headline takes the banner of a live pack that has not tripped.
  std::string headline = "WARNING";
  Urgency urgency = urgency_of(severity);  ///< Of that banner.
};

/// For a condition that leaves the banner alone.
inline constexpr const char* no_headline = "";

}  // namespace packwatch::ground
