#pragma once

#include "common/profile/profile.h"
#include "common/text/toml_table.h"

namespace packwatch {

/// The [hardware] table, with a default for each key that it lacks. Needs the rest of the profile.
Hardware read_hardware(const TomlTable& top, const Profile& profile);

/// A Hall sensor's range, which must reach every current limit at `place`.
Milliamps read_current_range(const TomlTable& table, const Limits& limits, Place place);

}  // namespace packwatch
