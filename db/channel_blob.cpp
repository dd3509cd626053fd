#include "db/channel_blob.h"

#include <algorithm>
#include <cstdlib>

namespace packwatch::db {
namespace {

constexpr std::uint32_t doubt_codes = 8;
constexpr std::int64_t largest_value = 10'000'000;

constexpr std::uint32_t top_of(std::size_t width) { return UINT32_MAX >> (32 - 8 * width); }

}  // namespace

template <class Q>
void pack(const std::vector<Reading<Q>>& readings, ChannelBlob& blob) {
  const Extremes<Q> ends = extremes<Q>(readings);
  blob.base = ends.lowest ? ends.lowest->value.count : 0;
  const auto spread =
      static_cast<std::uint32_t>(ends.lowest ? ends.highest->value.count - blob.base : 0);
  std::size_t width = 1;
  while (width < 4 && spread > top_of(width) - doubt_codes) width *= 2;

  blob.bytes.resize(1 + readings.size() * width);
  std::uint8_t* out = blob.bytes.data();
  *out++ = static_cast<std::uint8_t>(width);
  for (const Reading<Q>& reading : readings) {
    const std::uint32_t doubt =
        std::min(static_cast<std::uint32_t>(reading.validity()), doubt_codes);
    const std::uint32_t item = reading.valid()
                                   ? static_cast<std::uint32_t>(reading.value().count - blob.base)
                                   : top_of(width) - (doubt - 1);
    for (std::size_t byte = width; byte-- > 0;)
      *out++ = static_cast<std::uint8_t>(item >> (8 * byte));
  }
}

template <class Q>
bool unpack(std::int32_t base, Bytes bytes, std::vector<Reading<Q>>& readings) {
  readings.clear();
  const std::size_t width = bytes.empty() ? 0 : bytes[0];
  if ((width != 1 && width != 2 && width != 4) || (bytes.size() - 1) % width != 0) return false;
  if ((bytes.size() - 1) / width > max_cells) return false;

  for (std::size_t at = 1; at < bytes.size(); at += width) {
    std::uint32_t item = 0;
    for (const std::uint8_t byte : bytes.subspan(at, width)) item = item << 8 | byte;
    if (const std::uint32_t from_top = top_of(width) - item; from_top < doubt_codes) {
      readings.emplace_back(static_cast<Validity>(from_top + 1));
      continue;
    }
    const std::int64_t value = std::int64_t{base} + item;
    if (std::abs(value) > largest_value) return false;
    readings.emplace_back(Q{static_cast<std::int32_t>(value)});
  }
  return true;
}

template void pack(const std::vector<Reading<Millivolts>>&, ChannelBlob&);
template void pack(const std::vector<Reading<Decicelsius>>&, ChannelBlob&);
template bool unpack(std::int32_t, Bytes, std::vector<Reading<Millivolts>>&);
template bool unpack(std::int32_t, Bytes, std::vector<Reading<Decicelsius>>&);

}  // namespace packwatch::db
