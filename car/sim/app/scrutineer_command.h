#pragma once

#include <string>
#include <vector>

namespace packwatch::sim {

struct ScrutineerOptions {
  std::string profile;
  std::string output;
  std::vector<std::string> miscalibrations;
  bool emulate = false;
  bool json = false;
  bool welded = false;
};

/// packwatch-sim scrutineer. Throws std::runtime_error if the car fails, and InputError and
/// UsageError.
void run_scrutineer(const ScrutineerOptions& options);

}  // namespace packwatch::sim
