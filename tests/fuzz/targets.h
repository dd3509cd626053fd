#pragma once

#include <map>
#include <string>

#include "common/crc.h"

namespace packwatch::test {

/// Each feeds any bytes to one parser. Refusing them with an InputError is in order; anything else
/// that goes wrong throws or crashes.
const std::map<std::string, void (*)(Bytes)>& fuzz_targets();

}  // namespace packwatch::test
