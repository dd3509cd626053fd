#pragma once

#include <optional>
#include <string>

namespace packwatch::ground {

/// Why the station will not accept what someone asked for. Empty if it did.
using Objection = std::optional<std::string>;

inline constexpr const char* no_operator = "Enter your name as the operator first.";

}  // namespace packwatch::ground
