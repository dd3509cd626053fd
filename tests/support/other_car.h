#pragma once

#include <cstdint>
#include <vector>

#include "common/crc.h"
#include "common/units.h"

namespace packwatch::test {

/// Another team's car on the same channel. It starts when it is first in range, trips 25 s later,
/// and is switched off after three minutes.
class OtherCar {
 public:
  static constexpr std::uint32_t car_id = 99;

  /// One cycle passes. Returns the frames that are heard in it.
  std::vector<Bytes> step();

  bool in_range = false;

 private:
  Millis time_;
  std::size_t sent_ = 0;
};

}  // namespace packwatch::test
