#pragma once

#include <vector>

#include "common/inspection/checker.h"
#include "common/inspection/rule_set.h"
#include "common/inspection/trip_tests.h"

// The checker's parts. For this folder alone.

namespace packwatch {

void check_ratings(const Profile& profile, std::vector<CheckFinding>& findings);
void check_fuse_and_relay(const Profile& profile, std::vector<CheckFinding>& findings);
void check_rules(const Profile& profile, const RuleSet& rules, std::vector<CheckFinding>& findings);

inline std::size_t line_of(const Profile& profile, const TripTest& test) {
  return profile.line_of(limit_key(test.fault, test.place, test.set_point));
}

}  // namespace packwatch
