#pragma once

// Ports include it by this path.
#include "car/sim/world/world.h"
