#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace packwatch::ground {

struct RecordOptions {
  std::vector<std::string> from;
  std::string log;
  std::vector<std::string> forward;
  std::optional<std::uint32_t> car;
  std::vector<std::string> maps;
  std::vector<std::string> dbc_files;
};

/// packwatch-cli record. Throws InputError and BadLinkAddress.
void record(const RecordOptions& options);

}  // namespace packwatch::ground
