#pragma once

#include <string>
#include <vector>

#include "common/profile/profile.h"

namespace packwatch {

struct CheckFinding {
  bool error = true;  ///< Otherwise a warning.
  std::size_t line = 0;
  std::string rule;
  std::string cause;  ///< With the numbers.
  std::string remedy;
};

struct CheckReport {
  Profile profile;
  std::string rules;                   ///< The rule set's name; empty if there is none.
  std::vector<CheckFinding> findings;  ///< Errors first, and then by line.

  std::ptrdiff_t errors() const;
  /// "file:line: error: cause. Remedy. [rule]"
  std::string text(const CheckFinding& finding) const;
  std::string verdict() const;
};

/// Holds a profile against its cells' ratings and its rule set, and finds all that is wrong at
/// once. Throws InputError only if the profile cannot be read at all.
CheckReport check_profile(const std::string& name_or_path);
CheckReport check_profile_text(const std::string& file, std::string_view text);

}  // namespace packwatch
