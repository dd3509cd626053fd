#pragma once

#include <array>
#include <cstdint>

#include "common/config.h"

namespace packwatch {

/// A Config as it lies in a firmware image. The layout is the same on the host and on the board.
struct ConfigBlock {
  std::uint64_t digest = 0;
  std::uint32_t crc = 0;  ///< Of the words.
  std::array<std::int32_t, 765> words{};
};

ConfigBlock to_block(const Config& config);

/// False if the block is blank, damaged, or does not give the digest that it claims.
bool from_block(const ConfigBlock& block, Config& config);

}  // namespace packwatch
