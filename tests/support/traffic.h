#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace packwatch::test {

/// What a scenario puts on the radio.
struct Traffic {
  std::vector<std::uint8_t> bytes;
  std::size_t snapshots = 0;
  double bytes_per_snapshot = 0;  ///< Of the live snapshots' own frames.
  std::size_t busiest_second = 0;
};

Traffic traffic_of(const std::string& profile_name, const std::string& scenario_name);

}  // namespace packwatch::test
