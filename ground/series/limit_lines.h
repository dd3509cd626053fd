#pragma once

#include <string>
#include <vector>

#include "common/limit.h"

namespace packwatch::ground {

struct LimitLine {
  double value = 0;
  std::string label;
  bool only_while_charging = false;

  bool operator==(const LimitLine&) const = default;
};

/// The trip limits that watch `place`.
std::vector<LimitLine> limit_lines(const Limits& limits, Place place);

}  // namespace packwatch::ground
