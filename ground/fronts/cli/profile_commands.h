#pragma once

#include "common/cli/command_line.h"

namespace packwatch::ground {

/// check, compare, seal and forms.
void add_profile_commands(CommandLine& line);

}  // namespace packwatch::ground
