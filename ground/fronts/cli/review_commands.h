#pragma once

#include "common/cli/command_line.h"

namespace packwatch::ground {

/// events, checklists, charges, notes, findings, channels and trends.
void add_listing_commands(CommandLine& line);
/// export, plot and report.
void add_output_commands(CommandLine& line);

}  // namespace packwatch::ground
