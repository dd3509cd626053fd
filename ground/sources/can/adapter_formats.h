#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ground/sources/can/bus_frame.h"

// How CAN adapters and bridges wrap the frames that they hear.

namespace packwatch::ground {

/// The bytes in a CAN FD frame with that length code.
std::uint8_t flexible_length(std::size_t code);

/// One slcan line, without its end. It may have a time stamp, and be in the dialect of a CANdapter
/// or of CAN FD. Nothing for a reply, a remote frame or rubbish.
std::optional<BusFrame> parse_slcan(std::string_view line);

/// Finds slcan lines in a stream, in bounded memory.
class SlcanReader {
 public:
  std::vector<BusFrame> read(Bytes bytes);

 private:
  std::string line_;
};

/// What sets an adapter up and opens it. Nothing if slcan has no such bit rate.
std::optional<std::string> slcan_opening(int bit_rate, bool listen_only);

/// The frames in a datagram from a Tritium or Prohelion CAN-Ethernet bridge.
std::vector<BusFrame> parse_tritium(Bytes datagram);

}  // namespace packwatch::ground
