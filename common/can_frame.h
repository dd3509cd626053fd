#pragma once

#include <array>
#include <cstdint>

namespace packwatch {

/// A classic CAN data frame.
struct CanFrame {
  std::uint32_t id = 0;
  bool extended = false;  ///< A 29-bit identifier.
  std::uint8_t length = 8;
  std::array<std::uint8_t, 8> data{};

  constexpr bool operator==(const CanFrame&) const = default;
};

}  // namespace packwatch
