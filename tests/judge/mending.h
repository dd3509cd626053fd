#pragma once

#include "car/sim/world/world.h"

namespace packwatch::judge {

/// Ends what people and chance were doing to the car. What is broken stays broken.
void stop_the_car(sim::World& world);

/// The rows of the manual's table that take only hands and tools. True if a part was replaced.
bool mend(const Profile& profile, Fault fault, sim::World& world);

}  // namespace packwatch::judge
