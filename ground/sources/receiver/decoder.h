#pragma once

#include <memory>
#include <optional>

#include "common/crc.h"
#include "ground/sources/receiver/packet.h"

namespace packwatch::wire {
class Packet;
}

namespace packwatch::ground {

/// Turns protobuf into a Packet whose values are all within bounds. A field that is not is left
/// out, and named in the packet's breaches.
class Decoder {
 public:
  Decoder();
  ~Decoder();

  /// Nothing if the bytes are not protobuf.
  std::optional<Packet> decode(Bytes bytes);

 private:
  std::unique_ptr<wire::Packet> message_;  ///< Kept, so that its buffers are reused.
};

}  // namespace packwatch::ground
