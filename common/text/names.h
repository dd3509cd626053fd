#pragma once

#include <string>
#include <string_view>

#include "common/event.h"
#include "common/shutdown.h"
#include "common/status.h"

// The names that scripts see in JSON, CSV and the log. A number that this version does not know
// is called "unknown".

namespace packwatch {

std::string_view name_of(State state);
std::string_view name_of(EventKind kind);
std::string_view name_of(Reason reason);
std::string_view name_of(Place place);

/// For people: "cockpit stop".
std::string link_name(ShutdownLink link);

}  // namespace packwatch
