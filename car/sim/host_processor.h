#pragma once

#include "car/sim/circuit/processor.h"

namespace packwatch::sim {

/// The firmware as compiled for this machine.
std::unique_ptr<Processor> make_host_processor(const Config& config, Circuit& circuit);

}  // namespace packwatch::sim
