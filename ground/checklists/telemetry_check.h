#pragma once

#include <string>
#include <vector>

#include "common/status.h"

namespace packwatch::ground {

/// The telemetry half of a checklist step.
enum class Check {
  none,
  stopped,
  isolated,
  conditions_clear,
  cleared,
  closed,
  // The rest are for guided tests, which follow the pack over time.
  all_read,
  cool,
  at_rest,
  current_in,
  current_out,
  charge_rising,
  charge_falling,
  bleeding,
  charge_ended,
  discharge_ended,
};

/// As written in a checklist file, in the order of the enumerators.
std::vector<std::string> check_names();

enum class Truth { unknown, no, yes };

struct Answer {
  Truth truth = Truth::unknown;
  std::string words;  ///< What the car reports, as a sentence.
};

/// `live` is null when there is no live link.
Answer ask(Check check, const Status* live);

}  // namespace packwatch::ground
