#pragma once

#include "common/config.h"
#include "common/text/toml_table.h"

namespace packwatch {

/// The [model], [charger] and [balancing] tables, for a config whose limits are known.
void read_charging(const TomlTable& top, Config& config);

}  // namespace packwatch
