#pragma once

#include "common/cli/command_line.h"

namespace packwatch::ground {

/// decode, propose and import.
void add_import_commands(CommandLine& line);

}  // namespace packwatch::ground
