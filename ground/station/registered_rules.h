#pragma once

#include "ground/rules/rule_list.h"

namespace packwatch::ground {

/// Adds each rule that ground/rules/CMakeLists.txt names. The build writes this function.
void add_registered_rules(RuleList& rules, const db::Reader& past);

}  // namespace packwatch::ground
