#pragma once

#include <optional>

#include "common/can_frame.h"
#include "common/hardware.h"

// CAN1. Nothing here waits on the bus, so a dead one costs no time.

namespace packwatch::board {

/// False if the controller does not answer.
bool start_can(const Hardware& hardware, std::uint32_t apb1_hz);
bool send_on_can(const CanFrame& frame);
std::optional<CanFrame> receive_from_can();

}  // namespace packwatch::board
