#pragma once

#include <memory>
#include <optional>

#include "common/crc.h"
#include "ground/sources/receiver/packet.h"

namespace packwatch::wire {
class Packet;
}

namespace packwatch::ground {

/// Turns protobuf into a Packet whose sizes and values are all within bounds.
class Decoder {
 public:
  Decoder();
  ~Decoder();

  /// Nothing if the bytes are not a packet, or contradict themselves.
  std::optional<Packet> decode(Bytes bytes);

 private:
  std::unique_ptr<wire::Packet> message_;  ///< Kept, so that its buffers are reused.
};

}  // namespace packwatch::ground
