#pragma once

#include <cstdint>
#include <span>

namespace packwatch {

using Bytes = std::span<const std::uint8_t>;

/// CRC-32 as in Ethernet and zlib.
std::uint32_t crc32(Bytes bytes);

}  // namespace packwatch
