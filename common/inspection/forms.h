#pragma once

#include <string>
#include <vector>

#include "common/inspection/trip_tests.h"

namespace packwatch {

struct Inspection {
  bool simulated = true;
  std::string source;  ///< A sentence on where the results come from.
  std::vector<TestResult> results;
};

/// The battery approval form and the protection test sheets, as the bytes of a PDF. What neither
/// the profile nor the results say is left for a pen.
std::string inspection_forms(const Profile& profile, const Inspection& inspection);

}  // namespace packwatch
