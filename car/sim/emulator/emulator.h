#pragma once

#include "car/sim/circuit/processor.h"

namespace packwatch::sim {

class Image;

/// The unchanged image, on Unicorn's Cortex-M4. It executes one instruction in each clock.
std::unique_ptr<Processor> make_emulator(const Image& image, const Hardware& hardware,
                                         Circuit& circuit);

}  // namespace packwatch::sim
