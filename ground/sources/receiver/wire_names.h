#pragma once

#include <optional>
#include <string>

#include "common/crc.h"
#include "ground/sources/receiver/breach.h"

namespace packwatch::ground {

/// One name that is not UTF-8 makes libprotobuf refuse the whole packet. This is the packet with
/// such names made readable, or nothing if it is not protobuf at all.
std::optional<std::string> with_readable_names(Bytes packet, Breaches& breaches);

}  // namespace packwatch::ground
