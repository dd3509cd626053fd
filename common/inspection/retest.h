#pragma once

#include <string>
#include <vector>

#include "common/profile/profile.h"

namespace packwatch {

struct Retest {
  std::string test;  ///< As `packwatch-sim scrutineer` names it.
  bool supplemental = false;
  std::string title;
  std::string because;
};

/// The tests whose results no longer stand once a car goes from one profile to the other.
std::vector<Retest> tests_to_repeat(const Profile& before, const Profile& after);

}  // namespace packwatch
