#pragma once

#include <string>
#include <vector>

#include "ground/sources/import/proposal.h"

namespace packwatch::ground {

/// Keeps the proposal, with copies of its DBC files, where load_maps() finds it by name. It never
/// replaces a different map. Returns the name that it got. Throws InputError.
std::string save_map(Proposal proposal, const std::string& name);

/// The first saved map that finds cells in the file or, with `shipped_too`, the first shipped one.
/// Empty if none does. Throws Cancelled.
std::string known_map_for(const std::string& file, bool shipped_too, const Pace& pace);

/// The DBC file in the same folder, if there is only one, or one of the same name.
std::vector<std::string> dbc_beside(const std::string& file);

}  // namespace packwatch::ground
