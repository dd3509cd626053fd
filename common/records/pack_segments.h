#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace packwatch {

/// A part of the pack that an inspector can point at. It holds the cells and the sensors that
/// follow those of the segment before.
struct PackSegment {
  std::string name;  ///< What follows the word "segment": "3", or "front left".
  std::uint16_t cells = 0;
  std::uint16_t sensors = 0;

  bool operator==(const PackSegment&) const = default;
};

/// Empty for a pack that names none. Channels after the last one are in none.
using PackSegments = std::vector<PackSegment>;

}  // namespace packwatch
