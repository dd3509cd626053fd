#pragma once

// Ports include it by this path.
#include "car/drivers/board.h"
