#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/config.h"
#include "ground/checklists/telemetry_check.h"

namespace packwatch::ground {

/// One thing for the inspector to look for.
struct Item {
  std::string id;
  std::string text;
  std::string if_bad;  ///< What to do about a bad finding.
};

/// A step has a human half, a telemetry half, or both.
struct Step {
  std::string id;
  std::string title;
  std::string text;
  bool person = false;  ///< Someone must confirm it.
  Check check = Check::none;
  std::vector<Item> items;  ///< With any, the step is an inspection.
  FaultSet only_for;        ///< If not empty, the step is left out for other faults.
  Systems only_on;          ///< And if this is not, for a car that has none of these.

  bool always() const { return only_for.empty() && only_on.empty(); }
  bool is_inspection() const { return !items.empty(); }
  bool needs_people() const { return person || is_inspection(); }
};

struct Checklist {
  std::vector<Step> steps;
};

/// Throws InputError.
Checklist parse_checklist(const std::string& file, std::string_view text);

/// A checklist that also has the steps without which a clear would not be safe. An empty path
/// means the shipped one. Throws InputError.
Checklist load_clearing_checklist(const std::string& path = "");

}  // namespace packwatch::ground
