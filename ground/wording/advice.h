#pragma once

#include <string_view>

#include "common/event.h"

namespace packwatch::ground {

/// What a crew should look for after this kind of fault.
std::string_view advice_for(Fault fault, bool charger_resets_under_voltage);
/// The same, where the details of the trip can say more.
std::string_view advice_for(const Finding& trip, bool charger_resets_under_voltage);

}  // namespace packwatch::ground
