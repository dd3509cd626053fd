#pragma once

#include <string>
#include <vector>

namespace packwatch::ground {

/// packwatch-cli fit. Throws InputError and UsageError.
void fit(const std::vector<std::string>& files, const std::string& capacity,
         const std::string& output);

}  // namespace packwatch::ground
