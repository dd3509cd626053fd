#pragma once

#include <string>

namespace packwatch::ground {

/// packwatch-cli record: until the link ends, or SIGINT or SIGTERM.
void record(const std::string& from, const std::string& log_path);

}  // namespace packwatch::ground
