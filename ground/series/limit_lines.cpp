#include "ground/series/limit_lines.h"

#include <fmt/core.h>

namespace packwatch::ground {

std::vector<LimitLine> limit_lines(const Limits& limits, Place place) {
  std::vector<LimitLine> lines;
  limits.for_each([&](const auto& limit) {
    if (limit.place != place) return;
    const bool charging = info(limit.fault).only_while_charging;
    lines.push_back(
        {limit.trip.si(),
         fmt::format("{:g} {}{}", limit.trip.si(), limit.trip.unit.symbol, charging ? " chg" : ""),
         charging});
  });
  return lines;
}

}  // namespace packwatch::ground
