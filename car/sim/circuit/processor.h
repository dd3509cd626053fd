#pragma once

#include <cstdint>
#include <memory>

#include "car/sim/circuit/circuit.h"

namespace packwatch::sim {

/// What an emulated image has cost since the run began.
struct Effort {
  std::int64_t worst_instructions = 0;  ///< In one protection cycle, start-up aside.
  std::int64_t worst_clocks = 0;  ///< The same, with the waits for SPI, the ADC and the flash.
  std::size_t deepest_stack = 0;
};

/// Whatever runs the firmware against a Circuit.
class Processor {
 public:
  virtual ~Processor() = default;

  /// Starts the firmware afresh. The circuit knows why.
  virtual void reset() = 0;
  /// One protection cycle's time passes. While `hung` the firmware gets none of it.
  virtual void run(bool hung) = 0;
  /// The firmware does something that the processor cannot execute.
  virtual void crash() = 0;
  virtual Effort effort() const { return {}; }
};

}  // namespace packwatch::sim
