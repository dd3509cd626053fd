#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace packwatch::sim {

struct RunOptions {
  std::string profile;
  std::string trace;
  std::string scenario;
  std::vector<std::string> to;
  std::string radio;
  std::optional<double> speed;  ///< Times real time; infinity is as fast as possible.
  std::optional<std::uint32_t> seed;
  bool panel = false;
  bool emulate = false;
};

/// packwatch-sim run. Throws InputError and BadLinkAddress.
void run(const RunOptions& options);

/// packwatch-sim scenarios.
void list_scenarios(const std::string& profile);

}  // namespace packwatch::sim
