#include "ground/sources/can/bridge_buses.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include "ground/sources/can/adapter_formats.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t most_named = 8;

/// The first eight bytes end in the number: four bits of it after version 1's mark,
/// 0x5472697469756, and sixteen after version 2's, 0x547269FDD6.
std::uint16_t bus_number(Bytes datagram) {
  const bool first_version = datagram[4] == 0x74;
  return static_cast<std::uint16_t>(first_version ? datagram[7] & 0x0F
                                                  : datagram[6] << 8 | datagram[7]);
}

}  // namespace

std::vector<BusFrame> BridgeBuses::read(Bytes datagram) {
  std::vector<BusFrame> frames = parse_tritium(datagram);
  if (frames.empty()) return frames;
  const std::uint16_t bus = bus_number(datagram);
  if (!followed_) followed_ = bus;
  if (bus == followed_) {
    heard_ = true;
    return frames;
  }
  if (others_.size() < most_named) others_.insert(bus);
  return {};
}

std::string BridgeBuses::ignored() const {
  return fmt::format("ignoring bus {}", fmt::join(others_, " and bus "));
}

std::string BridgeBuses::warning() const {
  if (others_.empty() || !in_doubt()) return "";
  return fmt::format("Following bus {}{}, and {}. ?bus={} in the link follows that one.",
                     followed_.value_or(0), heard_ ? "" : ", which is silent", ignored(),
                     *others_.begin());
}

std::string BridgeBuses::detail() const { return others_.empty() || in_doubt() ? "" : ignored(); }

}  // namespace packwatch::ground
