#pragma once

#include <cstddef>

#include "common/crc.h"

namespace packwatch::car {

/// The way out. There is no way in: the firmware never reads the radio. Neither call may wait.
class Radio {
 public:
  virtual bool has_room_for_frame() const = 0;
  virtual void send(Bytes frame) = 0;

 protected:
  ~Radio() = default;
};

}  // namespace packwatch::car
