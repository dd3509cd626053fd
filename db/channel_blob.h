#pragma once

#include <cstdint>
#include <vector>

#include "common/crc.h"
#include "common/reading.h"

namespace packwatch::db {

/// A row of readings as the log stores it. The first byte is the width of each item: 1, 2 or 4.
/// An item is the reading's distance above `base`, high byte first. The eight highest numbers of
/// that width are not distances: counting down from the top, they are Validity 1 to 8.
struct ChannelBlob {
  std::int32_t base = 0;
  std::vector<std::uint8_t> bytes;
};

/// Reuses `blob`'s memory.
template <class Q>
void pack(const std::vector<Reading<Q>>& readings, ChannelBlob& blob);

/// False if `bytes` is not such a row.
template <class Q>
bool unpack(std::int32_t base, Bytes bytes, std::vector<Reading<Q>>& readings);

}  // namespace packwatch::db
