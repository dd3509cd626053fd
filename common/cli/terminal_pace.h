#pragma once

#include <string>

#include "common/text/long_work.h"

namespace packwatch {

/// Shows long work's progress on a terminal, and makes Ctrl+C throw Cancelled, so that no file is
/// left half written. A second Ctrl+C ends the program at once.
Pace terminal_pace(const std::string& doing);

}  // namespace packwatch
