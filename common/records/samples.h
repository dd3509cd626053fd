#pragma once

#include <string>
#include <vector>

#include "common/records/telemetry.h"

// Values from outside the pack, logged by name.

namespace packwatch {

struct Signal {
  std::int64_t id = 0;
  std::string name;
  std::string unit;
};

struct Sample {
  std::string signal;
  std::string unit;
  double value = 0;
};

struct Samples {
  Millis time;
  std::vector<Sample> values;
};

Samples samples_of(const GaugeReport& report);
Gauges gauges_of(const std::vector<Sample>& samples);

}  // namespace packwatch
