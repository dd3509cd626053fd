#pragma once

#include <array>
#include <cstdint>

#include "common/crc.h"

namespace packwatch::ground {

/// A data frame that was heard on a CAN or CAN FD bus.
struct BusFrame {
  std::uint32_t id = 0;
  bool extended = false;
  std::uint8_t length = 0;
  std::array<std::uint8_t, 64> data{};

  Bytes bytes() const { return Bytes{data}.first(length); }
  bool operator==(const BusFrame&) const = default;
};

}  // namespace packwatch::ground
